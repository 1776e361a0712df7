namespace OrmGen.Sqlite;

/// <summary>The aggregates that SQLite's own would get wrong for our stored formats.</summary>
internal static class Aggregates
{
    public static void AddTo(FunctionHost host)
    {
        host.Add<Total>("sum_decimal", 1, (total, call) => total.Exact += NumberFunctions.Decimal(call, 0), (total, call) => call.WriteText(total.Exact.ToString()));

        // SQLite's own sum corrects for rounding and PostgreSQL's does not, so their last digits would differ.
        host.Add<Total>("sum_real", 1, (total, call) => total.Add(call.Stored(0, ValueKind.Double, cell => cell.ToReal())), (total, call) => call.WriteDouble(total.Real));
        host.Add<Extreme>("min_by", 2, (least, call) => least.Offer(call[0], call[1].Bytes, sign: -1), (least, call) => least.WriteTo(call));
        host.Add<Extreme>("max_by", 2, (greatest, call) => greatest.Offer(call[0], call[1].Bytes, sign: 1), (greatest, call) => greatest.WriteTo(call));
    }

    private sealed class Total
    {
        public BigDecimal Exact { get; set; }

        public double Real { get; private set; }

        public void Add(double value) => Real = NumberFunctions.Fit(Real + value, ValueKind.Double, double.IsInfinity(Real) || double.IsInfinity(value), mayBeZero: true);
    }

    /// <summary>The value with the least or the greatest sort key so far.</summary>
    private sealed class Extreme
    {
        private readonly KeptCell _value = new();
        private byte[]? _key;

        public void Offer(Cell value, ReadOnlySpan<byte> key, int sign)
        {
            if (_key is null || Math.Sign(key.SequenceCompareTo(_key)) == sign)
            {
                _value.Write(value);
                _key = key.ToArray();
            }
        }

        public void WriteTo(Call call) => call.Write(_value.Cell);
    }
}
