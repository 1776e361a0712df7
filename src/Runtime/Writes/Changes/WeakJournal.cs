using System.Runtime.CompilerServices;

namespace OrmGen.Internal;

/// <summary>What a rollback takes back in the objects of a long sequence. It lets go of those that the application no longer holds.</summary>
internal sealed class WeakJournal
{
    private readonly ConditionalWeakTable<object, Action<object>> _undos = [];

    public WeakJournal(DatabaseTransaction transaction) => transaction.OnRollback(UndoAll);

    public void Add(object instance, Action<object> undo)
    {
        if (!_undos.TryAdd(instance, undo) && _undos.TryGetValue(instance, out var earlier))
        {
            _undos.AddOrUpdate(instance, undo + earlier);
        }
    }

    private void UndoAll()
    {
        foreach (var (instance, undo) in _undos)
        {
            undo(instance);
        }
    }
}
