namespace OrmGen.Tool.Tests;

/// <summary>Scaffolded models give new rows what the database and its former application would have.</summary>
public sealed class ScaffoldValueTests : ToolTest
{
    [PostgresFact]
    public async Task A_default_is_the_initializer_or_makes_the_property_required()
    {
        var store = await CreateStoreAsync(Engine.Postgres, wholeDatabase: true);
        await store.ExecuteAsync("""
            do $$ begin execute format('alter database %I set timezone = ''Asia/Tokyo''', current_database()); end $$;
            create table visits (
                id serial primary key, day date not null default current_date, at timestamp default now(), created_at timestamp default now(), tags text[] not null default '{}',
                extras jsonb default '{"a": 1}', wait interval not null default '1 hour', sizes integer[] default '{1}', luck double precision default random());
            """);
        await ScaffoldAsync(store);

        Assert.All(["TimeSpan Wait", "int[]? Sizes", "double? Luck"], property => Assert.Contains($"public required {property}", Project.Read("Visit.cs")));
        await Project.ExecuteAsync(store, "LegacyDb", "await db.Visits.CreateAsync(new() { Wait = default, Sizes = null, Luck = null });");

        Assert.Equal(["True|True|True|{}|1"], await RowsAsync(store, """
            select day between (now() - interval '1 hour')::date and current_date, at between localtimestamp - interval '1 hour' and localtimestamp,
                created_at between localtimestamp - interval '1 hour' and localtimestamp, tags::text, extras->>'a' from visits
            """));
    }

    [Theory, On(Engine.Sqlite), On(Engine.Postgres)]
    public async Task The_columns_that_a_framework_keeps_up_are_marked(Engine engine)
    {
        var store = await CreateStoreAsync(engine, wholeDatabase: true);
        await store.ExecuteAsync("""
            create table posts (id integer primary key, "createdAt" timestamp not null, "updatedAt" timestamp not null, "deletedAt" timestamp, version integer not null default 0);
            create table tags (id integer primary key, created_at timestamp default current_timestamp, lock_version integer not null);
            create table releases (id integer primary key, version integer not null);
            """);

        var output = (await ScaffoldAsync(store)).Output;

        Assert.All([": Post.CreatedAt, Tag.CreatedAt.", ": Post.UpdatedAt.", ": Post.DeletedAt.", ": Post.Version, Tag.LockVersion."], marked => Assert.Contains(marked, output));
        await Project.ExecuteAsync(store, "LegacyDb", "await db.Posts.DeleteAsync(await db.Posts.CreateAsync(new() { Id = 1 }));");
        Assert.Equal(["1"], await RowsAsync(store, """select version from posts where "createdAt" > '2020-01-01' and "deletedAt" >= "createdAt" """));
    }

    [Theory, On(Engine.Sqlite), On(Engine.Postgres)]
    public async Task A_time_in_the_key_is_set_and_a_nullable_version_is_checked(Engine engine)
    {
        var store = await CreateStoreAsync(engine, wholeDatabase: true);
        await store.ExecuteAsync("""
            create table events (id integer not null, created_at timestamp not null, primary key (id, created_at));
            create table orders (id integer primary key, lock_version integer default 0);
            insert into orders values (1, null), (2, null);
            """);
        await ScaffoldAsync(store);

        var seen = await Project.ExecuteAsync(store, "LegacyDb", """
            await db.Events.DeleteAsync(await db.Events.CreateAsync(new() { Id = 1 }));
            seen.Add((await db.Events.CreateAsync(new() { Id = 2 })).CreatedAt.Year > 2020);
            var (order, stale) = ((await db.Orders.FindByIdAsync(1))!, (await db.Orders.FindByIdAsync(1))!);
            await db.Orders.UpdateAsync(order);
            await db.Orders.UpdateAsync(order);
            await db.Orders.UpsertAsync(new() { Id = 2 });
            try
            {
                await db.Orders.UpdateAsync(stale);
            }
            catch (OptimisticLockException)
            {
                seen.Add(order.LockVersion!);
            }
            """);

        Assert.Equal(["True", "2"], seen);
        Assert.Equal(["2", "1"], await RowsAsync(store, "select lock_version from orders order by id"));
        Assert.Equal(["2"], await RowsAsync(store, "select id from events"));
    }

    [Fact]
    public async Task Times_of_day_sums_in_views_and_the_text_of_a_Django_file_get_their_types()
    {
        var store = await CreateStoreAsync(Engine.Sqlite);
        await store.ExecuteAsync("""
            create table django_migrations (id integer primary key);
            create table shops (id integer primary key, opens time, takings decimal, object_id text);
            insert into shops values (1, '07:30:00', 9.5, '0a1b2c3d-0000-4000-8000-00000000000f'), (2, '07:30:00.120000', 200, null);
            create view totals as select id as shop, sum(takings) as amount from shops group by id;
            """);

        var outcome = await ScaffoldAsync(store);

        Assert.All(["TimeOnly? Opens", "string? ObjectId"], property => Assert.Contains(property, Project.Read("Shop.cs")));
        Assert.Contains("double? Amount", Project.Read("Total.cs"));
        Assert.Contains("\"takings\" of \"shops\" is declared decimal, so SQLite keeps only 15 digits", outcome.Errors);
    }

    [Fact]
    public async Task Formats_and_limits_follow_the_rows_of_a_SQLite_file()
    {
        var store = await CreateStoreAsync(Engine.Sqlite);
        await store.ExecuteAsync("""
            create table django_migrations (id integer primary key);
            create table items (
                id integer primary key, fine decimal(10,2), noisy decimal(10,2), long varchar(5), short varchar(5), at timestamp, other timestamp, never timestamp,
                six datetime, seconds datetime, code char(32), blob uuid, duration bigint, done boolean);
            insert into items values (
                1, 0.125, 0.1 + 0.2, 'longer', 'fits', 1704164645678, 1704164645679, null, '2024-01-02 03:04:05.120000', '2024-01-02T03:04:05Z',
                '0a1b2c3d00004000800000000000000f', x'0a1b2c3d00004000800000000000000f', 1500000, 't');
            """);
        await ScaffoldAsync(store);

        var saved = await Project.ExecuteAsync(store, "LegacyDb", """
            var item = (await db.Items.FindOneAsync())!;
            seen.AddRange([item.Fine, item.Noisy, item.Code, item.Blob, item.Duration, item.Done]);
            (item.Id, item.Never) = (2, item.At);
            await db.Items.CreateAsync(item);
            seen.AddRange((await db.Items.ValidateAsync(new() { Long = "longer", Short = "longer" })).Keys);
            """);

        const string Code = "0a1b2c3d-0000-4000-8000-00000000000f";
        Assert.Equal(["0.125", "0.30", Code, Code, "00:00:01.5000000", "True", "Short"], saved);
        Assert.Single(await RowsAsync(store, "select distinct fine, long, at, six, seconds, code, blob, duration, done, coalesce(never, at) from items"));
    }

    [Theory, On(Engine.Sqlite), On(Engine.Postgres)]
    public async Task What_no_model_says_is_listed_and_no_file_has_the_name_of_a_device(Engine engine)
    {
        var store = await CreateStoreAsync(engine, wholeDatabase: true);
        await store.ExecuteAsync(Workspace.Fixture($"Harbour.{engine.ToString().ToLowerInvariant()}.sql"));

        var outcome = await ScaffoldAsync(store);

        Assert.All(["triggers: \"ships_moved\"", "queries of views: \"busy_ports\""], listed => Assert.Contains(listed, outcome.Output));
        Assert.Equal(engine == Engine.Postgres, outcome.Errors.Contains("INCLUDE"));
        Assert.Equal((0, 1), (Project.Files("Con.cs").Length, Project.Files("_Con.cs").Length));
    }

    [PostgresFact]
    public async Task A_role_that_can_read_no_rows_can_scaffold()
    {
        var store = await CreateStoreAsync(Engine.Postgres, wholeDatabase: true);
        var role = $"reader_{Guid.NewGuid():N}";
        await store.ExecuteAsync($"create table hosts (id integer primary key, address inet); create role {role}");

        var outcome = await Project.RunBareAsync(
            "scaffold", "--postgres", $"{store.ConnectionString};Options=-c role={role}", "--output", "Models", "--namespace", "App", "--name", "LegacyDb");
        await store.ExecuteAsync($"drop role {role}");

        outcome.Expect(0);
        Assert.Contains("public IPAddress? Address", Project.Read("Host.cs"));
    }

    private async Task<Outcome> ScaffoldAsync(Store store) =>
        (await Project.RunBareAsync(["scaffold", .. Workspace.Naming(store), "--output", "Models", "--namespace", "App", "--name", "LegacyDb"])).Expect(0);
}
