using System.Globalization;
using System.Numerics;

namespace OrmGen.Sqlite;

/// <summary>Keeps a computed value out of a column whose property could not read it back.</summary>
internal static class FitFunctions
{
    public static void AddTo(FunctionHost host)
    {
        host.Add("refuse", 2, call => throw Refused(call, 1));
        host.Add("readable", 4, Readable);
    }

    /// <summary>Whether a value of any type can be checked for this kind of column.</summary>
    public static bool Checks(Storage storage) => storage.IsNumber || HasFixedForm(storage.Kind);

    private static bool HasFixedForm(ValueKind kind) =>
        kind is ValueKind.Boolean or ValueKind.Guid or ValueKind.Date or ValueKind.Time or ValueKind.Instant or ValueKind.WallClock or ValueKind.Interval;

    private static OverflowException Refused(Call call, int messageAt) => new($"{call[messageAt].ToText()}{call[0].ToText()}.");

    private static void Readable(Call call)
    {
        var (kind, holder) = (call.Storage(1).Kind, (TypeCode)call[2].Integer);
        switch (kind)
        {
            case var _ when HasFixedForm(kind):
                call.Write(Reads(call[0], call.Storage(1)) ? call[0] : throw Refused(call, 3));
                break;

            case ValueKind.Text:
                call.WriteText(call[0].ToText() is { Length: 1 } letter ? letter : throw Refused(call, 3));
                break;

            case ValueKind.Single or ValueKind.Double:
                var real = call[0].Type == CellType.Real ? call[0].Real : double.Parse(call[0].ToText(), CultureInfo.InvariantCulture);
                call.WriteDouble(NumberFunctions.Fit(real, kind, double.IsInfinity(real), real == 0));
                break;

            case ValueKind.Decimal when holder == TypeCode.Empty:
                call.WriteText((NumberFunctions.Decimal(call, 0).AsDecimal() ?? throw Refused(call, 3)).ToString());
                break;

            default:
                var whole = call[0].Type == CellType.Integer ? call[0].Integer : NumberFunctions.Decimal(call, 0).Round(0).Digits;
                if (SqlDialect.RangeOf(holder) is var (least, most) && (whole < (BigInteger)least || whole > (BigInteger)most))
                {
                    throw Refused(call, 3);
                }

                if (kind == ValueKind.Decimal)
                {
                    call.WriteText(new BigDecimal(whole, 0).ToString());
                }
                else
                {
                    call.WriteInt64(NumberFunctions.Fit(whole, kind));
                }

                break;
        }
    }

    private static bool Reads(Cell cell, Storage storage)
    {
        try
        {
            _ = storage.Kind switch
            {
                ValueKind.Boolean => (object)cell.ToBoolean(storage.Format),
                ValueKind.Guid => cell.ToGuid(storage.Format),
                ValueKind.Date => cell.ToDate(),
                ValueKind.Time => cell.ToTime(),
                ValueKind.Interval => cell.ToInterval(storage.Format),
                _ => cell.ToDateTime(storage.Format),
            };
            return true;
        }
        catch (Exception error) when (error is InvalidCastException or OverflowException or FormatException)
        {
            return false;
        }
    }
}
