using Npgsql;

namespace OrmGen.Tests.Declarations;

public sealed class DeclaredSqlTests : DatabaseTest
{
    [EngineTheory]
    public async Task A_unique_key_on_SQL_holds_and_is_named_when_it_is_broken(Engine engine)
    {
        var db = await CreateAsync<MembersDb>(engine);
        await db.Members.CreateAsync(new() { Email = "ann@a", Row = 1, Seat = 100, Badge = 4 });
        await db.Members.BulkCreateAsync([new() { Email = "bo@a" }, new() { Email = "cy@a" }]);

        async Task<string?> BrokenByAsync(Member member) => (await Assert.ThrowsAsync<UniqueConstraintException>(() => db.Members.CreateAsync(member))).Constraint;

        Assert.Equal("one_address", await BrokenByAsync(new() { Email = "ANN@a" }));
        Assert.Equal("one_badge", await BrokenByAsync(new() { Email = "di@a", Badge = 4 }));
        Assert.Matches("^Members_[0-9a-f]{8}_key$", await BrokenByAsync(new() { Email = "di@a", Row = 2 }));
        Assert.Equal(3, await db.Members.CountAsync());
    }

    [EngineTheory]
    public async Task A_key_of_a_table_in_a_schema_has_its_declared_name(Engine engine)
    {
        var db = await (await CreateStoreAsync(engine, wholeDatabase: true)).SyncAsync<LoginsDb>();
        await db.Schema.SyncAsync();
        await db.Logins.CreateAsync(new() { Name = "ann" });

        Assert.Equal("one_name", (await Assert.ThrowsAsync<UniqueConstraintException>(() => db.Logins.CreateAsync(new() { Name = "Ann" }))).Constraint);
    }

    [EngineTheory]
    public async Task A_misspelt_column_is_not_taken_for_text(Engine engine) =>
        Assert.Contains("Nmae", (await Assert.ThrowsAsync<DatabaseException>(() => CreateAsync<TyposDb>(engine))).Message);

    [EngineTheory]
    public async Task A_check_holds_and_is_named_when_it_is_broken(Engine engine)
    {
        var db = await CreateAsync<MembersDb>(engine);

        var error = await Assert.ThrowsAsync<CheckConstraintException>(() => db.Members.CreateAsync(new() { Email = "a", Seat = -1 }));

        Assert.Equal("seat_exists", error.Constraint);
        Assert.Contains("seat_exists", error.Message);
    }

    [EngineTheory]
    public async Task SQL_that_ends_in_a_comment_works_in_upserts_and_steps_and_survives_a_rebuild(Engine engine)
    {
        var store = await CreateStoreAsync(engine);
        var db = await store.SyncAsync<MembersDb>();
        await db.Members.CreateAsync(new() { Email = "old", Card = 1, Days = 2 });
        await db.Members.UpsertAsync(new() { Email = "new", Card = 1, Days = 2 }, m => [m.Card]);

        await db.Schema.ChangeAsync(schema =>
        {
            schema.AddColumn("Members", "Level", ColumnType.Int32.DefaultSql("3 -- the middle"));
            schema.AddCheck("Members", "has_level", "\"Level\" > 0 -- never none");
            schema.AddIndex("Members", ["Level"], where: "\"Level\" > 1 -- few");
            schema.ChangeColumn("Members", "Days", ColumnType.Int32.Nullable(), ColumnType.Int64.DefaultSql("8 -- longer"), convert: "\"Days\" * 2 -- doubled", allowDataLoss: true);
        });
        await store.ExecuteAsync("""insert into "Members" ("Email", "Row", "Seat", "IsGuest", "Card") values ('raw', 0, 0, false, 0)""");

        Assert.Equal(["new 4 3", "raw 8 3"], await store.ColumnAsync("""select "Email" || ' ' || "Days" || ' ' || "Level" from "Members" order by 1"""));
        await Assert.ThrowsAsync<UniqueConstraintException>(() => db.Members.CreateAsync(new() { Email = "NEW", Days = 1 }));
        await Assert.ThrowsAsync<CheckConstraintException>(() => db.Members.CreateAsync(new() { Email = "x", Seat = -1, Days = 1 }));
    }

    [PostgresFact]
    public async Task An_expression_needs_no_parentheses_of_its_own_and_keeps_its_options()
    {
        var store = await CreateStoreAsync(Engine.Postgres);
        await store.SyncAsync<DocumentsDb>();

        var definition = (string)Assert.Single(await store.ColumnAsync("select pg_get_indexdef('one_key'::regclass)"))!;

        Assert.EndsWith("""((("Data" ->> 'key'::text)) DESC, "Path" COLLATE "C" NULLS FIRST, (("Size")::double precision))""", definition);
    }

    [PostgresFact]
    public async Task StartsWith_searches_a_prefix_index_in_an_English_database()
    {
        var (server, name) = (await CreateStoreAsync(Engine.Postgres), $"english_{Guid.NewGuid():N}");
        await server.ExecuteAsync($"create database {name} template template0 encoding 'UTF8' locale_provider icu icu_locale 'en-US'");
        try
        {
            var settings = new NpgsqlConnectionStringBuilder(PostgresServer.ConnectionString) { Database = name, MaxPoolSize = 1 };
            await using var db = new DocumentsDb(options => options.UsePostgres(settings.ConnectionString));
            await db.Schema.SyncAsync();
            await db.ExecuteAsync($"""insert into "Documents" ("Size", "Path") select 0, 'file/' || n from generate_series(1, 3000) n; analyze "Documents" """);

            // Enough runs for the statement to be prepared, and for the server to consider a generic plan.
            var scans = await db.TransactionAsync(async _ =>
            {
                for (var i = 0; i < 20; i++)
                {
                    Assert.Equal(11, await db.Documents.Where(d => d.Path.StartsWith("file/123")).CountAsync());
                }

                return await db.QueryAsync<long>($"select sum(pg_stat_get_xact_numscans(indexrelid))::bigint from pg_index where indrelid = '\"Documents\"'::regclass and indexprs is null");
            });

            Assert.InRange(scans[0], 20, long.MaxValue);
        }
        finally
        {
            await server.ExecuteAsync($"drop database {name} with (force)");
        }
    }
}
