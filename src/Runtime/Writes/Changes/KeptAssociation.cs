using System.Collections;

namespace OrmGen.Internal;

/// <summary>What an association's property held at one moment.</summary>
internal sealed class KeptAssociation
{
    private readonly AssociationMapping _association;
    private readonly object _owner;
    private readonly object? _value;
    private readonly object?[] _items;

    public KeptAssociation(AssociationMapping association, object owner)
    {
        (_association, _owner, _value) = (association, owner, association.Peek(owner));
        _items = ItemsOf(_value);
    }

    public bool HasChanged
    {
        get
        {
            var now = _association.Peek(_owner);
            return (now is null) != (_value is null) || !ItemsOf(now).SequenceEqual(_items, ReferenceEqualityComparer.Instance);
        }
    }

    public void Restore()
    {
        if (_value is null || !_association.IsToMany)
        {
            _association.Set(_owner, _value);
            return;
        }

        // The setter takes only a List, and may copy it into the very collection that it holds.
        _association.Set(_owner, _association.ListLike(_value, _items));
    }

    private object?[] ItemsOf(object? value) => _association.IsToMany && value is IEnumerable items ? [.. items.Cast<object?>()] : [value];
}
