using Npgsql;

namespace OrmGen.Tool.Tests;

public sealed class AdoptTests : ToolTest
{
    // The index and one check have other names in the databases, and most of what those hold has no model.
    private const string Models = """
        namespace App;
        [Database] public sealed partial class PetDb;
        [Model(Naming = Naming.SnakeCase), Check("sane", "age between 0 and 150 and age <> 13")]
        public partial class Owner
        {
            public int Id { get; set; }
            [MaxLength(40)] public required string Name { get; set; }
            [Index] public int? Age { get; set; }
        }
        """;

    [Theory, On(Engine.Sqlite), On(Engine.Postgres)]
    public async Task An_adopted_database_is_rebuilt_exactly_and_both_take_later_migrations(Engine engine)
    {
        var original = await CreateStoreAsync(engine, wholeDatabase: true);
        var script = Workspace.Fixture(engine == Engine.Sqlite ? "Adopted.sqlite.sql" : "Adopted.postgres.sql");
        await (engine == Engine.Sqlite ? original.ExecuteAsync(script + "create table windows (\r\n a \r\n)") : Dumps.RestoreAsync(original, script));
        var before = await Dumps.SchemaAsync(original);
        Project.Write("Models.cs", Models);

        var adopted = await Project.AddAsync(["Initial", "--adopt", .. Workspace.Naming(original)]);
        Assert.Contains("dotnet ormgen baseline Initial", adopted.Output);
        Assert.DoesNotContain("does not rebuild", adopted.Errors);
        Assert.Equal(before, await Dumps.SchemaAsync(original));

        var (rebuilt, other) = (await CreateStoreAsync(engine, wholeDatabase: true), await CreateStoreAsync(engine == Engine.Postgres || !PostgresServer.IsAvailable ? Engine.Sqlite : Engine.Postgres));
        (await OnAsync(rebuilt, "baseline", "Initial")).Expect(1);
        (await OnAsync(rebuilt, "migrate")).Expect(0);
        (await OnAsync(other, "migrate")).Expect(0);
        Assert.Equal(before, await Dumps.SchemaAsync(rebuilt));
        Assert.Empty(await RowsAsync(rebuilt, engine == Engine.Sqlite ? "select * from notes" : "select * from kept"));

        (await OnAsync(original, "migrate")).Expect(1);
        (await OnAsync(original, "baseline", "Initial")).Expect(0);
        (await OnAsync(original, "undo", "--all")).Expect(1);
        Assert.Contains("adopted an existing database", (await OnAsync(rebuilt, "undo", "--all")).Expect(1).Errors);
        Assert.Equal(before, await Dumps.SchemaAsync(original));
        Assert.Contains("Not compared: Table \"owners\" has an index \"by_lower\"", (await OnAsync(original, "compare")).Expect(0).Output);
        (await Project.RunAsync("check")).Expect(0);

        Project.Edit("Models.cs", "[Index] ", "");
        Project.Edit("Models.cs", "age <> 13", "age <> 14");
        await Project.AddAsync("Loosen");
        Project.Edit("Models.cs", "int? Age", "long? Years");
        Project.Edit("Models.cs", "age between 0 and 150 and age", "years between 0 and 150 and years");
        await Project.AddAsync("Widen", "--rename-column", "owners.age=years");
        foreach (var store in (Store[])[original, rebuilt, other])
        {
            (await OnAsync(store, "migrate")).Expect(0);
            (await OnAsync(store, "migrate", "--to", "Initial")).Expect(0);
            (await OnAsync(store, "migrate")).Expect(0);
            await store.ExecuteAsync("insert into owners (name, years) values ('ann', 13)");
            (await OnAsync(store, "compare")).Expect(0);
        }

        await original.ExecuteAsync("create index by_hand on owners (upper(name))");
        Assert.StartsWith("Table \"owners\" has an index \"by_hand\"", (await OnAsync(original, "compare")).Expect(3).Output);
    }

    [Theory, On(Engine.Postgres)]
    public async Task A_role_without_rights_adopts_and_is_told_what_is_left_out(Engine engine)
    {
        var (store, role) = (await CreateStoreAsync(engine, wholeDatabase: true), $"reader_{Guid.NewGuid():N}");
        await store.ExecuteAsync($"""
            create table owners (id serial primary key, name varchar(40) not null, age integer check (age between 0 and 150 and age <> 13));
            create index on owners (age);
            create schema closed; create table closed.secrets (id serial);
            create foreign data wrapper nowhere; create server far foreign data wrapper nowhere;
            create foreign table remote (id integer) server far; create view near as select * from remote;
            create role {role} login password 'reader'; alter role {role} set default_transaction_read_only = on
            """);
        try
        {
            Project.Write("Models.cs", Models);
            var reader = new NpgsqlConnectionStringBuilder(store.ConnectionString) { Username = role, Password = "reader" };
            var warnings = (await Project.AddAsync("Initial", "--adopt", "--postgres", reader.ConnectionString)).Errors;

            Assert.Contains("does not rebuild foreign table public.remote.", warnings);
            Assert.Contains("does not rebuild view public.near, which needs", warnings);
            var rebuilt = await CreateStoreAsync(engine, wholeDatabase: true);
            (await OnAsync(rebuilt, "migrate")).Expect(0);
            Assert.Empty(await RowsAsync(rebuilt, "select * from closed.secrets"));
        }
        finally
        {
            await store.ExecuteAsync($"drop role {role}");
        }
    }

    [Fact]
    public async Task Adopting_is_refused_for_models_that_are_ahead_and_for_a_second_migration()
    {
        var store = await CreateStoreAsync(Engine.Sqlite);
        await store.ExecuteAsync("create table posts (id integer primary key, title text not null)");
        Project.Write("Models.cs", Blog);
        await Project.BuildAsync();

        Assert.Contains("has no column \"rank\"", (await OnAsync(store, "migrations", "add", "Initial", "--adopt")).Expect(1).Errors);
        (await OnAsync(store, "migrations", "add", "Initial")).Expect(2);
        (await OnAsync(store, "migrations", "add", "Initial", "--adopt", "--empty")).Expect(2);
        Assert.Empty(Project.Files("*.ormgen"));
        await Project.AddAsync("Initial");
        Assert.Contains("has one already", (await OnAsync(store, "migrations", "add", "Again", "--adopt")).Expect(2).Errors);
    }

    private Task<Outcome> OnAsync(Store store, params string[] arguments) => Project.RunAsync([.. arguments, .. Workspace.Naming(store)]);
}
