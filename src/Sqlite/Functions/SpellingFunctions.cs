using System.Globalization;

namespace OrmGen.Sqlite;

/// <summary>Finds the cells that are read as a value, however they are <see cref="Spellings">spelled</see>.</summary>
internal static class SpellingFunctions
{
    /// <summary>No offset that is read reaches this.</summary>
    private const long WidestOffset = 16 * TimeSpan.TicksPerHour;

    public static void AddTo(FunctionHost host)
    {
        host.Add("read", 2, Read);
        host.Add("same", 3, call => call.WriteBoolean(AreSame(call, call.Storage(2))));

        // Each such cell lies between these two. The last argument asks for a range that allows for more kinds of spelling.
        host.Add("from", 3, call => Bound(call, side: -1));
        host.Add("to", 3, call => Bound(call, side: 1));
        host.Add("paddings", 2, Paddings);
    }

    private static void Read(Call call)
    {
        var storage = call.Storage(1);
        call.Stored(0, storage.Kind, cell =>
        {
            Spellings.WriteOwn(cell, storage, call);
            return true;
        });
    }

    private static bool AreSame(Call call, Storage storage)
    {
        if (Spellings.Vary(storage))
        {
            return Spellings.AreAlike(call[0], call[1], storage);
        }

        try
        {
            return Jsonb.Canonical(JsonFunctions.Document(call, 0)) == Jsonb.Canonical(JsonFunctions.Document(call, 1));
        }
        catch (MalformedValueException)
        {
            return false;
        }
    }

    /// <summary>A list of decimals, with each in as few places as it needs and in the usual numbers of more.</summary>
    private static void Paddings(Call call)
    {
        var storage = call.Storage(1);
        var (numbers, texts) = (new ArrayReader(call[0], storage), ArrayWriter.Start());
        int[] places = storage.Precision > 0 ? [0, 1, storage.Scale] : [0, 1, 2, 3, 4];
        for (var i = 0; i < numbers.Count; i++)
        {
            foreach (var text in numbers[i].Type == CellType.Null ? [] : places.Select(BigDecimal.Of(numbers[i]).ToString).Distinct())
            {
                texts.WriteText(text);
            }
        }

        texts.Finish(call);
    }

    private static void Bound(Call call, int side)
    {
        var (storage, isWide) = (call.Storage(1), call[2].Integer != 0);
        switch (storage.Kind)
        {
            case ValueKind.Decimal when isWide: call.WriteDouble(NumberBound(call[0], storage, side)); break;
            case ValueKind.Decimal: call.WriteText(BigDecimal.Of(call[0]).ToString(leastPlaces: side < 0 ? 0 : 40)); break;
            case ValueKind.Single: call.WriteDouble(side < 0 ? float.BitDecrement((float)call[0].ToReal()) : float.BitIncrement((float)call[0].ToReal())); break;
            case ValueKind.Interval: call.WriteInt64(long.CreateSaturating((Int128)call[0].ToInteger() + (side * TimeSpan.TicksPerMicrosecond))); break;
            case ValueKind.Time: call.WriteText(ClockBound(call[0].ToTime(), side)); break;
            default: call.WriteText(InstantBound(call[0].ToDateTime(storage.Format), storage, side, isWide)); break;
        }
    }

    /// <summary>Allows for the rounding to a declared scale, and for that of a double.</summary>
    private static double NumberBound(Cell cell, Storage storage, int side)
    {
        var number = double.Parse(cell.ToText(), CultureInfo.InvariantCulture);
        var rounding = storage.Precision > 0 ? Math.Pow(10, -storage.Scale) / 2 : 1e-28;
        return number + (side * (rounding + ((Math.Abs(number) + rounding) * 1e-14)));
    }

    // The seconds may be left out, and a tilde sorts after any fraction or zone.
    private static string ClockBound(TimeOnly time, int side) =>
        time.ToString(side > 0 ? "HH:mm:ss~" : time.Second == 0 ? "HH:mm" : "HH:mm:ss", CultureInfo.InvariantCulture);

    private static string InstantBound(DateTime time, Storage storage, int side, bool isWide)
    {
        var usesT = isWide ? side > 0 : storage.Format is StorageFormat.DateTimeIso or StorageFormat.DateTimeIsoSeconds;
        var ticks = time.Ticks + (isWide ? side * WidestOffset : 0);
        if (ticks > DateTime.MaxValue.Ticks)
        {
            return "~";
        }

        var bound = new DateTime(Math.Max(ticks, 0));
        var day = DateOnly.FromDateTime(bound).ToString("O", CultureInfo.InvariantCulture);
        var isMidnight = bound.TimeOfDay < TimeSpan.FromSeconds(1);
        return side < 0 && isMidnight ? day : $"{day}{(usesT ? 'T' : ' ')}{ClockBound(TimeOnly.FromDateTime(bound), side)}";
    }
}
