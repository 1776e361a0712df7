using System.Net;
using System.Text.Json.Nodes;
using CsCheck;

namespace OrmGen.Tests.Differential;

/// <summary>The values of each type: a few that often meet, the extremes, and anything at all.</summary>
internal static class Values
{
    private static readonly DateTime Noon = new(2024, 2, 29, 12, 0, 0, DateTimeKind.Utc);

    private static readonly string[] Keys = ["a", "b", "aa", "0", "-1", "+1", " 1", "", "a.b", "é", "\"", "\\", "$", "NULL", "{,}", "😀"];

    private static readonly string[] Pieces =
        ["a", "b", "A", "1", "0", ".", "-", " ", "%", "_", "\\", "*", "?", "[", "]", "'", "\"", ",", "\n", "\u00A0", "é", "É", "e\u0301", "ß", "İ", "ı", "Σ", "ς", "ǅ", "\uFFFD", "\uFB01", "\uFEFF", "😀", "𐐀"];

    public static Func<Dice, bool> Flag { get; } = dice => dice.OneIn(2);

    public static Func<Dice, byte> Tiny { get; } = Of<byte>([0, 1, 2, 7], [byte.MaxValue], Gen.Byte);

    public static Func<Dice, short> Small { get; } = Of<short>([-2, 0, 1, 2, 7], [short.MinValue, short.MaxValue], Gen.Short);

    public static Func<Dice, int> Number { get; } = Of([-3, -1, 0, 1, 2, 3, 7, 10], [int.MinValue, int.MaxValue, 16_777_217, 32_768], Gen.Int);

    public static Func<Dice, uint> Natural { get; } = Of<uint>([0, 1, 2, 7], [uint.MaxValue], Gen.UInt);

    public static Func<Dice, long> Large { get; } = Of([-3, -1, 0, 1, 2, 7], [long.MinValue, long.MaxValue, (1L << 53) + 1, int.MaxValue + 1L], Gen.Long);

    public static Func<Dice, ulong> Huge { get; } = Of<ulong>([0, 1, 2, 10], [ulong.MaxValue, 1UL << 63], Gen.ULong);

    public static Func<Dice, float> Rough { get; } = Of(
        [-2.5f, 0, 0.1f, 0.5f, 1, 1.5f, 7],
        [float.MaxValue, float.MinValue, float.Epsilon, float.PositiveInfinity, -0f, 16_777_216, 2_147_483_648, 1_234_565],
        Gen.Float.Where(number => !float.IsNaN(number)));

    public static Func<Dice, double> Real { get; } = Of(
        [-2.5, -1, 0, 0.1, 0.5, 1, 2.5, 7, 1.0 / 3],
        [double.MaxValue, double.MinValue, double.Epsilon, double.PositiveInfinity, double.NegativeInfinity, -0.0, 1e15, 1e23, 1L << 53, long.MaxValue, 2_147_483_647.5],
        Gen.Double.Where(number => !double.IsNaN(number)));

    public static Func<Dice, decimal> Exact { get; } = Of(
        [-2.5m, -1, 0, 0.1m, 0.5m, 1, 1.00m, 1.005m, 2.5m, 7, 9.5m, 10.25m],
        [decimal.MaxValue, decimal.MinValue, 1e-28m, 1.0000000000000000000000000001m, 12345678901234567.891m, 12345678901234567.892m],
        Gen.Decimal);

    public static Func<Dice, char> Letter { get; } = Of(['a', 'A', '1', ' '], ['é', '\uFB01', '\\'], Gen.Char['!', '~']);

    public static Func<Dice, byte[]> Bytes { get; } = dice => dice.Some(3, () => dice.Pick<byte>(0, 1, 97, 255));

    public static Func<Dice, IPAddress> Address { get; } =
        dice => IPAddress.Parse(dice.Pick("9.0.0.1", "10.0.0.2", "10.0.0.10", "255.255.255.255", "::", "::1.2.3.4", "::ffff:9.0.0.1", "2001:db8::9", "2001:db8::10"));

    public static Func<Dice, Guid> Token { get; } = Of(
        [new("00000001-0000-0000-0000-00000000000a"), new("01000000-0000-0000-0000-000000000000"), new("a0000000-00ff-0000-0000-000000000000")], [Guid.Empty, Guid.AllBitsSet], Gen.Guid);

    public static Func<Dice, DateTime> Instant { get; } = Of(
        [Noon, Noon.AddTicks(7), Noon.AddMilliseconds(500), Noon.Date, Noon.Date.AddTicks(-1), Noon.AddYears(-30)],
        [DateTime.MinValue, DateTime.MaxValue, DateTime.MinValue.AddHours(1), DateTime.MaxValue.Date, DateTime.UnixEpoch.AddTicks(-3), new(1582, 10, 10)],
        Gen.DateTime);

    public static Func<Dice, DateTimeOffset> Moment { get; } = dice => new DateTimeOffset(Instant(dice).Ticks, TimeSpan.Zero) is var utc && utc.Year is > 1 and < 9999
        ? utc.ToOffset(TimeSpan.FromMinutes(dice.Pick(0, 345, -720)))
        : utc;

    public static Func<Dice, DateOnly> Date { get; } = dice => DateOnly.FromDateTime(Instant(dice));

    public static Func<Dice, TimeOnly> Time { get; } = dice => TimeOnly.FromDateTime(Instant(dice));

    public static Func<Dice, TimeSpan> Span { get; } = Of(
        [TimeSpan.Zero, new(7), new(-15), TimeSpan.FromHours(-3), TimeSpan.FromHours(24), TimeSpan.FromDays(9), TimeSpan.FromDays(40)], [TimeSpan.MinValue, TimeSpan.MaxValue], Gen.TimeSpan);

    public static string Key(Dice dice) => dice.OneIn(3) ? dice.Pick(Keys) : dice.Pick("a", "b");

    public static string Text(Dice dice) => dice.Below(8) switch
    {
        < 2 => dice.Pick("", "a", "A", "ab", "é"),
        2 => dice.Pick("1", "-7", " 2 ", "+3", "1.5", ".5", "5.", "1e2", "1e400", "1e-400", "1e", "- 1", "\u00A01", "\n1\t", "99999999999", "Infinity", "-inf", "NaN"),
        3 when dice.IsWild => Token(dice).ToString(dice.Pick("D", "N", "B", "P", "X")) + dice.Pick("", "", " "),
        _ => string.Concat(dice.Some(4, () => dice.Pick(Pieces))),
    };

    public static string Pattern(Dice dice) =>
        string.Concat(dice.Some(4, () => dice.OneIn(2) ? dice.Pick("%", "%", "_", "\\%", "\\_", "\\a") : dice.Pick(Pieces).Replace("\\", "\\\\")));

    public static Range<T> Range<T>(Dice dice, Func<Dice, T> point)
        where T : struct, IComparable<T>
    {
        var (a, b) = (point(dice), point(dice));
        (a, b) = a.CompareTo(b) <= 0 ? (a, b) : (b, a);
        try
        {
            return new(dice.OneIn(6) ? null : a, dice.OneIn(6) ? null : b, dice.OneIn(2), dice.OneIn(2));
        }
        catch (ArgumentException)
        {
            // A discrete range cannot reach past the type's last value.
            return new(a, null);
        }
    }

    public static JsonNode Json(Dice dice, int depth = 2) => dice.Below(depth == 0 ? 4 : 4 + (4 * depth)) switch
    {
        0 => dice.OneIn(2) ? Key(dice) : Text(dice),
        1 => Flag(dice),
        2 => Number(dice),
        3 => JsonNode.Parse(dice.IsWild ? dice.Pick("1e400", "1e-400", "-0", "12345678901234567890123", "0.1", "1.0") : dice.Pick("1.0", "1e0", "0.10", "-2.5", "1E+2"))!,
        4 or 5 => new JsonArray(dice.Some(3, () => dice.OneIn(8) ? null : Json(dice, depth - 1))),
        _ => new JsonObject(dice.Some(4, () => KeyValuePair.Create(Key(dice), dice.OneIn(8) ? null : Json(dice, depth - 1))).DistinctBy(member => member.Key)),
    };

    private static Func<Dice, T> Of<T>(T[] common, T[] extremes, Gen<T> any) => dice => (dice.IsWild ? dice.Below(4) : 2) switch
    {
        0 => dice.Pick(extremes),
        1 => dice.Draw(any),
        _ => dice.Pick(common),
    };
}
