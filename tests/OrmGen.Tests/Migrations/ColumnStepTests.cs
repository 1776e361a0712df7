namespace OrmGen.Tests.Migrations;

public sealed class ColumnStepTests : SchemaTest
{
    private static readonly ColumnType Title = ColumnType.Text.Default("new");
    private static readonly ColumnType Rank = ColumnType.Int32.Nullable();

    [EngineTheory]
    public async Task Existing_rows_get_the_fill_and_new_rows_the_default(Engine engine)
    {
        var (store, db) = await ChatsAsync(engine);

        await db.Schema.ChangeAsync(schema =>
        {
            schema.AddColumn("chats", "a", ColumnType.Int32.Default(1), fill: 2);
            schema.AddColumn("chats", "b", ColumnType.Text.Default("it's"));
            schema.AddColumn("chats", "c", ColumnType.Text.Nullable(), fill: "old");
            schema.AddColumn("chats", "token", ColumnType.Guid.Default(DatabaseDefault.NewGuid));
        });
        await store.ExecuteAsync("insert into chats (title) values ('third')");

        Assert.Equal(["2|it's|old", "2|it's|old", "1|it's|NULL"], await RowsAsync(store, "select a, b, c from chats order by id"));
        Assert.Equal(["3"], await RowsAsync(store, "select count(distinct token) from chats"));
    }

    [EngineTheory]
    public async Task A_Guid_that_is_stored_as_digits_becomes_just_that_text(Engine engine)
    {
        const string Digits = "d41d8cd98f00b204e9800998ecf8427e";
        var (store, db) = await ChatsAsync(engine);
        var guid = ColumnType.Guid.StoredAs(StorageFormat.GuidDigits);
        await db.Schema.ChangeAsync(schema => schema.AddColumn("chats", "hash", guid, fill: new Guid(Digits)));

        await db.Schema.ChangeAsync(schema => schema.ChangeColumn("chats", "hash", guid, ColumnType.Text));

        Assert.Equal([Digits, Digits], await RowsAsync(store, "select hash from chats"));
    }

    [EngineTheory]
    public async Task A_required_column_needs_a_value_for_existing_rows(Engine engine)
    {
        var (_, db) = await ChatsAsync(engine);

        Assert.Contains("needs a fill or a default", await FailureAsync(db, schema => schema.AddColumn("chats", "owner", ColumnType.Int32)));
    }

    [EngineTheory]
    public async Task A_renamed_column_keeps_its_values_and_the_keys_that_refer_to_it(Engine engine)
    {
        var (store, db) = await ChatsAsync(engine);

        await db.Schema.ChangeAsync(schema => schema.RenameColumn("chats", "id", "odd \"name\""));

        Assert.Equal(["1", "2"], await RowsAsync(store, "select \"odd \"\"name\"\"\" from chats order by 1"));
        Assert.Equal(["odd \"name\""], (await DescribeAsync(db, "messages")).ForeignKeys.Single().TargetColumns);
    }

    [EngineTheory]
    public async Task A_dropped_column_takes_its_own_indexes_and_constraints_with_it(Engine engine)
    {
        var (store, db) = await ChatsAsync(engine);
        await db.Schema.ChangeAsync(schema =>
        {
            schema.AddIndex("chats", ["title"], where: "rank > 0");
            schema.AddIndex("chats", ["title"], name: "kept");
            schema.AddUnique("chats", ["title", "rank"]);
            schema.AddCheck("chats", "positive", "rank > 0");
            schema.AddCheck("chats", "named", "title <> 'rank'");
        });

        await db.Schema.ChangeAsync(schema => schema.DropColumn("chats", "rank", allowDataLoss: true));

        var table = await DescribeAsync(db, "chats");
        Assert.Equal(["kept", "named"], table.Indexes.Select(index => index.Name).Concat(table.Checks.Select(check => check.Name)));
        Assert.Equal(["1|first", "2|second"], await RowsAsync(store, "select * from chats order by id"));
    }

    [EngineTheory]
    public async Task A_dropped_column_named_like_a_keyword_takes_nothing_else_with_it(Engine engine)
    {
        var (store, db) = await ChatsAsync(engine);
        await store.ExecuteAsync("""
            create table notes (id integer, "desc" text, "end" integer, constraint kept check (case when id > 0 then true else false end), constraint gone check ("end" > 0));
            create unique index latest on notes (id desc);
            insert into notes values (1, 'a', 2);
            """);

        await db.Schema.ChangeAsync(schema =>
        {
            schema.DropColumn("notes", "desc", allowDataLoss: true);
            schema.DropColumn("notes", "end", allowDataLoss: true);
        });

        var table = await DescribeAsync(db, "notes");
        Assert.Equal(["latest", "kept"], table.Indexes.Select(index => index.Name).Concat(table.Checks.Select(check => check.Name)));
        Assert.Equal(["1"], await RowsAsync(store, "select * from notes"));
    }

    [EngineTheory]
    public async Task A_widened_column_keeps_its_collation(Engine engine)
    {
        var (store, db) = await ChatsAsync(engine);
        await store.ExecuteAsync(engine == Engine.Sqlite
            ? "create table notes (code varchar(5) not null collate nocase)"
            : "create collation nocase (provider = icu, locale = 'und-u-ks-level2', deterministic = false); create table notes (code varchar(5) collate nocase not null)");
        await store.ExecuteAsync("insert into notes values ('Ab')");

        await db.Schema.ChangeAsync(schema => schema.ChangeColumn("notes", "code", from: ColumnType.Varchar(5), to: ColumnType.Varchar(9)));

        Assert.Equal(["Ab"], await RowsAsync(store, "select code from notes where code = 'aB'"));
    }

    [EngineTheory]
    public async Task A_fill_works_in_a_table_with_a_deferred_foreign_key(Engine engine)
    {
        var (store, db) = await ChatsAsync(engine);
        await store.ExecuteAsync("create table notes (chat_id integer references chats deferrable initially deferred, rank integer); insert into notes values (1, null)");

        await db.Schema.ChangeAsync(schema => schema.ChangeColumn("notes", "rank", from: Rank, to: ColumnType.Int64, fill: 5, allowDataLoss: true));

        Assert.Equal(["1|5"], await RowsAsync(store, "select * from notes"));
    }

    [EngineTheory]
    public async Task A_column_that_a_view_or_a_foreign_key_needs_is_not_dropped(Engine engine)
    {
        var (store, db) = await ChatsAsync(engine);
        await store.ExecuteAsync("create view ranks as select rank from chats");

        await FailureAsync(db, schema => schema.DropColumn("chats", "rank", allowDataLoss: true));
        await FailureAsync(db, schema => schema.DropColumn("chats", "id", allowDataLoss: true));

        Assert.Equal(["1|first|70000", "2|second|NULL"], await RowsAsync(store, "select * from chats order by id"));
    }

    [EngineTheory]
    public async Task Every_step_that_can_lose_data_is_refused_before_anything_runs(Engine engine)
    {
        var (_, db) = await ChatsAsync(engine);
        Action<SchemaBuilder>[] losses =
        [
            schema => schema.DropTable("messages"),
            schema => schema.DropColumn("chats", "rank"),
            schema => schema.ChangeColumn("chats", "title", Title, ColumnType.Varchar(50)),
            schema => schema.ChangeColumn("chats", "title", Title, Title, convert: "upper(title)"),
            schema => schema.ChangeColumn("chats", "rank", Rank, ColumnType.Int32, fill: 0),
            schema => schema.ChangeColumn("chats", "rank", Rank, ColumnType.Int16.Nullable()),
            schema => schema.ChangeColumn("chats", "rank", Rank, ColumnType.Single.Nullable()),
            schema => schema.ChangeColumn("chats", "rank", ColumnType.Numeric(10, 2), ColumnType.Numeric(12, 1)),
            schema => schema.ChangeColumn("chats", "rank", ColumnType.Instant, ColumnType.Instant.StoredAs(StorageFormat.UnixSeconds)),
        ];

        foreach (var loss in losses)
        {
            Assert.Contains("allowDataLoss: true", await FailureAsync(db, (schema => schema.AddColumn("chats", "early", Rank)) + loss));
        }

        Assert.Empty(await db.Schema.CompareAsync());
    }

    [EngineTheory]
    public async Task A_value_that_does_not_fit_fails_the_change_instead_of_being_cut(Engine engine)
    {
        var (store, db) = await ChatsAsync(engine);

        Assert.Contains("\"title\" of \"chats\"", await FailureAsync(db, schema => schema.ChangeColumn("chats", "title", Title, ColumnType.Varchar(5), allowDataLoss: true)));
        await FailureAsync(db, schema => schema.ChangeColumn("chats", "title", Title, ColumnType.Int32, allowDataLoss: true));
        await FailureAsync(db, schema => schema.ChangeColumn("chats", "rank", Rank, ColumnType.Int16.Nullable(), allowDataLoss: true));
        await FailureAsync(db, schema => schema.ChangeColumn("chats", "rank", Rank, ColumnType.Numeric(4).Nullable(), allowDataLoss: true));
        await FailureAsync(db, schema => schema.ChangeColumn("chats", "rank", Rank, ColumnType.Varchar(4).Nullable(), allowDataLoss: true));
        Assert.Contains("needs a fill", await FailureAsync(db, schema => schema.ChangeColumn("chats", "rank", Rank, ColumnType.Int32, allowDataLoss: true)));
        Assert.Contains("no built-in way", await FailureAsync(db, schema => schema.ChangeColumn("chats", "rank", Rank, ColumnType.Guid, allowDataLoss: true)));

        Assert.Equal(["1|first|70000", "2|second|NULL"], await RowsAsync(store, "select * from chats order by id"));
    }

    [EngineTheory]
    public async Task Acknowledged_changes_convert_round_and_fill(Engine engine)
    {
        var (store, db) = await ChatsAsync(engine);

        await db.Schema.ChangeAsync(schema =>
        {
            schema.AddColumn("chats", "price", ColumnType.Decimal, fill: 2.345m);
            schema.ChangeColumn("chats", "price", ColumnType.Decimal, ColumnType.Numeric(5, 2), allowDataLoss: true);
            schema.ChangeColumn("chats", "rank", Rank, ColumnType.Text, fill: "none", allowDataLoss: true);
            schema.ChangeColumn("chats", "title", Title, ColumnType.Int32, convert: "length(title)", allowDataLoss: true);
        });

        Assert.Equal(["5|70000|2.35", "6|none|2.35"], await RowsAsync(store, "select title, rank, price from chats order by id"));
    }

    [EngineTheory]
    public async Task A_key_that_becomes_an_identity_goes_on_from_the_last_row(Engine engine)
    {
        var (store, db) = await ChatsAsync(engine);
        await db.Schema.ChangeAsync(schema => schema.ChangeColumn("messages", "id", ColumnType.Int32.Identity(), ColumnType.Int32));
        await store.ExecuteAsync("insert into messages (id, chat_id) values (40, 1)");

        await db.Schema.ChangeAsync(schema => schema.ChangeColumn("messages", "id", ColumnType.Int32, ColumnType.Int64.Identity()));

        Assert.Equal(41, (await db.Messages.CreateAsync(new() { ChatId = 1 })).Id);
    }

    [EngineTheory]
    public async Task A_widened_identity_can_pass_its_old_limit(Engine engine)
    {
        var (store, db) = await ChatsAsync(engine);

        await db.Schema.ChangeAsync(schema => schema.ChangeColumn("messages", "id", ColumnType.Int32.Identity(), ColumnType.Int64.Identity()));

        await store.ExecuteAsync(engine == Engine.Sqlite ? "update sqlite_sequence set seq = 3000000000" : "select setval('messages_id_seq', 3000000000)");
        Assert.Equal(["3000000001"], await RowsAsync(store, "insert into messages (chat_id) values (1) returning id"));
    }
}
