namespace OrmGen.Internal;

/// <summary>Tells the values that an application gave an object from those that its initializers did.</summary>
internal static class Blanks
{
    /// <summary>An object that was given no value; null if the model cannot make one.</summary>
    public static object? Of(ModelMapping model)
    {
        try
        {
            return model.CreateBlank();
        }
        catch (Exception)
        {
            // Its constructor insists on real arguments.
            return null;
        }
    }

    public static IEnumerable<ColumnMapping> GivenColumns(ModelMapping model, object instance) => GivenColumns(model, instance, Of(model), Of(model));

    /// <summary>Whether a to-one property still holds what its initializer put there.</summary>
    public static bool IsPlaceholder(AssociationMapping association, object target) =>
        InitialValue(association) is { } initial && !GivenColumns(association.Target, target, initial, InitialValue(association)).Any();

    /// <summary>What an association's property holds in a blank owner.</summary>
    public static object? InitialValue(AssociationMapping association) => Of(association.Owner) is { } owner ? association.Peek(owner) : null;

    private static IEnumerable<ColumnMapping> GivenColumns(ModelMapping model, object instance, object? blank, object? secondBlank) =>
        model.Columns.Where(column => !column.IsUnset(instance) && column.GetValue(instance) is not ""
            && (blank is null || secondBlank is null || !IsInitial(column, instance, blank, secondBlank)));

    private static bool IsInitial(ColumnMapping column, object instance, object blank, object secondBlank)
    {
        var (initial, value) = (column.GetValue(blank), column.GetValue(instance));
        if (column.Storage.Kind is ValueKind.Instant or ValueKind.WallClock && column.StoredForm(initial) is DateTime now && column.StoredForm(value) is DateTime then)
        {
            // An initializer that reads the clock gave the object a slightly earlier time.
            return then <= now && now - then < TimeSpan.FromDays(1);
        }

        // One such as Guid.NewGuid() could have given any value.
        return !KeptValue.AreSame(column, initial, column.GetValue(secondBlank)) || KeptValue.AreSame(column, initial, value);
    }
}
