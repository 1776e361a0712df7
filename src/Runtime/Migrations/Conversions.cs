namespace OrmGen.Internal;

/// <summary>Knows which changes of a column's type are possible, and which keep every value. Nullability is not part of it.</summary>
internal static class Conversions
{
    public static bool IsSameType(Storage from, Storage to) => ColumnTypeNames.Of(from) == ColumnTypeNames.Of(to) && FormatOf(from) == FormatOf(to);

    public static StorageFormat FormatOf(Storage storage) => storage.Kind switch
    {
        ValueKind.Array => storage.Element!.Format,
        ValueKind.Range => StorageFormat.Default,
        _ => storage.Format,
    };

    /// <summary>SQLite keeps an array as JSON, so its items can only widen in ways that leave their text as it is.</summary>
    public static bool Exists(Storage from, Storage to) => (from.Kind, to.Kind) switch
    {
        (ValueKind.Array, ValueKind.Array) => IsLossless(from.Element!, to.Element!) && (from.Element!.IsStoredLike(to.Element!) || (from.Element.IsInteger && to.Element!.IsInteger)),
        (ValueKind.Range, _) => IsSameType(from, to),
        _ => Casts.Exists(from, to),
    };

    /// <summary>A Guid that is stored as 32 digits becomes just those as text, since it may have been text all along.</summary>
    public static bool KeepsDigits(Storage from, Storage to) => from.Format == StorageFormat.GuidDigits && to.Kind == ValueKind.Text;

    public static bool IsLossless(Storage from, Storage to) => (from.Kind, to.Kind) switch
    {
        (ValueKind.Array or ValueKind.Range, _) => Exists(from, to),
        (ValueKind.Guid, ValueKind.Text) when KeepsDigits(from, to) => to.MaxLength is 0 or >= 32,
        (ValueKind.Text, ValueKind.Text) => to.MaxLength == 0 || (from.MaxLength > 0 && to.MaxLength >= from.MaxLength),
        (ValueKind.Decimal, ValueKind.Decimal) => to.Precision == 0 || (from.Precision > 0 && to.Scale >= from.Scale && WholeDigits(to) >= WholeDigits(from)),
        (ValueKind.Instant or ValueKind.WallClock or ValueKind.Date, ValueKind.Instant or ValueKind.WallClock) => from.Kind == ValueKind.Date || SecondDigits(to) >= SecondDigits(from),
        (ValueKind.Boolean or ValueKind.Int16 or ValueKind.Int32 or ValueKind.Int64, _) when to.IsInteger => to.Kind >= from.Kind,
        (_, ValueKind.Decimal) when from.IsInteger => to.Precision == 0 || WholeDigits(to) >= WholeDigits(from),
        (ValueKind.Int16, ValueKind.Single) or (ValueKind.Int16 or ValueKind.Int32 or ValueKind.Single, ValueKind.Double) => true,
        (ValueKind.Boolean or ValueKind.Int16 or ValueKind.Int32 or ValueKind.Int64 or ValueKind.Decimal or ValueKind.Guid or ValueKind.Date, ValueKind.Text) => to.MaxLength == 0,
        _ => from.Kind == to.Kind,
    };

    private static int WholeDigits(Storage storage) => storage.Kind switch
    {
        ValueKind.Int16 => 5,
        ValueKind.Int32 => 10,
        ValueKind.Int64 => 19,
        _ => storage.Precision - storage.Scale,
    };

    private static int SecondDigits(Storage storage) => storage.Format switch
    {
        StorageFormat.UnixSeconds or StorageFormat.DateTimeIsoSeconds => 0,
        StorageFormat.UnixMilliseconds or StorageFormat.DateTimeSequelize or StorageFormat.DateTimeIso => 3,
        _ => 6,
    };
}
