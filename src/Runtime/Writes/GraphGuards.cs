namespace OrmGen.Internal;

/// <summary>Keeps a nested create from taking an object for what it is not.</summary>
internal static class GraphGuards
{
    /// <summary>Whether a parent is only what its property's initializer made, while the foreign key names the real one.</summary>
    /// <param name="association">A <c>[BelongsTo]</c>.</param>
    /// <param name="child">Its owner.</param>
    /// <param name="parent">What it holds.</param>
    /// <param name="isDecided">Whether a list that the child is in gives the foreign key.</param>
    public static bool IsOnlyPlaceholder(AssociationMapping association, object child, object parent, bool isDecided)
    {
        var foreignKey = association.OwnerKey;
        var namesAnother = !Array.Exists(foreignKey, column => column.IsUnset(child))
            && !CapturingWriter.Comparer.Equals(foreignKey.StoredFormsIn(child), association.TargetKey.StoredFormsIn(parent));
        if (!namesAnother && !isDecided)
        {
            return false;
        }

        if (Blanks.IsPlaceholder(association, parent))
        {
            return true;
        }

        return isDecided || Blanks.GivenColumns(association.Target, parent).Any() ? false : throw new InvalidValueException(
            $"{association.Description} holds an empty {association.Target.Name}, while {foreignKey[0].Description} names another one. "
            + $"Set {association.Property} to null to keep that key, or reset the key to have the {association.Target.Name} created.");
    }

    /// <summary>
    /// Whether a child that has a row must be given the link. It throws for one that was meant to be new: it neither knows
    /// its row's parent nor is a stub, but has values of its own.
    /// </summary>
    public static async Task<bool> MustMoveAsync(
        Database database, AssociationMapping association, object child, (ColumnMapping[] Columns, object?[] Values) link, CancellationToken cancellationToken)
    {
        var model = association.Target;
        var row = new RowOf(model, child);
        var rows = await row.ByKey.ReadAsync(database, Purpose.First, model.Columns, cancellationToken).ConfigureAwait(false);
        var stored = rows is [var values] ? values : throw row.NotFound("moved");
        bool IsAsStored(ColumnMapping column) => KeptValue.AreSame(column, stored[column.Index], column.GetValue(child));

        if (Array.TrueForAll(link.Columns, IsAsStored))
        {
            return !CapturingWriter.Comparer.Equals(link.Columns.StoredFormsIn(child), link.Columns.StoredForms(link.Values));
        }

        var own = Blanks.GivenColumns(model, child).Intersect(model.Updatable).Except(link.Columns).FirstOrDefault(column => !IsAsStored(column));
        return own is null ? true : throw new InvalidValueException(
            $"{association.Description} holds a {row.Description}, but another parent's row has that key, with another value of {own.Description}. "
            + $"Give the {model.Name} a key of its own or, to move that row, load it first.");
    }
}
