using System.ComponentModel.DataAnnotations.Schema;

namespace OrmGen.Tests.Raw;

public sealed class HoleTests : DatabaseTest
{
    [EngineTheory]
    public async Task A_decimal_that_is_a_limit_is_compared_as_a_number(Engine engine)
    {
        var db = await CreateAsync<Formats.FormatsDb>(engine);
        await db.Samples.BulkCreateAsync([new() { Amount = 9m }, new() { Amount = 10m }, new() { Amount = 100m }]);

        Assert.Equal([2, 3], await db.QueryAsync<int>($"""select "Id" from "Samples" where "Amount" > {9.5m} order by 1"""));
        Assert.Equal([1, 2], await db.QueryAsync<int>($"""select "Id" from "Samples" where "Amount" between {2m} and {10m} order by 1"""));
        Assert.Equal([3], await db.QueryAsync<int>($"""select "Id" from "Samples" where {2.5m} < "Id" * 1.0"""));
    }

    [EngineTheory]
    public async Task Queries_stand_around_set_operators_with_their_own_order_and_limit(Engine engine)
    {
        var db = await SeedAsync(engine);
        var pages = db.Memos.Select(m => m.PageCount);
        var (least, most) = (pages.OrderBy(m => m.PageCount).Limit(2), pages.OrderByDescending(m => m.PageCount).Limit(2));

        Assert.Equal([1, 2, 3], await db.QueryAsync<int>($"{least} union {most} order by 1"));
        Assert.Equal([1, 2, 2, 3, 9], await db.QueryAsync<int>($"{least} UNION ALL /* and */ {most} union all select 9 order by 1"));
        Assert.Equal([1, 2, 2, 3], await db.QueryAsync<int>($"({least}) union all ( {most} ) order by 1"));
        Assert.Equal([2], await db.QueryAsync<int>($"{least}intersect{most}"));
        Assert.Equal([1], await db.QueryAsync<int>($"select * from ({least} except {most}) as rest"));
        Assert.Equal([3, 2], await db.QueryAsync<int>($"{most}"));
        Assert.Equal([3, 2], await db.QueryAsync<int>($"with unused as (select 1) {most};"));
        Assert.Equal([1, 2, 9], await db.QueryAsync<int>($"select page_count from memos where page_count in {least} union select 9 order by 1"));
        Assert.Equal(["c"], await db.Memos.Where(m => Sql.Raw<bool>($"{m.PageCount} in ({most} except {least})")).Select(m => m.Body).FindAllAsync());
        Assert.Equal(3, await db.ExecuteAsync($"insert into memos (body) {db.Memos.Select(m => m.Body + "2")} on conflict do nothing"));
    }

    [EngineTheory]
    public async Task A_projection_in_a_hole_has_the_names_of_its_members(Engine engine)
    {
        var db = await SeedAsync(engine);
        var lengths = db.Memos.Where(m => m.Id == 2).Select(m => MemoLength.From(m.Body + "!", m.PageCount));

        Assert.Equal([("b!", 2)], await db.QueryAsync<(string, int)>($"""select l."Body", l."PageCount" from {lengths} l"""));
        Assert.Equal([new("b!", 2)], await db.QueryAsync<MemoLength>($"select * from {lengths} l"));
        Assert.Equal([2], await db.QueryAsync<int>($"select l.page_count from {lengths} l"));
        Assert.Equal([2], await db.QueryAsync<int>($"select l.page_count from {lengths} l join memos pagecount on pagecount.id = l.page_count"));
        Assert.Equal([2], await db.QueryAsync<int>($"""select m.page_count from {lengths} as l join memos m on m.id = l."PageCount" """));
    }

    [EngineTheory]
    public async Task A_raw_expression_can_be_any_list_or_a_nullable_enum(Engine engine)
    {
        var db = await SeedAsync(engine);
        var memo = db.Memos.Where(m => m.Id == 1);
        SqlText List(SqlText items) => engine == Engine.Postgres ? (SqlText)$"array[{items}]" : (SqlText)$"json_array({items})";

        Assert.Equal(["a", "x"], (await memo.Select(m => Sql.Raw<string[]>(List($"{m.Body}, 'x'"))).FindOneAsync())!);
        Assert.Equal([1, null], await memo.Select(m => Sql.Raw<List<int?>>(List($"{m.PageCount}, null"))).FindOneAsync());
        Assert.Equal([new("a")], (await memo.Select(m => Sql.Raw<MemoCode[]>(List($"{m.Body}"))).FindOneAsync())!);
        Assert.Equal(ConsoleColor.DarkBlue, await memo.Select(m => Sql.Fn<ConsoleColor?>("abs", m.PageCount)).FindOneAsync());
    }

    [EngineTheory]
    public async Task A_script_with_no_statement_changes_nothing(Engine engine)
    {
        var db = await SeedAsync(engine);

        foreach (var script in (SqlText[])[$"", $" \n", $";;", $"-- nothing", $"/* nothing */ ;"])
        {
            Assert.Equal(0, await db.ExecuteAsync(script));
            await db.TransactionAsync(async _ => Assert.Equal(0, await db.ExecuteAsync(script)));
        }
    }

    [EngineTheory]
    public async Task A_time_of_unspecified_kind_matches_both_kinds_of_column_in_any_zone(Engine engine)
    {
        var store = await CreateStoreAsync(engine);
        await using var db = engine == Engine.Sqlite ? new RotaDb(store.Configure) : new(o => o.UsePostgres($"{store.ConnectionString};Timezone=Asia/Tokyo"));
        await db.Schema.SyncAsync();
        var (time, later) = (new DateTime(2025, 6, 1, 8, 30, 0), (DateTime?)new DateTime(2025, 6, 1, 9, 0, 0));

        await db.ExecuteAsync($"insert into duties (local, instant, day) values ({time}, {time}, '2025-06-01'), ({later}, {later}, '2025-06-02')");
        await db.ExecuteAsync($"update duties set local = {later!.Value.AddDays(1)}, instant = {later.Value.AddDays(1)} where id = {2}");

        Assert.Equal([(time, time), (later.Value.AddDays(1), later.Value.AddDays(1))], await db.Duties.OrderBy(d => d.Id).Select(d => (d.Local, d.Instant)).FindAllAsync());
        foreach (var column in (SqlText[])[$"d.local", $"instant"])
        {
            SqlText[] filters =
            [
                $"{column} = {time}", $"{later} > {column}", $"{column} between {time} and {later}", $"{column} in ({time}, {later})",
                $"{column} in {new[] { time }}", $"{column} not in ({new[] { later.Value.AddDays(1) }})", $"day < {later} and {column} < {later}",
            ];
            foreach (var filter in filters)
            {
                Assert.Equal([1], await db.QueryAsync<int>($"select id from duties d where {filter}"));
            }
        }

        Assert.Equal([time], await db.QueryAsync<DateTime>($"select {time}"));
        Assert.Equal([1], await db.QueryAsync<int>($"select id from duties group by id having max(day) < {time}"));
        Assert.Equal([1], await db.QueryAsync<int>($"select id from (select id, day as d from duties) x where d < {time}"));
        Assert.Equal([1], await db.QueryAsync<int>($"select id from duties where (local, id) = ({time}, {1})"));
        Assert.Equal([1], await db.Duties.Where(d => Sql.Raw<bool>($"local = {time} and instant = {time}")).Select(d => d.Id).FindAllAsync());
        Assert.Equal([1], await db.Duties.Where(d => Sql.Raw<bool>($"coalesce({d.Local}, {later}) = {time}")).Select(d => d.Id).FindAllAsync());

        await db.ExecuteAsync($"update duties set local = coalesce({time}, local)");
        await db.ExecuteAsync($"update duties set instant = coalesce({time}, instant)");
        Assert.Equal([(time, time)], await db.Duties.Select(d => (d.Local, d.Instant)).Distinct().FindAllAsync());
    }

    private async Task<MemoDb> SeedAsync(Engine engine)
    {
        var db = await CreateAsync<MemoDb>(engine);
        await db.Memos.BulkCreateAsync([new() { Body = "a", PageCount = 1 }, new() { Body = "b", PageCount = 2 }, new() { Body = "c", PageCount = 3 }]);
        return db;
    }
}

[Database(typeof(Duty))]
public sealed partial class RotaDb;

[Model(Naming = Naming.SnakeCase)]
public partial class Duty
{
    public int Id { get; set; }
    [Column(TypeName = "timestamp")] public DateTime Local { get; set; }
    public DateTime Instant { get; set; }
    public DateOnly Day { get; set; }
}
