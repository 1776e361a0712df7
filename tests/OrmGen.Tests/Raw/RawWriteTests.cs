namespace OrmGen.Tests.Raw;

public sealed class RawWriteTests : DatabaseTest
{
    [EngineTheory]
    public async Task Execute_returns_the_number_of_changed_rows(Engine engine)
    {
        var db = await CreateAsync<MemoDb>(engine);

        Assert.Equal(2, await db.ExecuteAsync($"insert into memos (body) values ({"a"}), ({"b"})"));
        Assert.Equal(0, await db.ExecuteAsync($"create table other (n integer)"));
        Assert.Equal(0, await db.ExecuteAsync($"select * from memos"));
        Assert.Equal(0, await db.ExecuteAsync($"-- nothing"));
        Assert.Equal(3, await db.ExecuteAsync($"update memos set page_count = 1; insert into other values (1); -- done"));
    }

    [EngineTheory]
    public async Task A_script_is_atomic_even_when_it_fails_after_returning_rows(Engine engine)
    {
        var db = await CreateAsync<MemoDb>(engine);
        SqlText script = $"insert into memos (body) values ('a') returning id; select 1; insert into memos (body) values ('a')";

        await Assert.ThrowsAsync<UniqueConstraintException>(() => db.ExecuteAsync(script));
        await Assert.ThrowsAsync<UniqueConstraintException>(() => db.QueryAsync<int>(script));
        await Assert.ThrowsAsync<UniqueConstraintException>(async () => await db.StreamAsync<int>(script).ToListAsync());
        await Assert.ThrowsAnyAsync<OrmGenException>(() => db.ExecuteAsync($"insert into memos (body) values ({"a"}); select 1"));

        Assert.Equal(0, await db.Memos.CountAsync());
    }

    [EngineTheory]
    public async Task A_write_that_fails_at_its_commit_after_returning_rows_throws(Engine engine)
    {
        var db = await CreateAsync<MemoDb>(engine);
        await db.ExecuteAsync($"create table replies (memo_id integer references memos (id) deferrable initially deferred)");
        SqlText orphans = $"with recursive n(i) as (select 1 union all select i + 1 from n where i < 500) insert into replies select i from n returning memo_id";

        await Assert.ThrowsAsync<ForeignKeyConstraintException>(() => db.QueryAsync<int>(orphans));
        await Assert.ThrowsAsync<ForeignKeyConstraintException>(async () => await db.StreamAsync<int>(orphans).FirstAsync());

        Assert.Equal([0L], await db.QueryAsync<long>($"select count(*) from replies"));
    }

    [EngineTheory]
    public async Task A_streamed_write_happens_once_and_whole_even_if_left_early(Engine engine)
    {
        var db = await CreateAsync<MemoDb>(engine);
        await db.Memos.BulkCreateAsync(Enumerable.Range(0, 2000).Select(i => new Memo { Body = $"memo {i}", PageCount = 0 }));

        await db.StreamAsync<int>($"update memos set page_count = page_count + {1} returning id").FirstAsync();

        Assert.Equal(2000, await db.Memos.SumAsync(m => m.PageCount));
    }

    [EngineTheory]
    public async Task Transaction_control_is_refused_wherever_it_stands(Engine engine)
    {
        var db = await CreateAsync<MemoDb>(engine);

        await using (await db.BeginTransactionAsync())
        {
            await db.ExecuteAsync($"insert into memos (body) values ('; commit') /* ; rollback */");
            foreach (var sql in new[] { "begin", " Commit", "/* c */ commit", "-- c\nend", "select 1; commit", "select 1;rollback;", "select 1; savepoint a", "select 1; end" })
            {
                await Assert.ThrowsAsync<InvalidQueryException>(() => db.ExecuteAsync(Sql.Unsafe(sql)));
            }

            Assert.Equal(1, await db.Memos.CountAsync());
        }

        Assert.Equal(0, await db.Memos.CountAsync());
    }

    [EngineTheory]
    public async Task A_NUL_in_the_text_does_not_cut_the_statement_short(Engine engine)
    {
        var db = await CreateAsync<MemoDb>(engine);
        await db.Memos.CreateAsync(new() { Body = "a" });

        await Assert.ThrowsAnyAsync<InvalidValueException>(() => db.ExecuteAsync(Sql.Unsafe("delete from memos \0 where id < 0")));

        Assert.Equal(1, await db.Memos.CountAsync());
    }

    [EngineTheory]
    public async Task Errors_have_the_same_types_on_both_engines_with_the_drivers_inside(Engine engine)
    {
        var db = await CreateAsync<MemoDb>(engine);
        await db.ExecuteAsync($"create table parts (id integer primary key, size integer not null constraint positive check (size > 0), memo_id integer references memos (id))");
        await db.ExecuteAsync($"insert into parts values (1, 1, null)");

        var unique = await Assert.ThrowsAsync<UniqueConstraintException>(() => db.ExecuteAsync($"insert into parts values (1, 1, null)"));
        var notNull = await Assert.ThrowsAsync<NotNullConstraintException>(() => db.ExecuteAsync($"insert into parts values (2, null, null)"));
        var check = await Assert.ThrowsAsync<CheckConstraintException>(() => db.ExecuteAsync($"insert into parts values (2, 0, null)"));
        var foreignKey = await Assert.ThrowsAsync<ForeignKeyConstraintException>(() => db.ExecuteAsync($"insert into parts values (2, 1, 9)"));
        var syntax = await Assert.ThrowsAsync<DatabaseException>(() => db.ExecuteAsync($"not SQL"));

        Assert.Equal(("parts", "size", "positive"), (unique.Table, notNull.Columns.Single(), check.Constraint));
        Assert.All<Exception>([unique, notNull, check, foreignKey, syntax], error => Assert.IsAssignableFrom<System.Data.Common.DbException>(error.InnerException));
    }
}
