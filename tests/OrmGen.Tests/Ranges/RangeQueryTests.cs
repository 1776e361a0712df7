namespace OrmGen.Tests.Ranges;

public sealed class RangeQueryTests : DatabaseTest
{
    private static readonly DateTime Noon = new(2024, 2, 29, 12, 0, 0, DateTimeKind.Utc);

    [EngineTheory]
    public async Task Each_operator_picks_its_rows(Engine engine)
    {
        var db = await CreateAsync<RangesDb>(engine);
        string[] texts = ["[1,3)", "[3,5)", "[2,9)", "[6,)", "empty"];
        await db.Bookings.BulkCreateAsync([.. texts.Select(text => new Booking { Seat = 2, Seats = Range<int>.Parse(text) })]);
        var other = new Range<int>(3, 5);

        async Task ExpectAsync(int[] ids, Func<BookingColumns, Condition> filter) =>
            Assert.Equal(ids, await db.Bookings.Where(filter).OrderBy(b => b.Id).Select(b => b.Id).FindAllAsync());

        await ExpectAsync([2, 3], b => b.Seats.Contains(3));
        await ExpectAsync([1, 3], b => b.Seats.Contains(b.Seat));
        await ExpectAsync([2, 3], b => b.Seats.Contains(other));
        await ExpectAsync([2, 5], b => b.Seats.ContainedBy(other));
        await ExpectAsync([2, 3], b => b.Seats.Overlaps(other));
        await ExpectAsync([1], b => b.Seats.AdjacentTo(other));
        await ExpectAsync([1], b => b.Seats.StrictlyLeftOf(other));
        await ExpectAsync([4], b => b.Seats.StrictlyRightOf(other));
        await ExpectAsync([1, 2], b => b.Seats.DoesNotExtendRightOf(other));
        await ExpectAsync([2, 4], b => b.Seats.DoesNotExtendLeftOf(other));
        await ExpectAsync([2], b => b.Seats == Range<int>.Parse("(2,4]"));
        await ExpectAsync([1, 3, 5], b => b.Seats < other);
        await ExpectAsync([2, 5], b => b.Seats.In([other, Range<int>.Empty]));
        await ExpectAsync([4], b => b.Seats.Upper == null && !b.Seats.IsEmpty);
        await ExpectAsync([], b => b.Serials.Contains(1L) || !b.Serials.Contains(1L));
    }

    [EngineTheory]
    public Task Ranges_of_int_answer_as_in_memory(Engine engine) => CompareAsync<int>(engine, [-1, 9, 10], r => new() { Seats = r }, b => b.Seats.Cast<Range<int>?>());

    [EngineTheory]
    public Task Ranges_of_long_answer_as_in_memory(Engine engine) =>
        CompareAsync<long>(engine, [long.MinValue, long.MaxValue - 2, long.MaxValue - 1], r => new() { Serials = r }, b => b.Serials);

    [EngineTheory]
    public Task Ranges_of_decimal_answer_as_in_memory(Engine engine) =>
        CompareAsync(engine, [-0.5m, 12345678901234567.891m, 12345678901234567.892m], r => new() { Prices = r }, b => b.Prices);

    [EngineTheory]
    public Task Ranges_of_dates_answer_as_in_memory(Engine engine) =>
        CompareAsync<DateOnly>(engine, [DateOnly.MinValue, new(2024, 2, 29), new(2024, 3, 1)], r => new() { Nights = r }, b => b.Nights);

    [EngineTheory]
    public Task Ranges_of_DateTime_answer_as_in_memory(Engine engine) => CompareAsync(engine, [Noon, Noon.AddTicks(10), DateTime.MaxValue], r => new() { Stay = r }, b => b.Stay);

    [EngineTheory]
    public Task Ranges_of_DateTimeOffset_answer_as_in_memory(Engine engine) => CompareAsync(
        engine, [DateTimeOffset.MinValue, new DateTimeOffset(Noon).ToOffset(TimeSpan.FromHours(9)), Noon.AddHours(1)], r => new() { Call = r }, b => b.Call);

    [PostgresFact]
    public async Task The_operators_use_a_GiST_index()
    {
        var store = await CreateStoreAsync(Engine.Postgres);
        var db = await store.SyncAsync<RangesDb>();
        var r = new Range<int>(3, 5);
        Func<BookingColumns, Condition>[] filters =
        [
            b => b.Seats == r, b => b.Seats.Contains(r), b => b.Seats.ContainedBy(r), b => b.Seats.Overlaps(r), b => b.Seats.AdjacentTo(r),
            b => b.Seats.StrictlyLeftOf(r), b => b.Seats.StrictlyRightOf(r), b => b.Seats.DoesNotExtendLeftOf(r), b => b.Seats.DoesNotExtendRightOf(r),
        ];

        Assert.Equal("gist", await QueryPlans.IndexMethodAsync(store, db.Bookings.Where(b => b.Seats.Contains(3)).ToSql(), "integer"));
        foreach (var filter in filters)
        {
            Assert.Equal("gist", await QueryPlans.IndexMethodAsync(store, db.Bookings.Where(filter).ToSql(), "int4range"));
        }
    }

    /// <summary>Stores every range over three ascending points, and asks every question about every pair of them.</summary>
    private async Task CompareAsync<T>(Engine engine, T[] points, Func<Range<T>, Booking> row, Func<BookingColumns, Expr<Range<T>?>> column)
        where T : struct, IComparable<T>
    {
        var db = await CreateAsync<RangesDb>(engine);
        T?[] ends = [null, .. points, null];
        var ranges = (
            from low in Enumerable.Range(0, 4)
            from high in Enumerable.Range(1, 4)
            from form in Enumerable.Range(0, 4)
            where low <= high
            select new Range<T>(ends[low], ends[high], form < 2, form % 2 == 0)).Distinct().ToList();
        await db.Bookings.BulkCreateAsync(ranges.ConvertAll(range => row(range)));
        var rows = db.Bookings.OrderBy(b => b.Id);

        Assert.Equal(
            ranges.Select(a => (a.Lower, a.Upper, a.LowerInclusive, a.UpperInclusive, a.IsEmpty)),
            await rows.Select(b => (column(b).Lower, column(b).Upper, column(b).LowerInclusive, column(b).UpperInclusive, column(b).IsEmpty)).FindAllAsync());
        Assert.Equal(ranges.Order().Cast<Range<T>?>(), await db.Bookings.OrderBy(b => column(b)).Select(b => column(b)).FindAllAsync());
        Assert.Equal(ranges.Max(), await db.Bookings.MaxAsync(b => column(b)));
        foreach (var point in points)
        {
            Assert.Equal(ranges.Select(a => a.Contains(point)), await rows.Select(b => column(b).Contains(point)).FindAllAsync());
        }

        foreach (var other in ranges)
        {
            Assert.Equal(
                ranges.Select(a => (a == other, a < other, a.Contains(other), a.ContainedBy(other), a.Overlaps(other))),
                await rows.Select(b => (column(b) == other, column(b) < other, column(b).Contains(other), column(b).ContainedBy(other), column(b).Overlaps(other))).FindAllAsync());
            Assert.Equal(
                ranges.Select(a => (a.AdjacentTo(other), a.StrictlyLeftOf(other), a.StrictlyRightOf(other), a.DoesNotExtendLeftOf(other), a.DoesNotExtendRightOf(other))),
                await rows.Select(b => (
                    column(b).AdjacentTo(other),
                    column(b).StrictlyLeftOf(other),
                    column(b).StrictlyRightOf(other),
                    column(b).DoesNotExtendLeftOf(other),
                    column(b).DoesNotExtendRightOf(other))).FindAllAsync());
        }
    }
}
