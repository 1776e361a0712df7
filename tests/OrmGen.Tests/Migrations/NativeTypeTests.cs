using System.ComponentModel.DataAnnotations.Schema;
using System.Text.Json.Nodes;

namespace OrmGen.Tests.Migrations;

/// <summary>Columns whose PostgreSQL type is an enum, a domain, json or citext. On SQLite the same models are plain text.</summary>
public sealed class NativeTypeTests : DatabaseTest
{
    [PostgresFact]
    public async Task An_enum_label_can_be_added_used_and_read_in_one_run()
    {
        var db = (await CreateStoreAsync(Engine.Postgres, wholeDatabase: true)).Open<DiaryDb>();

        await db.Schema.MigrateAsync();

        Assert.Equal(Mood.Glad, (await db.Entries.FindAllAsync()).Single().Mood);
        Assert.Equal(Mood.Glad, (await db.QueryAsync<Entry>($"select * from entries")).Single().Mood);
        Assert.Empty(await db.Schema.CompareAsync());
    }

    [EngineTheory]
    public async Task Such_columns_are_written_filtered_and_read(Engine engine)
    {
        var db = (await CreateStoreAsync(engine, wholeDatabase: true)).Open<DiaryDb>();
        await db.Schema.MigrateAsync();
        var entry = await db.Entries.CreateAsync(new() { Mood = Mood.Sad, Label = "Calm", Moods = [Mood.Glad], Code = "abc", Email = "Ann@x.org", Data = new JsonObject { ["n"] = 1 } });
        await db.Entries.BulkCreateAsync(Enumerable.Range(0, 25).Select(_ => new Entry { Mood = Mood.Calm }).ToList());
        Func<EntryColumns, Condition>[] filters =
        [
            e => e.Mood == Mood.Sad,
            e => e.Mood < Mood.Calm,
            e => e.Mood.NotIn([Mood.Calm, Mood.Glad]),
            e => e.Label == "Calm" || e.Label == "no such label",
            e => e.Label.StartsWith("Ca"),
            e => e.Moods.Contains(Mood.Glad),
            e => e.Code.In(["abc", "abcdef"]) && e.Code != "abcdef",
            e => e.Email == (engine == Engine.Postgres ? "ANN@X.ORG" : "Ann@x.org"),
            e => e.Email.Contains("@x"),
            e => e.Data["n"].AsNumber() == 1,
            e => e.Data.Contains(new JsonObject { ["n"] = 1 }),
        ];

        foreach (var filter in filters)
        {
            Assert.Equal([entry.Id], await db.Entries.Where(filter).Select(e => e.Id).FindAllAsync());
        }

        Assert.Equal([(Mood.Calm, 25L)], await db.Entries.GroupBy(e => e.Mood).Having(e => e.Mood == Mood.Calm).Select(e => (e.Mood, Sql.Count())).FindAllAsync());
        (entry.Mood, entry.Moods, entry.Data) = (Mood.Glad, [Mood.Sad, Mood.Calm], new JsonArray(2));
        await db.Entries.UpdateAsync(entry);
        await db.Entries.Where(e => e.Id == entry.Id).Set(e => e.Label, "Sad").Set(e => e.Code, e => e.Code.ToUpper()).UpdateAsync();
        var stored = (await db.Entries.FindByIdAsync(entry.Id))!;
        Assert.Equal((Mood.Glad, "Sad,Calm", "Sad", "ABC", "Ann@x.org", "[2]"), (stored.Mood, string.Join(',', stored.Moods!), stored.Label, stored.Code, stored.Email, stored.Data!.ToJsonString()));
    }

    [PostgresFact]
    public async Task Text_that_is_too_long_for_a_domain_is_refused_and_not_cut()
    {
        var db = (await CreateStoreAsync(Engine.Postgres, wholeDatabase: true)).Open<DiaryDb>();
        await db.Schema.MigrateAsync();

        await Assert.ThrowsAnyAsync<DatabaseException>(() => db.Entries.CreateAsync(new() { Code = "abcdef" }));

        Assert.Equal(1, await db.Entries.CountAsync());
    }
}

[ByName]
public enum Mood
{
    Sad,
    Calm,
    Glad,
}

[Database(typeof(Entry))]
public sealed partial class DiaryDb;

[Model(Naming = Naming.SnakeCase)]
public partial class Entry
{
    public int Id { get; set; }
    [Column(TypeName = "mood")] public Mood Mood { get; set; }
    [Column(TypeName = "mood")] public string? Label { get; set; }
    [Column(TypeName = "mood[]")] public Mood[]? Moods { get; set; }
    [Column(TypeName = "code")] public string? Code { get; set; }
    [Column(TypeName = "citext")] public string? Email { get; set; }
    [Column(TypeName = "json")] public JsonNode? Data { get; set; }
}

[Migration(typeof(DiaryDb), "1")]
internal sealed class CreateDiary : Migration
{
    protected override void Up(SchemaBuilder schema)
    {
        schema.Sql("create type mood as enum ('Sad', 'Calm'); create domain code as varchar(3); create extension citext", DatabaseEngine.Postgres);
        schema.CreateTable("entries", table => table
            .Column("id", ColumnType.Int32.Identity())
            .Column("mood", ColumnType.Text)
            .Column("label", ColumnType.Text.TypeName("mood").Nullable())
            .Column("code", ColumnType.Text.TypeName("code").Nullable())
            .Column("email", ColumnType.Text.TypeName("citext").Nullable())
            .Column("data", ColumnType.Json.TypeName("json").Nullable()));
        schema.ChangeColumn("entries", "mood", ColumnType.Text, ColumnType.Text.TypeName("mood"), allowDataLoss: true);
        schema.AddColumn("entries", "moods", ColumnType.ArrayOf(ColumnType.Text).TypeName("mood[]").Nullable(), fill: new[] { "Sad" });
    }
}

[Migration(typeof(DiaryDb), "2")]
internal sealed class AddGlad : Migration
{
    protected override void Up(SchemaBuilder schema) => schema.Sql("alter type mood add value 'Glad'", DatabaseEngine.Postgres);
}

[Migration(typeof(DiaryDb), "3")]
internal sealed class UseGlad : Migration
{
    protected override void Up(SchemaBuilder schema) => schema.Sql("insert into entries (mood) values ('Glad')");
}
