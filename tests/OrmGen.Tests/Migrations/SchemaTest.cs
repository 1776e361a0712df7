using System.Globalization;

namespace OrmGen.Tests.Migrations;

/// <summary>Two chats with three messages each, made with the plain driver.</summary>
public abstract class SchemaTest : DatabaseTest
{
    /// <summary>Each row as its values between bars, so that both engines' integers and NULLs compare alike.</summary>
    protected static async Task<List<string>> RowsAsync(Store store, string sql) =>
        (await store.RowsAsync(sql)).ConvertAll(row => string.Join('|', row.Select(value => value is null ? "NULL" : Convert.ToString(value, CultureInfo.InvariantCulture))));

    protected static async Task<string> FailureAsync(Database db, Action<SchemaBuilder> change) => (await Assert.ThrowsAsync<MigrationException>(() => db.Schema.ChangeAsync(change))).Message;

    protected static async Task<TableDescription> DescribeAsync(Database db, TableName table) => Assert.IsType<TableDescription>(await db.Schema.DescribeTableAsync(table));

    protected async Task<(Store Store, ChatDb Db)> ChatsAsync(Engine engine, bool wholeDatabase = false)
    {
        var store = await CreateStoreAsync(engine, wholeDatabase);
        var key = engine == Engine.Sqlite ? "integer primary key autoincrement" : "serial primary key";
        await store.ExecuteAsync($"""
            create table chats (id {key}, title text not null default 'new', rank integer);
            create table messages (id {key}, chat_id integer not null references chats on delete cascade, body text);
            insert into chats (title, rank) values ('first', 70000), ('second', null);
            insert into messages (chat_id, body) values (1, 'a'), (1, 'b'), (1, 'c'), (2, 'd'), (2, 'e'), (2, 'f');
            """);
        return (store, store.Open<ChatDb>());
    }
}

[Database(typeof(Chat), typeof(Message))]
public sealed partial class ChatDb;

[Model(Naming = Naming.SnakeCase)]
public partial class Chat
{
    public int Id { get; set; }
    [Default("new")] public required string Title { get; set; }
    public int? Rank { get; set; }
    [HasMany(OnUpdate = ReferentialAction.NoAction)] public List<Message>? Messages { get; set; }
}

[Model(Naming = Naming.SnakeCase)]
public partial class Message
{
    public int Id { get; set; }
    public int ChatId { get; set; }
    public string? Body { get; set; }
}
