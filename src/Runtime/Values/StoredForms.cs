namespace OrmGen.Internal;

/// <summary>Reads values without their C# types, in the forms that <see cref="CapturingWriter"/> keeps.</summary>
internal static class StoredForms
{
    public static object? Read(RowReader row, Storage storage) => row.TrySkipNull() ? null : storage.Kind switch
    {
        ValueKind.Boolean => row.ReadBoolean(storage),
        ValueKind.Int16 => row.ReadInt16(),
        ValueKind.Int32 => row.ReadInt32(),
        ValueKind.Int64 => row.ReadInt64(),
        ValueKind.Decimal => row.ReadDecimal(storage),
        ValueKind.Single => row.ReadSingle(),
        ValueKind.Double => row.ReadDouble(),
        ValueKind.Text => storage.HoldsAddresses ? AddressTexts.Stored(row, storage.Address) : row.ReadText(),
        ValueKind.Guid => row.ReadGuid(storage),
        ValueKind.Bytes => row.ReadBytes(),
        ValueKind.Instant => DateTime.SpecifyKind(row.ReadDateTime(storage), DateTimeKind.Utc),
        ValueKind.WallClock => DateTime.SpecifyKind(row.ReadDateTime(storage), DateTimeKind.Unspecified),
        ValueKind.Date => row.ReadDate(),
        ValueKind.Time => row.ReadTime(),
        ValueKind.Interval => row.ReadInterval(storage),
        ValueKind.Json => row.ReadJson(),
        ValueKind.Array => Items(row, storage.Element!),
        _ => Range(row, storage.Element!),
    };

    private static object?[] Items(RowReader row, Storage element)
    {
        var items = row.ReadArray(element, out var count);
        return [.. Enumerable.Range(0, count).Select(_ => Read(items, element))];
    }

    private static object Range(RowReader row, Storage bound) => bound.Kind switch
    {
        ValueKind.Int32 => row.ReadRange<int>(),
        ValueKind.Int64 => row.ReadRange<long>(),
        ValueKind.Decimal => row.ReadRange<decimal>(),
        ValueKind.Date => row.ReadRange<DateOnly>(),
        _ => (object)row.ReadRange<DateTime>(),
    };
}
