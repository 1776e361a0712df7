using System.Numerics;

namespace OrmGen.Sqlite;

/// <summary>Arithmetic that is exact for decimals, and fails where SQLite would give NULL or turn to floating point.</summary>
internal static class NumberFunctions
{
    public static void AddTo(FunctionHost host)
    {
        foreach (var (name, op) in new[] { ("add", '+'), ("subtract", '-'), ("multiply", '*'), ("divide", '/'), ("remainder", '%') })
        {
            host.Add(name, 3, call => Apply(op, call));
        }

        FitFunctions.AddTo(host);
        host.Add("decimal", 1, call => call.WriteText(Decimal(call, 0).ToString()));
        host.Add("fit_decimal", 3, call =>
        {
            var rounded = Decimal(call, 0).Round((int)call[2].Integer);
            call.WriteText(rounded.Digits.IsZero || rounded.Scientific().Exponent <= call[1].Integer - call[2].Integer
                ? rounded.ToString()
                : throw new OverflowException("The number has too many digits for its column."));
        });
    }

    public static BigDecimal Decimal(Call call, int index) => call.Stored(index, ValueKind.Decimal, BigDecimal.Of);

    public static long Fit(BigInteger value, ValueKind kind) => kind switch
    {
        ValueKind.Int16 => (short)value,
        ValueKind.Int32 => (int)value,
        _ => (long)value,
    };

    /// <summary>Rounds a result to its type, and refuses one that left the type's range unless <paramref name="mayBeInfinite"/> or <paramref name="mayBeZero"/>.</summary>
    public static double Fit(double value, ValueKind kind, bool mayBeInfinite, bool mayBeZero)
    {
        var rounded = kind == ValueKind.Single ? (float)value : value;
        return double.IsNaN(rounded) ? throw NotFinite()
            : (double.IsInfinity(rounded) && !mayBeInfinite) || (rounded == 0 && !mayBeZero) ? throw new OverflowException("The result is out of range.")
            : rounded;
    }

    /// <summary>PostgreSQL has NaN, and infinite decimals. SQLite would turn the first into NULL, and a decimal can hold neither.</summary>
    public static ArithmeticException NotFinite() => new("The result is not a finite number.");

    private static void Apply(char op, Call call)
    {
        switch (call.Storage(2).Kind)
        {
            case ValueKind.Decimal:
                var (left, right) = (Decimal(call, 0), Decimal(call, 1));
                call.WriteText((op switch { '+' => left + right, '-' => left - right, '*' => left * right, '/' => left / right, _ => left % right }).ToString());
                break;
            case var kind and (ValueKind.Single or ValueKind.Double):
                call.WriteDouble(Real(op, call.Stored(0, kind, cell => cell.ToReal()), call.Stored(1, kind, cell => cell.ToReal()), kind));
                break;
            case var kind:
                call.WriteInt64(Fit(Exact(op, (BigInteger)call.Stored(0, kind, cell => cell.ToInteger()), call.Stored(1, kind, cell => cell.ToInteger())), kind));
                break;
        }
    }

    private static T Exact<T>(char op, T left, T right)
        where T : INumber<T> => op switch { '+' => left + right, '-' => left - right, '*' => left * right, '/' => left / right, _ => left % right };

    private static double Real(char op, double left, double right, ValueKind kind)
    {
        if (op is '/' or '%' && right == 0)
        {
            throw new DivideByZeroException();
        }

        // PostgreSQL has no remainder for floating point, so both engines work it out from the quotient.
        return op == '%'
            ? Real('-', left, Real('*', Math.Truncate(Real('/', left, right, kind)), right, kind), kind)
            : Fit(Exact(op, left, right), kind, double.IsInfinity(left) || double.IsInfinity(right), op is '+' or '-' || left == 0 || right == 0 || double.IsInfinity(right));
    }
}
