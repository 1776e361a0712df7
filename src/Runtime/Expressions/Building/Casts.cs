namespace OrmGen.Internal;

/// <summary>Knows which conversions every dialect provides.</summary>
internal static class Casts
{
    /// <summary>
    /// A cast that an application wrote. Behind a converter it gives the stored value, so it is refused where it could as well
    /// mean the property's, as a cast to double does on a price that is stored in cents.
    /// </summary>
    public static Expr<T> Asked<T>(Node node)
    {
        var (from, type) = (node.Storage, SqlTypeRegistry.Get<T>());
        var isStoredType = from.Kind == type.Storage.Kind || (from.IsInteger && type.Storage.IsInteger);
        if (from.Converter is { IsOfBool: true } && (!isStoredType || type.Storage.Kind == ValueKind.Boolean))
        {
            // The compiler can take a bool out of its converter.
            return To(new CallNode(SqlOp.Cast, Storage.Boolean.OrNull(), node), type);
        }

        var keepsConverter = from.Converter?.Id == type.Storage.Converter?.Id;
        return isStoredType || keepsConverter || from.Converter is not { IsOfBuiltInType: true, ReadsAsStored: false }
            ? To(node, type)
            : throw Guard.HiddenByConverter($"A cast from {from.Kind} to {type.Storage.Kind}", node);
    }

    public static Expr<T> To<T>(Node node, SqlType<T> type)
    {
        var (from, to) = (node.Storage, type.Storage);
        return Exists(from, to)
            ? new(new CallNode(SqlOp.Cast, to, node), type)
            : throw new InvalidQueryException(
                $"There is no conversion from {from.Kind} to {to.Kind} for {node.Description} that gives the same answer on both engines. Select the value and convert it in C#.");
    }

    public static bool Exists(Storage from, Storage to) => (from.Kind, to.Kind) switch
    {
        (ValueKind.Array or ValueKind.Range, _) => from.Kind == to.Kind && from.Element!.IsStoredLike(to.Element!),
        _ when from.Address != to.Address => to is { Kind: ValueKind.Text, Address: AddressKind.None },
        _ when from.Kind == to.Kind || (from.IsNumber && to.IsNumber) => true,
        (ValueKind.Text, _) => to.IsNumber || to.Kind == ValueKind.Guid,
        (ValueKind.Boolean or ValueKind.Guid or ValueKind.Date, ValueKind.Text) => true,
        (_, ValueKind.Text) => from.IsNumber,
        (ValueKind.Boolean, _) => to.IsInteger,
        (_, ValueKind.Boolean) => from.IsInteger,
        (ValueKind.Instant or ValueKind.WallClock, ValueKind.Date or ValueKind.Time or ValueKind.Instant or ValueKind.WallClock) => true,
        (ValueKind.Date, ValueKind.Instant or ValueKind.WallClock) => true,
        _ => false,
    };
}
