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
        // An initializer such as Guid.NewGuid() or DateTime.UtcNow could have given any value.
        var initial = column.GetValue(blank);
        var readsClock = column.Storage.Kind is ValueKind.Instant or ValueKind.WallClock && !column.IsUnset(blank);
        return readsClock
            || !KeptValue.AreSame(column, initial, column.GetValue(secondBlank))
            || KeptValue.AreSame(column, initial, column.GetValue(instance));
    }
}
