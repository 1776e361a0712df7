using Npgsql;

namespace OrmGen.Tests.PostgresServers;

public sealed class ServerErrorTests : OrchardTest
{
    [PostgresTheory]
    [InlineData(PostgresErrorCodes.DiskFull)]
    [InlineData(PostgresErrorCodes.IoError)]
    [InlineData(PostgresErrorCodes.DataCorrupted)]
    public async Task A_refusal_after_which_the_driver_hangs_up_is_no_lost_connection(string code)
    {
        await Store.ExecuteAsync($"""
            create sequence tries;
            create function refuse() returns boolean language plpgsql as $$ begin perform nextval('tries'); raise sqlstate '{code}'; end $$;
            create function refuse_row() returns trigger language plpgsql as $$ begin perform refuse(); end $$;
            insert into trees (name, age) values ('kept', 0);
            create trigger refuse after insert or update on trees for each row execute function refuse_row();
            create constraint trigger refuse after insert on apples initially deferred for each row execute function refuse_row()
            """);
        var db = Open();
        Func<Task>[] calls =
        [
            () => db.Trees.Where(_ => Sql.Fn<bool>("refuse")).FindAllAsync(),
            async () => await db.Trees.Where(_ => Sql.Fn<bool>("refuse")).StreamAsync().ToListAsync(),
            async () => await db.StreamAsync<bool>($"select refuse()").ToListAsync(),
            () => db.ExecuteAsync($"select refuse()"),
            () => db.PlantAsync("a"),
            () => db.PlantManyAsync(2),
            () => db.PlantManyAsync(200),
            () => db.Trees.All().Set(t => t.Name, "b").UpdateReturningAsync(),
            () => db.TransactionAsync(_ => db.TransactionAsync(_ => db.PlantAsync("c"))),
            () => db.TransactionAsync(_ => db.Apples.CreateAsync(new() { TreeId = 1 })),
        ];

        foreach (var call in calls)
        {
            var error = await Assert.ThrowsAsync<DatabaseException>(call);
            Assert.Equal(code, Assert.IsType<PostgresException>(error.InnerException).SqlState);
        }

        Assert.Equal([(long)calls.Length], await Store.ColumnAsync("select last_value from tries"));
        Assert.Equal(["kept"], await NamesAsync());
    }

    [PostgresFact]
    public async Task A_connection_that_the_server_closed_while_it_was_idle_is_replaced()
    {
        var db = Open("Maximum Pool Size=1;No Reset On Close=true");
        Func<Task>[] calls =
        [
            () => db.PlantAsync("a"),
            () => db.TransactionAsync(_ => db.PlantAsync("b")),
            () => db.QueryAsync<int>($"insert into trees (name, age) values ('c', 0) returning id"),
            () => db.PlantManyAsync(2),
            async () => Assert.Equal(5, await db.StreamAsync<int>($"select id from trees").CountAsync()),
            async () => Assert.Equal(5, await db.StreamAsync<string>($"select quote_ident(name) from trees").CountAsync()),
            () => db.TransactionAsync(async _ => Assert.Equal(5, await db.Trees.StreamAsync().CountAsync())),
        ];

        foreach (var call in calls)
        {
            await db.ExecuteAsync($"set idle_session_timeout = 50");
            await UntilSessionsAsync(0);
            await call();
        }

        Assert.Equal(["a", "b", "c", "many", "many"], await NamesAsync());
    }

    [PostgresTheory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_transaction_that_was_idle_too_long_is_known_to_have_stored_nothing(bool atCommit)
    {
        var db = Open();

        var error = await Assert.ThrowsAsync<ConnectionException>(() => db.TransactionAsync(async _ =>
        {
            await db.PlantAsync("a");
            await db.ExecuteAsync($"set local idle_in_transaction_session_timeout = 50");
            await UntilSessionsAsync(0);
            if (!atCommit)
            {
                await db.PlantAsync("b");
            }
        }));

        Assert.Contains("idle-in-transaction", error.Message);
        Assert.Empty(await NamesAsync());
    }

    [PostgresFact]
    public async Task An_exhausted_pool_is_named_and_waited_for_once()
    {
        var db = Open("Maximum Pool Size=1;Timeout=5");
        await using var holder = await db.BeginTransactionAsync();
        var attempts = 0;
        using var hook = db.AddHook(On.BeforeConnect, _ => { attempts++; });

        var error = await Assert.ThrowsAsync<ConnectionException>(async () => await db.WithoutTransaction().Trees.StreamAsync().ToListAsync());

        Assert.Contains("pool is exhausted", error.Message);
        Assert.Equal(1, attempts);
    }

    [PostgresFact]
    public async Task The_timeout_of_the_server_is_named()
    {
        var db = Open();

        var error = await Assert.ThrowsAsync<CommandTimeoutException>(() => db.ExecuteAsync($"set local statement_timeout = 100; select pg_sleep(600)"));

        Assert.Contains("statement_timeout", error.Message);
    }
}
