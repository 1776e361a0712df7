namespace OrmGen.Tests.Migrations;

public sealed class TableStepTests : SchemaTest
{
    [EngineTheory]
    public async Task A_created_table_is_listed_and_described(Engine engine)
    {
        var (_, db) = await ChatsAsync(engine);

        await db.Schema.ChangeAsync(schema =>
        {
            schema.CreateTable("pins", table => table
                .Column("position", ColumnType.Int32.Default(7))
                .Column("chat_id", ColumnType.Int32)
                .Column("price", ColumnType.Numeric(8, 2).Nullable())
                .PrimaryKey("chat_id", "position")
                .ForeignKey(["chat_id"], "chats", ["id"], onDelete: ReferentialAction.Cascade, deferrable: Deferrable.InitiallyDeferred));
            schema.AddIndex("pins", ["price", "position"], descending: ["position"], where: "price IS NOT NULL", name: "dear", decimals: ["price"]);
            schema.AddCheck("pins", "early", "chat_id < 100");
        });

        var pins = await DescribeAsync(db, "pins");
        Assert.Contains("pins", await db.Schema.ListTablesAsync());
        Assert.Null(await db.Schema.DescribeTableAsync("nothing"));
        Assert.Equal([("position", false, "7"), ("chat_id", false, null), ("price", true, null)], pins.Columns.Select(column => (column.Name, column.IsNullable, column.Default)));
        Assert.Equal(["chat_id", "position"], pins.PrimaryKey);
        var (index, key, check) = (pins.Indexes.Single(), pins.ForeignKeys.Single(), pins.Checks.Single());
        Assert.Equal(("dear", "price,position", "position", "price IS NOT NULL"), (index.Name, string.Join(',', index.Columns), index.Descending.Single(), index.Where));
        Assert.Equal(("pins_chat_id_fkey", "chats", ReferentialAction.Cascade, Deferrable.InitiallyDeferred), (key.Name, key.Target.Name, key.OnDelete, key.Deferrable));
        Assert.Equal(("early", "chat_id < 100"), (check.Name, check.Condition));
    }

    [EngineTheory]
    public async Task A_renamed_table_keeps_its_rows_its_references_and_its_ids(Engine engine)
    {
        var (store, db) = await ChatsAsync(engine, wholeDatabase: true);
        await store.ExecuteAsync("insert into chats (title) values ('gone'); delete from chats where id = 3");

        await db.Schema.ChangeAsync(schema =>
        {
            schema.RenameTable("chats", "Chats");
            schema.RenameTable("Chats", new("rooms", "archive"));
            schema.RenameTable(new("rooms", "archive"), "rooms");
            schema.CreateTable("chats", table => table.Column("id", ColumnType.Int32.Identity()));
        });

        await db.ExecuteAsync($"delete from rooms where id = 1");
        Assert.Equal(["3"], await RowsAsync(store, "select count(*) from messages"));
        Assert.Equal(["4"], await RowsAsync(store, "insert into rooms (title) values ('next') returning id"));
    }

    [EngineTheory]
    public async Task A_table_that_a_key_or_a_view_needs_is_not_dropped(Engine engine)
    {
        var (store, db) = await ChatsAsync(engine);
        await store.ExecuteAsync("create view bodies as select body from messages");

        await FailureAsync(db, schema => schema.DropTable("chats", allowDataLoss: true));
        await FailureAsync(db, schema => schema.DropTable("messages", allowDataLoss: true));
        await Assert.ThrowsAsync<MigrationException>(() => db.Schema.DropTablesAsync());

        Assert.Equal(["6"], await RowsAsync(store, "select count(*) from bodies"));
    }

    [EngineTheory]
    public async Task Dropping_the_models_tables_leaves_the_others(Engine engine)
    {
        var (store, db) = await ChatsAsync(engine);
        await store.ExecuteAsync("create table other (n integer); insert into other values (1)");

        await db.Schema.DropTablesAsync();
        await db.Schema.DropTablesAsync();

        Assert.Equal([SchemaDifferenceKind.Missing, SchemaDifferenceKind.Missing], (await db.Schema.CompareAsync()).Select(difference => difference.Kind));
        Assert.Equal(["1"], await RowsAsync(store, "select n from other"));
    }

    [EngineTheory]
    public async Task Constraints_hold_from_being_added_until_they_are_dropped(Engine engine)
    {
        var (store, db) = await ChatsAsync(engine);
        await db.Schema.ChangeAsync(schema =>
        {
            schema.AddUnique("chats", ["title"]);
            schema.AddCheck("chats", "positive", "rank > 0");
            schema.AddIndex("messages", ["body"], unique: true, where: "chat_id = 1", name: "first_chat");
        });

        await Assert.ThrowsAsync<UniqueConstraintException>(() => db.Chats.CreateAsync(new() { Title = "first" }));
        await Assert.ThrowsAsync<CheckConstraintException>(() => db.Chats.CreateAsync(new() { Title = "x", Rank = 0 }));
        await Assert.ThrowsAsync<UniqueConstraintException>(() => db.Messages.CreateAsync(new() { ChatId = 1, Body = "a" }));
        await db.Messages.CreateAsync(new() { ChatId = 2, Body = "a" });

        await db.Schema.ChangeAsync(schema =>
        {
            schema.DropIndex("chats", "chats_title_key");
            schema.DropConstraint("chats", "positive");
            schema.DropIndex("messages", "first_chat");
            schema.DropForeignKey("messages", ["chat_id"], "chats");
        });
        await db.Chats.CreateAsync(new() { Title = "first", Rank = 0 });
        await db.Messages.BulkCreateAsync([new() { ChatId = 1, Body = "a" }, new() { ChatId = 99 }]);
        Assert.Equal(["9"], await RowsAsync(store, "select count(*) from messages"));
    }

    [EngineTheory]
    public async Task A_step_that_the_rows_or_the_schema_do_not_allow_fails(Engine engine)
    {
        var (_, db) = await ChatsAsync(engine);
        Action<SchemaBuilder>[] steps =
        [
            schema => schema.AddUnique("messages", ["chat_id"]),
            schema => schema.AddCheck("chats", "small", "rank < 5"),
            schema => schema.AddForeignKey("chats", ["rank"], "messages", ["id"]),
            schema => schema.AddForeignKey("chats", ["id"], "messages", ["chat_id"]),
            schema => schema.AddPrimaryKey("chats", "title"),
            schema => schema.AddIndex("chats", ["nothing"]),
            schema => schema.DropIndex("chats", "nothing"),
            schema => schema.DropConstraint("chats", "nothing"),
            schema => schema.DropForeignKey("chats", ["rank"], "messages"),
            schema => schema.DropPrimaryKey("chats"),
            schema => schema.DropTable("nothing", allowDataLoss: true),
            schema => schema.ChangeColumn("chats", "nothing", ColumnType.Guid, ColumnType.Guid.StoredAs(StorageFormat.GuidBlob)),
            schema => schema.CreateTable("a", table => table.Column("b", ColumnType.Int32).ForeignKey(["b"], "nothing", ["id"])),
            schema => schema.CreateTable("a", table => table.Column("b", ColumnType.Int32.Default("x"))),
            schema => schema.CreateTable(new string('a', 64), table => table.Column("b", ColumnType.Int32)),
            schema => schema.AddIndex("chats", ["title"], concurrently: true),
            schema => schema.Sql("delete from messages; commit"),
        ];

        foreach (var step in steps)
        {
            await FailureAsync(db, step);
        }

        Assert.Empty(await db.Schema.CompareAsync());
        Assert.Equal(6, await db.Messages.CountAsync());
    }

    [EngineTheory]
    public async Task Sql_and_index_methods_can_be_for_one_engine(Engine engine)
    {
        var (store, db) = await ChatsAsync(engine);

        await db.Schema.ChangeAsync(schema =>
        {
            schema.Sql("update chats set title = 'Sqlite'; update chats set rank = 1", DatabaseEngine.Sqlite);
            schema.Sql("update chats set title = 'Postgres'; update chats set rank = 1", DatabaseEngine.Postgres);
            schema.AddColumn("chats", "tags", ColumnType.ArrayOf(ColumnType.Text).Default(new[] { "a" }));
            schema.AddIndex("chats", ["tags"], method: IndexMethod.Gin);
        });

        Assert.Equal([$"{engine}|1"], await RowsAsync(store, "select distinct title, rank from chats"));
        Assert.Equal(engine == Engine.Sqlite ? [] : ["gin"], (await DescribeAsync(db, "chats")).Indexes.Select(index => index.Method));
    }

    [EngineTheory]
    public async Task The_schema_is_not_changed_inside_a_transaction(Engine engine)
    {
        var (_, db) = await ChatsAsync(engine);

        await Assert.ThrowsAsync<TransactionStateException>(() => db.TransactionAsync(_ => db.Schema.DropTablesAsync()));

        Assert.Equal(6, await db.Messages.CountAsync());
    }

    [EngineTheory]
    public async Task A_comparison_names_each_difference(Engine engine)
    {
        var (_, db) = await ChatsAsync(engine);
        await db.Schema.ChangeAsync(schema =>
        {
            schema.RenameColumn("messages", "body", "text");
            schema.ChangeColumn("chats", "rank", ColumnType.Int32.Nullable(), ColumnType.Text, fill: "", allowDataLoss: true);
            schema.ChangeColumn("chats", "title", ColumnType.Text.Default("new"), ColumnType.Text.Default("other"));
            schema.AddIndex("chats", ["title"]);
            schema.DropForeignKey("messages", ["chat_id"], "chats");
        });

        var differences = await db.Schema.CompareAsync();

        Assert.Equal(
            ["Different chats title", "Different chats rank", "Different chats rank", "Extra chats chats_title_idx", "Missing messages body", "Extra messages text", "Missing messages messages_chat_id_fkey"],
            differences.Select(difference => $"{difference.Kind} {difference.Table} {difference.Name}"));
        Assert.Equal("Table \"messages\" has no column \"body\".", differences[4].ToString());
    }
}
