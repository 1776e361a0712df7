using System.Globalization;

namespace OrmGen.Tests.Models;

public sealed class ScalarTests : DatabaseTest
{
    private static readonly DateTime Noon = new(2024, 2, 29, 12, 0, 0, DateTimeKind.Utc);

    /// <summary>Three rows that ascend in every column.</summary>
    private static Scalar[] Ascending() =>
    [
        new()
        {
            SByte = sbyte.MinValue, Short = short.MinValue, Int = int.MinValue, Long = long.MinValue, Float = float.NegativeInfinity, Double = double.MinValue,
            Decimal = decimal.MinValue, Char = ' ', Span = new(long.MinValue + 8), Rights = Rights.Own | Rights.Read,
        },
        new()
        {
            Bool = true, Byte = 9, SByte = -1, Short = 9, UShort = 9, Int = 9, UInt = 9, Long = 9_007_199_254_740_993, ULong = 9, Float = 0.1f, Double = double.Epsilon,
            Decimal = 0.0000000000000000000000000001m, Text = "it's \"a\" \\ ; -- $1 ?1", Char = 'é', Guid = new("7fffffff-000a-0000-0000-000000000001"),
            Instant = Noon.AddMicroseconds(10), Offset = Noon.AddMicroseconds(1), Date = new(1582, 10, 10), Time = new(1, 2, 3, 4, 5), Span = TimeSpan.FromMicroseconds(-1), Size = Size.Small,
        },
        new()
        {
            Bool = true, Byte = byte.MaxValue, SByte = sbyte.MaxValue, Short = short.MaxValue, UShort = ushort.MaxValue, Int = int.MaxValue, UInt = uint.MaxValue,
            Long = long.MaxValue, ULong = ulong.MaxValue, Float = float.MaxValue, Double = double.PositiveInfinity, Decimal = decimal.MaxValue,
            Text = "😀" + new string('語', 100_000), Char = '\uFFFD', Guid = Guid.AllBitsSet, Instant = DateTime.MaxValue.AddTicks(-9), Offset = DateTimeOffset.MaxValue.AddTicks(-9),
            Date = DateOnly.MaxValue, Time = new(TimeOnly.MaxValue.Ticks - 9), Span = new(long.MaxValue - 7), Size = Size.Large, Rights = Rights.Read,
        },
    ];

    [EngineTheory]
    public async Task Every_type_reads_back_at_its_extremes(Engine engine)
    {
        var db = await CreateAsync<ScalarsDb>(engine);
        var rows = Ascending();

        await db.Scalars.SeedAsync(rows);

        Assert.Equal(rows, await db.Scalars.OrderBy(s => s.Id).FindAllAsync());
    }

    [EngineTheory]
    public async Task Every_type_is_found_sorted_and_updated_by_its_value(Engine engine)
    {
        var db = await CreateAsync<ScalarsDb>(engine);
        var rows = Ascending();
        await db.Scalars.SeedAsync(rows);

        async Task Check<T>(Func<ScalarColumns, Expr<T>> column, Func<Scalar, T> value)
            where T : struct, IComparable
        {
            var ids = db.Scalars.OrderBy(s => s.Id).Select(s => s.Id);
            foreach (var row in rows)
            {
                Assert.Equal([row.Id], await ids.Where(s => column(s) == value(row)).FindAllAsync());
                Assert.Equal([row.Id], await ids.Where(s => column(s).In([value(row)])).FindAllAsync());
                Assert.Equal(Enumerable.Range(1, row.Id - 1), await ids.Where(s => column(s) < value(row)).FindAllAsync());
            }

            Assert.Equal([3, 2, 1], await ids.OrderByDescending(column).FindAllAsync());
            Assert.Equal(value(rows[0]), await db.Scalars.MinAsync(column));
            Assert.Equal(value(rows[2]), await db.Scalars.MaxAsync(column));
            await db.Scalars.All().Set(column, value(rows[1])).UpdateAsync();
            Assert.Equal([value(rows[1])], await db.Scalars.Select(column).Distinct().FindAllAsync());
        }

        await Check(s => s.Byte, s => s.Byte);
        await Check(s => s.SByte, s => s.SByte);
        await Check(s => s.Short, s => s.Short);
        await Check(s => s.UShort, s => s.UShort);
        await Check(s => s.Int, s => s.Int);
        await Check(s => s.UInt, s => s.UInt);
        await Check(s => s.Long, s => s.Long);
        await Check(s => s.ULong, s => s.ULong);
        await Check(s => s.Float, s => s.Float);
        await Check(s => s.Double, s => s.Double);
        await Check(s => s.Decimal, s => s.Decimal);
        await Check(s => s.Char, s => s.Char);
        await Check(s => s.Guid, s => s.Guid);
        await Check(s => s.Instant, s => s.Instant);
        await Check(s => s.Offset, s => s.Offset);
        await Check(s => s.Date, s => s.Date);
        await Check(s => s.Time, s => s.Time);
        await Check(s => s.Span, s => s.Span);
        await Check(s => s.Size, s => s.Size);
        await Check(s => s.Rights, s => s.Rights);
    }

    [EngineTheory]
    public async Task Nullable_types_keep_null_apart_from_zero(Engine engine)
    {
        var db = await CreateAsync<ScalarsDb>(engine);
        NullableScalar[] rows =
        [
            new(),
            new()
            {
                Bool = false, Byte = 0, SByte = 0, Short = 0, UShort = 0, Int = 0, UInt = 0, Long = 0, ULong = 0, Float = 0, Double = 0, Decimal = 0, Text = "", Char = '0',
                Guid = Guid.Empty, Instant = DateTime.MinValue, Offset = DateTimeOffset.MinValue, Date = DateOnly.MinValue, Time = TimeOnly.MinValue, Span = TimeSpan.Zero, Size = 0,
            },
        ];

        await db.NullableScalars.SeedAsync(rows);

        Assert.Equal(rows, await db.NullableScalars.OrderBy(s => s.Id).FindAllAsync());
    }

    [EngineTheory]
    public async Task Bytes_keep_empty_apart_from_null(Engine engine)
    {
        var db = await CreateAsync<ScalarsDb>(engine);
        byte[] empty = [], some = [0, 255, 0];

        await db.NullableScalars.SeedAsync(new() { Bytes = empty }, new() { Bytes = some }, new());

        Assert.Equal([empty, some, null], await db.NullableScalars.OrderBy(s => s.Bytes).Select(s => s.Bytes).FindAllAsync());
        Assert.Equal([1], await db.NullableScalars.Where(s => s.Bytes == empty).Select(s => s.Id).FindAllAsync());
        Assert.Equal(2, await db.NullableScalars.Where(s => s.Bytes.In([empty, some])).CountAsync());
    }

    [EngineTheory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    [InlineData("sv-SE")]
    public async Task Decimals_are_exact_in_any_culture(Engine engine, string culture)
    {
        CultureInfo.CurrentCulture = new(culture);
        var db = await CreateAsync<ScalarsDb>(engine);
        await db.Scalars.SeedAsync(new[] { 9.5m, 10.25m, 100, 0.1m, 0.2m }.Select(number => new Scalar { Decimal = number }));
        var numbers = db.Scalars.OrderBy(s => s.Decimal).Select(s => s.Decimal);

        Assert.Equal([0.1m, 0.2m, 9.5m, 10.25m, 100], await numbers.FindAllAsync());
        Assert.Equal([10.25m, 100], await numbers.Where(s => s.Decimal > 9.75m).FindAllAsync());
        Assert.Equal(100, await db.Scalars.MaxAsync(s => s.Decimal));
        Assert.Equal(0.3m, await db.Scalars.Where(s => s.Decimal < 1).SumAsync(s => s.Decimal));

        await db.Scalars.SeedAsync(new() { Decimal = -12345678901234567.891m }, new() { Decimal = -12345678901234567.892m });
        Assert.Equal([-12345678901234567.892m], await numbers.Where(s => s.Decimal < -12345678901234567.891m).FindAllAsync());
    }

    [EngineTheory]
    public async Task Times_are_cut_to_microseconds_and_found_by_the_original_value(Engine engine)
    {
        var db = await CreateAsync<ScalarsDb>(engine);
        var (instant, span) = (new DateTime(1999, 1, 1, 0, 0, 0, DateTimeKind.Utc).AddTicks(1234567), TimeSpan.FromTicks(1234567));
        await db.Scalars.SeedAsync(new() { Instant = instant, Span = span }, new() { Instant = DateTime.MaxValue });

        Assert.Equal((instant.AddTicks(-7), TimeSpan.FromTicks(1234560)), await db.Scalars.Where(s => s.Instant == instant && s.Span == span).Select(s => (s.Instant, s.Span)).FindOneAsync());
        Assert.Equal([DateTime.MaxValue.AddTicks(-9)], await db.Scalars.Where(s => s.Instant == DateTime.MaxValue).Select(s => s.Instant).FindAllAsync());
    }

    [EngineTheory]
    public async Task An_offset_names_an_instant_and_a_wall_clock_time_does_not(Engine engine)
    {
        var db = await CreateAsync<ScalarsDb>(engine);
        var inTokyo = new DateTimeOffset(Noon).ToOffset(TimeSpan.FromHours(9));
        await db.Scalars.CreateAsync(new() { Offset = inTokyo });
        await db.Limits.CreateAsync(new() { WallClock = Noon });

        var offset = Assert.Single(await db.Scalars.Where(s => s.Offset == inTokyo.ToOffset(TimeSpan.FromHours(-5))).FindAllAsync()).Offset;
        var wallClock = Assert.Single(await db.Limits.FindAllAsync()).WallClock!.Value;

        Assert.Equal((Noon, TimeSpan.Zero), (offset.DateTime, offset.Offset));
        Assert.Equal((Noon, DateTimeKind.Unspecified), (wallClock, wallClock.Kind));
    }

    [EngineTheory]
    public async Task Precision_rounds_what_is_stored_but_not_what_is_compared(Engine engine)
    {
        var db = await CreateAsync<ScalarsDb>(engine);

        await db.Limits.SeedAsync(new() { Price = 1.005m }, new() { Price = -1.005m }, new() { Price = 7 });

        Assert.Equal(["1.01", "-1.01", "7.00"], await db.Limits.OrderBy(l => l.Id).Select(l => l.Price, price => price.ToString(CultureInfo.InvariantCulture)).FindAllAsync());
        Assert.False(await db.Limits.Where(l => l.Price == 1.005m).ExistsAsync());
    }

    [EngineTheory]
    public async Task A_value_that_an_engine_would_alter_is_refused_by_name(Engine engine)
    {
        var db = await CreateAsync<ScalarsDb>(engine);
        static async Task Refuses(string property, Func<Task> write) => Assert.Contains(property, (await Assert.ThrowsAnyAsync<InvalidValueException>(write)).Message);

        await Refuses("Double", () => db.Scalars.CreateAsync(new() { Double = double.NaN }));
        await Refuses("Text", () => db.Scalars.CreateAsync(new() { Text = "a\0b" }));
        await Refuses("Text", () => db.Scalars.CreateAsync(new() { Text = "a\uD800" }));
        await Refuses("Text", () => db.Scalars.Where(s => s.Text == "a\0b").CountAsync());
        await Refuses("Price", () => db.Limits.CreateAsync(new() { Price = 999.995m }));
        await Refuses("Code", () => db.Limits.CreateAsync(new() { Code = "abcd" }));

        Assert.Equal(0, await db.Scalars.CountAsync() + await db.Limits.CountAsync());
    }
}
