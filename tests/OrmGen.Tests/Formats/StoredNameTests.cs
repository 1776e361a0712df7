using System.ComponentModel.DataAnnotations.Schema;

namespace OrmGen.Tests.Formats;

public sealed class StoredNameTests : DatabaseTest
{
    [EngineTheory]
    public async Task Members_are_stored_found_and_sorted_under_their_names(Engine engine)
    {
        var db = await OpenAsync(engine);
        await db.Claims.BulkCreateAsync([.. Enum.GetValues<Progress>().Reverse().Select(state => new Claim { State = state, Own = state, Past = [state] })]);
        await db.ExecuteAsync($"""insert into "Claims" ("Own") values ('Done')""");

        Assert.Equal(["Done", " it's new ", "on hold", "on hold"], await db.QueryAsync<string>($"""select "State" from "Claims" order by "Id" """));
        Assert.Equal([Progress.OnHold, Progress.Fresh, Progress.Done, Progress.Done], await db.Claims.OrderBy(c => c.Own).Select(c => c.Own).FindAllAsync());
        Assert.Equal(1, await db.Claims.Where(c => c.Own == Progress.Fresh && c.State > Progress.OnHold && c.Past.Contains(Progress.Fresh)).CountAsync());
        Assert.Equal(3, await db.Claims.WhereJson("""{"state":{"$in":["ON HOLD","fresh"]}}""", c => [c.State]).CountAsync());
        var first = await db.Claims.OrderBy(c => c.Own).PageAsync(2);
        Assert.Equal([1, 4], (await db.Claims.OrderBy(c => c.Own).PageAsync(2, first.Next)).Items.Select(c => c.Id));
        Assert.Empty(await db.Schema.CompareAsync());
    }

    [EngineTheory]
    public async Task A_value_in_raw_SQL_is_sent_as_its_column_stores_it(Engine engine)
    {
        var db = await OpenAsync(engine);
        Progress[] open = [Progress.OnHold, Progress.Fresh];

        await db.ExecuteAsync($"""insert into "Claims" ("Step", "State", "Own") values ({Progress.Done}, {Progress.Fresh}, {Progress.Fresh})""");
        await db.ExecuteAsync($"""update "Claims" set "Own" = {Progress.OnHold} where "State" in {open} and "Step" = {Progress.Done}""");

        Assert.Equal([(2, Progress.Fresh, Progress.OnHold)], await db.Claims.Select(c => (c.Step, c.State, c.Own)).FindAllAsync());
        Assert.Equal(1, await db.Claims.Where(c => Sql.Raw<bool>($"\"State\" = {Progress.Fresh} and {c.Own} = {Progress.OnHold} and {c.Step} = {Progress.Done}")).CountAsync());
        Assert.Equal(1, await db.Claims.Where(c => Sql.Fn<string?>("nullif", c.State, Sql.Value(Progress.Fresh)) == null).CountAsync());
        await Assert.ThrowsAsync<InvalidQueryException>(() => db.QueryAsync<int>($"""select "Id" from "Claims" where lower("State") = {Progress.Fresh}"""));
        await Assert.ThrowsAsync<InvalidQueryException>(() => db.Claims.Where(c => Sql.Raw<bool>($"\"State\" in {open}")).CountAsync());
    }

    private async Task<ClaimDb> OpenAsync(Engine engine)
    {
        var db = (await CreateStoreAsync(engine)).Open<ClaimDb>();
        if (engine == Engine.Postgres)
        {
            await db.ExecuteAsync($"create type progress as enum ('Done', 'on hold', ' it''s new ')");
        }

        await db.Schema.SyncAsync();
        return db;
    }
}

public enum Progress
{
    [StoredName("on hold")] OnHold,
    [StoredName(" it's new ")] Fresh,
    Done,
}

[Database(typeof(Claim))]
public sealed partial class ClaimDb;

[Model]
public partial class Claim
{
    public int Id { get; set; }
    [Default(0)] public int Step { get; set; }
    [ByName, Default(Progress.OnHold)] public Progress State { get; set; }
    [ByName, Column(TypeName = "progress")] public Progress Own { get; set; }
    [ByName, Column(TypeName = "progress[]")] public Progress[]? Past { get; set; }
}
