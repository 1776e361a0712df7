using System.Runtime.CompilerServices;

namespace OrmGen.Internal;

/// <summary>An object's <c>[BelongsTo]</c> properties and their foreign keys at one moment, to tell which were assigned since.</summary>
internal sealed class ParentSnapshot(ModelMapping model, object instance)
{
    /// <summary>For each object, the associations that a reload left null because their rows are hidden. That is no edit.</summary>
    private static readonly ConditionalWeakTable<object, AssociationMapping[]> LeftNull = [];

    private readonly AssociationMapping[] _leftNullEarlier = LeftNullIn(instance);
    private readonly Kept[] _kept = Array.ConvertAll(model.Parents, association => new Kept(association, association.Peek(instance), KeyOf(association, instance)));

    /// <summary>Whether setting a parent to null clears its foreign key. A hook may do that just to keep the parent from being saved.</summary>
    public bool NullClears { get; init; }

    public static void NoteLeftNull(object instance, AssociationMapping association) =>
        LeftNull.AddOrUpdate(instance, [.. LeftNullIn(instance), association]);

    /// <summary>The foreign keys that <see cref="ApplyAsync"/> would change.</summary>
    public ColumnMapping[] Pending() => [.. _kept.Where(IsReassigned).SelectMany(kept => kept.Association.OwnerKey)];

    /// <summary>Points the foreign keys at the assigned parents, and creates those that are new. It needs a transaction.</summary>
    public async Task ApplyAsync(Database database, CancellationToken cancellationToken)
    {
        foreach (var (association, _, before) in Array.FindAll(_kept, IsReassigned))
        {
            if (association.Peek(instance) is not { } parent)
            {
                var columns = Links.Clearable(association, association.OwnerKey);
                Undo.Assign(database, instance, columns, new object?[columns.Length]);
                continue;
            }

            var key = KeyOf(association, instance);
            if (!AreEqual(key, before) && !AreEqual(key, ReferredKeyOf(association, parent)))
            {
                throw new InvalidValueException(
                    $"{association.Description} and {association.OwnerKey[0].Description} were both assigned, and name different rows. Assign only one of them.");
            }

            await GraphCreator.CreateIfNewAsync(database, association.Target, parent, cancellationToken).ConfigureAwait(false);
            var (foreignKey, values) = Links.ForeignKey(association, parent);
            Undo.Assign(database, instance, foreignKey, values);
        }
    }

    /// <summary>After a save, takes each parent that a hook assigned and the foreign key now names.</summary>
    public void Settle(Snapshot stored)
    {
        for (var i = 0; i < _kept.Length; i++)
        {
            var association = _kept[i].Association;
            var key = association.OwnerKey.StoredForms(Array.ConvertAll(association.OwnerKey, column => stored[column].Value));
            var parent = association.Peek(instance);
            var isSaved = parent is not null && AreEqual(ReferredKeyOf(association, parent), key);
            _kept[i] = new(association, isSaved ? parent : _kept[i].Parent, key);
        }
    }

    private static AssociationMapping[] LeftNullIn(object instance) => LeftNull.TryGetValue(instance, out var associations) ? associations : [];

    private static object?[] KeyOf(AssociationMapping association, object owner) => association.OwnerKey.StoredFormsIn(owner);

    private static object?[] ReferredKeyOf(AssociationMapping association, object parent) => association.TargetKey.StoredFormsIn(parent);

    private static bool AreEqual(object?[] left, object?[] right) => CapturingWriter.Comparer.Equals(left, right);

    private bool IsReassigned(Kept kept)
    {
        var association = kept.Association;
        var parent = association.Peek(instance);

        // A getter that makes up an object at each call has not been assigned one.
        if (ReferenceEquals(parent, kept.Parent) || !ReferenceEquals(parent, association.Peek(instance)))
        {
            return false;
        }

        if (parent is null)
        {
            var wasTheParent = AreEqual(ReferredKeyOf(association, kept.Parent!), kept.Key);
            var wasReloaded = LeftNullIn(instance).Skip(_leftNullEarlier.Length).Contains(association);
            return NullClears && wasTheParent && !wasReloaded && AreEqual(KeyOf(association, instance), kept.Key);
        }

        // The same parent as before was only loaded. A key of the same value may still belong to another model.
        var isTheSame = AreEqual(ReferredKeyOf(association, parent), kept.Key) && Links.HasFixedValues(association, AssociationSide.Owner, instance);
        return association.Target.LacksKey(parent) || !isTheSame;
    }

    private sealed record Kept(AssociationMapping Association, object? Parent, object?[] Key);
}
