namespace OrmGen.Tests.Formats;

/// <summary>The formats that Django, Rails, SQLAlchemy and Go write.</summary>
public sealed class OtherFrameworkTests : DatabaseTest
{
    private static readonly DateTime Instant = new(2024, 1, 2, 3, 4, 5, DateTimeKind.Utc);
    private static readonly Guid Code = new("0a1b2c3d-0000-4000-8000-00000000000f");

    [Fact]
    public async Task Each_is_stored_byte_for_byte_as_documented()
    {
        var store = await CreateStoreAsync(Engine.Sqlite);

        await (await store.SyncAsync<ImportDb>()).Imports.BulkCreateAsync([Row(Code, Instant.AddMilliseconds(120), true), Row(Code, Instant, false)]);

        var (digits, blob) = ("0a1b2c3d00004000800000000000000f", Convert.FromHexString("0a1b2c3d00004000800000000000000f"));
        object?[][] expected =
        [
            [1L, "2024-01-02T03:04:05Z", "2024-01-02 03:04:05.120000", "2024-01-02 03:04:05.120000", "2024-01-02 03:04:05.12+00:00", digits, blob, 11_045_120_000L, "t"],
            [2L, "2024-01-02T03:04:05Z", "2024-01-02 03:04:05.000000", "2024-01-02 03:04:05", "2024-01-02 03:04:05+00:00", digits, blob, 11_045_000_000L, "f"],
        ];
        Assert.Equal(expected, await store.RowsAsync("select * from Imports"));
    }

    [EngineTheory]
    public async Task Each_compares_by_value(Engine engine)
    {
        var db = await CreateAsync<ImportDb>(engine);
        Import[] rows = [Row(new("000000ff-0000-0000-0000-000000000000"), Instant.AddHours(-1), false), Row(Code, Instant, true)];
        await db.Imports.BulkCreateAsync(rows);

        async Task Check<T>(Func<ImportColumns, Expr<T>> column, T greater)
            where T : struct, IComparable
        {
            Assert.Equal([rows[1]], await db.Imports.Where(i => column(i) == greater && column(i).In([greater])).FindAllAsync());
            Assert.Equal([rows[0]], await db.Imports.Where(i => column(i) < greater).FindAllAsync());
            Assert.Equal([rows[1], rows[0]], await db.Imports.OrderByDescending(column).FindAllAsync());
            Assert.Equal([rows[1]], (await db.Imports.OrderBy(column).PageAsync(1, (await db.Imports.OrderBy(column).PageAsync(1)).Next)).Items);
            Assert.Equal(greater, await db.Imports.MaxAsync(column));
        }

        await Check(i => i.Seconds, Instant);
        await Check(i => i.Six, Instant);
        await Check(i => i.SixOrNone, Instant);
        await Check(i => i.Mixed, new DateTimeOffset(Instant));
        await Check(i => i.Digits, Code);
        await Check(i => i.Blob, Code);
        await Check(i => i.Span, Instant.TimeOfDay);
        await Check(i => i.Done, true);
        Assert.Equal(2, await db.Imports.Where(i => i.Seconds == i.Six && i.Digits == i.Blob).CountAsync());
    }

    [EngineTheory]
    public async Task A_letter_is_a_condition_and_takes_one(Engine engine)
    {
        var db = await CreateAsync<ImportDb>(engine);
        await db.Imports.BulkCreateAsync([Row(Code, Instant, true), Row(Code, Instant, false), Row(Code, Instant, false)]);

        Assert.Equal((1, 2), (await db.Imports.Where(i => i.Done).CountAsync(), await db.Imports.Where(i => !i.Done).CountAsync()));
        await db.Imports.All().Set(i => i.Done, i => !i.Done && i.Id < 3).UpdateAsync();

        Assert.Equal([(false, 0), (true, 1), (false, 0)], await db.Imports.OrderBy(i => i.Id).Select(i => (i.Done, i.Done.Cast<int>())).FindAllAsync());
        Assert.Equal([2], await db.Imports.WhereJson("""{"done": true}""", allow: i => [i.Done]).Select(i => i.Id).FindAllAsync());
    }

    private static Import Row(Guid code, DateTime at, bool done) =>
        new() { Seconds = at, Six = at, SixOrNone = at, Mixed = at, Digits = code, Blob = code, Span = at.TimeOfDay, Done = done };
}

[Database(typeof(Import))]
public sealed partial class ImportDb;

[Model]
public partial record Import
{
    public int Id { get; set; }
    [StoredAs(StorageFormat.DateTimeIsoSeconds)] public DateTime Seconds { get; set; }
    [StoredAs(StorageFormat.DateTimeSixDigits)] public DateTime Six { get; set; }
    [StoredAs(StorageFormat.DateTimeSixDigitsOrNone)] public DateTime SixOrNone { get; set; }
    [StoredAs(StorageFormat.DateTimeMixed)] public DateTimeOffset Mixed { get; set; }
    [StoredAs(StorageFormat.GuidDigits)] public Guid Digits { get; set; }
    [StoredAs(StorageFormat.GuidBlobBigEndian)] public Guid Blob { get; set; }
    [StoredAs(StorageFormat.TimeSpanMicroseconds)] public TimeSpan Span { get; set; }
    [StoredAs(StorageFormat.BooleanLetters)] public bool Done { get; set; }
}
