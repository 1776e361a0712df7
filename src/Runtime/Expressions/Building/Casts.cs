namespace OrmGen.Internal;

/// <summary>Knows which conversions every dialect provides.</summary>
internal static class Casts
{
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
