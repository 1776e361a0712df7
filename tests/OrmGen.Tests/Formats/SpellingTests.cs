namespace OrmGen.Tests.Formats;

/// <summary>Values that other programs wrote to SQLite are found, sorted, paged and saved as the values that they are read as.</summary>
public sealed class SpellingTests : DatabaseTest
{
    private static readonly string[] Fractions =
    [
        "'2024-01-02 03:04:05.120000'", "'2024-01-02 03:04:05.12'", "'2024-01-02 03:04:05.1234567'", "'2024-01-02 03:04:05.123456789'", "'2024-01-02 03:04:05.000'",
        "'2024-01-02 03:04:05'", "'2024-01-02 03:04:05+00:00'", "'2024-01-02 03:04:06.000 +00:00'", "'2024-01-01 23:59:59.999999'", "'9999-12-31 23:59:59.9999999'",
    ];

    private static readonly string[] Layouts =
    [
        "'2024-01-02T03:04:05.12Z'", "'2024-01-02T01:00'", "'2024-01-02 05:04:05+02:00'", "'2024-01-01 12:04:05-15'", "'2024-01-02'", "'2024-01-02 03:04Z'", "'0001-01-01'",
        .. Fractions,
    ];

    private static readonly string[] Numbers =
    [
        "'9.50'", "'9.5'", "9.5", "'10'", "10", "'10.000'", "'1e1'", "' +009.5'", "'.5'", "'-0.50'", "'-0'", "0.1 + 0.2", "'0.3'", "'0.125'", "'0.13'", "'1e-20'",
        "'0.12345678901234567890123456789012'",
    ];

    public static TheoryData<string> Affinities => ["text", "numeric", ""];

    [Theory]
    [MemberData(nameof(Affinities))]
    public async Task Decimals(string type)
    {
        await CheckAsync(type, Numbers, c => c.Amount, cell => cell.Amount);
        await CheckAsync(type, Numbers, c => c.Price, cell => cell.Price, sortsTiesByCell: true);
    }

    [Theory]
    [InlineData("text")]
    [InlineData("numeric")]
    public Task Decimals_in_a_foreign_key(string type) => CheckAsync(type, ["'9.50'", "'10'", "'-3.10'", "'0'", "'100.0'", "'9.51'", "'1.0001'"], c => c.Code, cell => cell.Code);

    [Fact]
    public Task Floats() => CheckAsync("real", ["0.1", "0.10000000149011612", "0.1000001", "3", "-0.7", "1e999", "0"], c => c.Weight, cell => cell.Weight, sortsTiesByCell: true);

    [Fact]
    public Task Times_of_day() => CheckAsync(
        "text", ["'09:30:00.000000'", "'09:30'", "'09:30:00'", "'09:30:00.5'", "'09:30:00.5000000'", "'10:00'", "'00:00'", "'09:03:00.1234567'"], c => c.Start, cell => cell.Start);

    [Fact]
    public async Task Durations()
    {
        await CheckAsync("integer", ["17", "20", "-17", "0", "864000000000"], c => c.Ticks, cell => cell.Ticks);
        await CheckAsync("text", ["'00:00:01.1234567'", "'00:00:01.5'", "'00:00:01.5000000'", "'2.00:00:00'", "'-00:10:00'"], c => c.Span, cell => cell.Span);
    }

    [Fact]
    public async Task Instants_with_any_fraction()
    {
        await CheckAsync("datetime", Fractions, c => c.At, cell => cell.At, sortsTiesByCell: true);
        await CheckAsync("text", Fractions, c => c.Offset, cell => cell.Offset, sortsTiesByCell: true);
    }

    [Fact]
    public async Task Instants_in_any_layout()
    {
        await CheckAsync("text", Layouts, c => c.At, cell => cell.At, sortsTiesByCell: true);
        await CheckAsync("text", Layouts, c => c.Offset, cell => cell.Offset, sortsTiesByCell: true);
        await CheckAsync("datetime", Layouts, c => c.Mixed, cell => cell.Mixed);
    }

    [Fact]
    public async Task Parts_sums_and_other_columns_see_the_value_that_is_read()
    {
        var (store, db) = await CreateAsync("");
        await store.ExecuteAsync("""
            insert into Cells (At, Mixed, Price, Weight) values
                ('2024-01-02 01:00:00.500+02:00', '2024-01-01T23:00:00.5Z', 0.1 + 0.2, 0.1), ('2024-01-01 23:00:00.5', null, '0.125', 0.1)
            """);

        Assert.Equal([(1, 23), (1, 23)], await db.Cells.Select(c => (c.At.Day, c.At.Hour)).FindAllAsync());
        Assert.Equal(1, await db.Cells.Where(c => c.At == c.Mixed).CountAsync());
        Assert.Equal((0.43m, 2.0 * 0.1f), (await db.Cells.SumAsync(c => c.Price), await db.Cells.SumAsync(c => c.Weight.Cast<double?>())));
    }

    [Fact]
    public async Task Pages_that_meet_another_layout_only_later_throw_instead_of_misplacing_it()
    {
        var (store, db) = await CreateAsync("text");
        await store.ExecuteAsync("insert into Cells (At) values ('2024-01-02 03:00:00'), ('2024-01-02 04:00:00'), ('2024-01-02 05:00:00'), ('2024-01-02T01:00:00')");

        var error = await Assert.ThrowsAsync<StoredValueException>(() => PagesAsync(db.Cells.OrderBy(c => c.At), size: 1));

        Assert.Contains("DateTimeMixed", error.Message);
    }

    [Fact]
    public async Task An_upsert_meets_a_key_in_another_spelling_and_no_write_reaches_two_rows()
    {
        var store = await CreateStoreAsync(Engine.Sqlite);
        var ticks = (await store.SyncAsync<TickDb>()).Ticks;
        await store.ExecuteAsync("insert into Ticks values ('2024-01-02 03:04:05.120000', 0), ('2024-01-03 00:00:00.1234561', 0), ('2024-01-03 00:00:00.1234569', 0)");
        var rows = await ticks.OrderBy(t => t.At).FindAllAsync();

        await ticks.UpsertAsync(rows[0] with { Count = 1 });
        await Assert.ThrowsAsync<RowNotFoundException>(() => ticks.DeleteAsync(rows[1]));

        Assert.Equal([1, 0, 0], await ticks.OrderBy(t => t.At).Select(t => t.Count).FindAllAsync());
        await ticks.DeleteAsync(rows[0]);
        Assert.Equal(2, await ticks.CountAsync());
    }

    [Fact]
    public async Task A_column_of_several_types_is_read_as_text_and_saved_as_it_was()
    {
        var (store, db) = await CreateAsync("");
        await store.ExecuteAsync("insert into Cells (Label, Data) values (5, 5), ('5', 'a'), (1.5, x'00ff')");
        var before = await store.RowsAsync("select quote(Label), quote(Data) from Cells");

        foreach (var cell in await db.Cells.FindAllAsync())
        {
            await db.Cells.UpdateAsync(cell);
        }

        Assert.Equal([1, 2], await db.Cells.Where(c => c.Label == "5").OrderBy(c => c.Id).Select(c => c.Id).FindAllAsync());
        Assert.Equal([[0x35], [0x61], [0, 0xff]], await db.Cells.OrderBy(c => c.Id).Select(c => c.Data).FindAllAsync());
        Assert.Equal(before, await store.RowsAsync("select quote(Label), quote(Data) from Cells"));
    }

    [Fact]
    public async Task Comparing_values_lists_the_cells_that_cannot_be_read_or_sorted()
    {
        var (store, db) = await CreateAsync("");
        await store.ExecuteAsync("""
            insert into Cells (Id, Ticks, At) values (7, '', '2024-01-02T03:04:05Z'), (8, 1, '2024-01-02 03:04:05.000');
            with recursive n(i) as (values (10) union all select i + 1 from n where i < 21) insert into Cells (Id, Weight) select i, 'heavy' from n
            """);

        var found = (await db.Schema.CompareValuesAsync()).ToLookup(difference => difference.Name, difference => difference.ToString());

        Assert.Contains("the row with Id = 7 that Cell.Ticks cannot read. It is the text ''", Assert.Single(found["Ticks"]));
        Assert.Contains("DateTimeMixed", Assert.Single(found["At"]));
        Assert.Equal((11, "Table \"Cells\" has 2 more such values in column \"Weight\"."), (found["Weight"].Count(), found["Weight"].Last()));
        Assert.Equal(3, found.Count);
    }

    private static async Task<List<int>> PagesAsync(Query<Cell, CellColumns> query, int size)
    {
        List<int> ids = [];
        string? cursor = null;
        do
        {
            var page = await query.Select(c => c.Id).PageAsync(size, cursor);
            ids.AddRange(page.Items);
            cursor = page.Next;
        }
        while (cursor is not null && ids.Count < 100);
        return ids;
    }

    /// <summary>Times are compared in microseconds.</summary>
    private static T Cut<T>(T value) => (T)(value switch
    {
        DateTime time => time.AddTicks(-(time.Ticks % 10)),
        DateTimeOffset time => time.AddTicks(-(time.Ticks % 10)),
        TimeOnly time => new TimeOnly(time.Ticks - (time.Ticks % 10)),
        TimeSpan span => new TimeSpan(span.Ticks - (span.Ticks % 10)),
        _ => (object)value!,
    });

    private async Task<(Store Store, CellDb Db)> CreateAsync(string type)
    {
        var store = await CreateStoreAsync(Engine.Sqlite);
        string[] columns = ["Amount", "Price", "Code", "Weight", "Start", "Ticks", "Span", "At", "Offset", "Mixed", "Label", "Data"];
        await store.ExecuteAsync($"create table Cells (Id integer primary key, {string.Join(", ", columns.Select(name => $"\"{name}\" {type}"))})");
        return (store, store.Open<CellDb>());
    }

    private async Task CheckAsync<T>(
        string type,
        string[] cells,
        Func<CellColumns, Expr<T?>> column,
        Func<Cell, T?> property,
        bool sortsTiesByCell = false,
        [System.Runtime.CompilerServices.CallerArgumentExpression(nameof(column))] string lambda = "")
        where T : struct, IComparable, IComparable<T>
    {
        var (store, db) = await CreateAsync(type);
        var name = $"\"{lambda.Split('.')[1]}\"";
        await store.ExecuteAsync($"create index by_value on Cells ({name}); insert into Cells ({name}) values ({string.Join("), (", cells)}), (null)");
        var rows = await db.Cells.OrderBy(c => c.Id).FindAllAsync();
        var values = rows.Where(row => property(row) is not null).ToDictionary(row => row.Id, row => Cut(property(row)!.Value));

        foreach (var value in rows.Select(property).OfType<T>())
        {
            async Task FindsAsync(Func<CellColumns, Condition> filter, Func<int, bool> holds, bool withNull = false) => Assert.Equal(
                [.. values.Keys.Where(id => holds(values[id].CompareTo(Cut(value)))), .. withNull ? [rows[^1].Id] : Array.Empty<int>()],
                await db.Cells.Where(filter).OrderBy(c => c.Id).Select(c => c.Id).FindAllAsync());

            await FindsAsync(c => column(c) == value, order => order == 0);
            await FindsAsync(c => column(c) != value, order => order != 0);
            await FindsAsync(c => column(c).IsDistinctFrom(value), order => order != 0, withNull: true);
            await FindsAsync(c => column(c).In([value]), order => order == 0);
            await FindsAsync(c => column(c).NotIn([value]), order => order != 0);
            await FindsAsync(c => column(c) < value, order => order < 0);
            await FindsAsync(c => column(c) <= value, order => order <= 0);
            await FindsAsync(c => value < column(c), order => order > 0);
            await FindsAsync(c => column(c) >= value, order => order >= 0);
        }

        var filled = db.Cells.Where(c => column(c) != null);
        void AssertSorted(List<int> ids, bool descending = false)
        {
            var expected = (descending ? values.OrderByDescending(pair => pair.Value) : values.OrderBy(pair => pair.Value)).ToList();
            Assert.Equal(expected.Select(pair => pair.Value), ids.Select(id => values[id]));
            Assert.Equal(sortsTiesByCell ? values.Keys : expected.Select(pair => pair.Key), sortsTiesByCell ? ids.Order() : ids);
        }

        AssertSorted(await filled.OrderBy(column).Select(c => c.Id).FindAllAsync());
        AssertSorted(await PagesAsync(filled.OrderBy(column), size: 1));
        AssertSorted(await PagesAsync(filled.OrderByDescending(column), size: 4), descending: true);
        Assert.Equal(values.Values.Distinct().Count(), await filled.Select(column).Distinct().CountAsync());

        var stored = await store.ColumnAsync($"select quote({name}) from Cells order by Id");
        await db.Cells.BulkUpsertAsync(rows);
        foreach (var row in rows)
        {
            await db.Cells.UpdateAsync(row);
        }

        Assert.Equal(stored, await store.ColumnAsync($"select quote({name}) from Cells order by Id"));
    }
}

[Database(typeof(Cell), typeof(Tariff))]
public sealed partial class CellDb;

[Model]
public partial class Cell
{
    public int Id { get; set; }
    public decimal? Amount { get; set; }
    [Precision(10, 2)] public decimal? Price { get; set; }
    public decimal? Code { get; set; }
    [BelongsTo(nameof(Code), Constraint = false)] public Tariff? Tariff { get; set; }
    public float? Weight { get; set; }
    public TimeOnly? Start { get; set; }
    [Index] public TimeSpan? Ticks { get; set; }
    [StoredAs(StorageFormat.TimeSpanText)] public TimeSpan? Span { get; set; }
    [Index] public DateTime? At { get; set; }
    public DateTimeOffset? Offset { get; set; }
    [Index, StoredAs(StorageFormat.DateTimeMixed)] public DateTime? Mixed { get; set; }
    [StoredAs(StorageFormat.Untyped)] public string? Label { get; set; }
    [StoredAs(StorageFormat.Untyped)] public byte[]? Data { get; set; }
}

[Model]
public partial record Tariff(decimal Id);

[Database(typeof(Tick))]
public sealed partial class TickDb;

[Model]
public partial record Tick([property: System.ComponentModel.DataAnnotations.Key] DateTime At, int Count);
