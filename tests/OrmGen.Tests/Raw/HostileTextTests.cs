using System.Text;
using System.Text.Json.Nodes;

namespace OrmGen.Tests.Raw;

public sealed class HostileTextTests : DatabaseTest
{
    private const string Bystander = "bystander";

    private static readonly string[] Pieces =
    [
        "'", "''", "\"", "`", "\\", "\\'", "--", "/*", "*/", ";", "$1", "$$", "?", "?1", "@p0", ":name", "{0}", "{", "}", "[0]", "(", ")", ",", ".", "$", "%", "_", "*",
        " ", "\n", "\r", "\t", "\\N", "\\.", "\\u0000", "NULL", "null", "1", "é", "😀", "\u2028", "\uFEFF", "\uFFFD", "\u0001", "' OR '1'='1", "'); delete from memos; --",
    ];

    private static readonly string[] Unstorable = ["\0", "\uD83D", "\uDE00", "\uDE00\uD83D"];

    /// <summary>Each stores the text in the second memo, whose columns all hold it afterwards.</summary>
    private static readonly Dictionary<string, Func<MemoDb, string, Task>> Writes = new()
    {
        ["create"] = (db, text) => ReplaceAsync(db, () => db.Memos.CreateAsync(Holding(text))),
        ["bulk create"] = (db, text) => ReplaceAsync(db, async () =>
        {
            await db.Memos.BulkCreateAsync([Holding(text), .. Enumerable.Range(3, 25).Select(id => new Memo { Id = id, Body = $"filler {id}" })]);
            await db.Memos.Where(m => m.Id > 2).DeleteAsync();
        }),
        ["update"] = (db, text) => db.Memos.UpdateAsync(Holding(text)),
        ["upsert"] = (db, text) => db.Memos.UpsertAsync(Holding(text)),
        ["set"] = (db, text) => db.Memos.Where(m => m.Id == 2).Set(m => m.Body, text).Set(m => m.Code, new MemoCode(text)).Set(m => m.Words, new[] { text })
            .Set(m => m.Extras, Document(text)).Set(m => m.Header, new MemoHeader(text)).UpdateAsync(),
    };

    /// <summary>Each puts the text in one position of one column.</summary>
    private static readonly Dictionary<string, Func<Memo, string, object>> Columns = new()
    {
        ["converted"] = (memo, text) => memo.Code = new(text),
        ["array item"] = (memo, text) => memo.Words = [text],
        ["JSON key"] = (memo, text) => memo.Extras = new JsonObject { [text] = 1 },
        ["JSON value"] = (memo, text) => memo.Extras = new JsonArray(text),
        ["typed JSON"] = (memo, text) => memo.Header = new(text),
    };

    /// <summary>Each matches the second memo and not the first.</summary>
    private static readonly Dictionary<string, Func<MemoColumns, string, Expr<bool>>> Filters = new()
    {
        ["equal"] = (m, text) => m.Body == text,
        ["between"] = (m, text) => m.Body.Between(text, text),
        ["in"] = (m, text) => m.Body.In([text, "other"]),
        ["not in"] = (m, text) => !m.Body.NotIn([text]),
        ["converted"] = (m, text) => m.Code == new MemoCode(text),
        ["contains"] = (m, text) => m.Body.Contains(text),
        ["starts with"] = (m, text) => m.Body.StartsWith(text, ignoreCase: true),
        ["ends with"] = (m, text) => m.Body.EndsWith(text),
        ["like"] = (m, text) => m.Body.Like(Escaped(text)),
        ["like any"] = (m, text) => m.Body.ILikeAny([Escaped(text)]),
        ["concatenation"] = (m, text) => m.Body + text == text + text,
        ["coalesce"] = (m, text) => Sql.Coalesce(Sql.Value<string?>(null), text) == m.Body,
        ["case"] = (m, text) => Sql.Case(m.Id > 0, text, "other") == m.Body,
        ["function"] = (m, text) => Sql.Fn<string>("coalesce", text, "other") == m.Body,
        ["fragment"] = (m, text) => Sql.Raw<bool>($"{m.Body} = {text}"),
        ["array item"] = (m, text) => m.Words.Contains(text),
        ["array"] = (m, text) => m.Words == new[] { text },
        ["array overlap"] = (m, text) => m.Words.Overlaps([text]),
        ["JSON key"] = (m, text) => m.Extras[text].AsText() == m.Body,
        ["JSON has key"] = (m, text) => m.Extras.HasKey(text),
        ["JSON document"] = (m, text) => m.Extras.Contains(Document(text)),
        ["typed JSON"] = (m, text) => m.Header.Subject == text,
    };

    /// <summary>Each gives back exactly the text.</summary>
    private static readonly Dictionary<string, Func<MemoDb, string, Task<List<string>>>> Echoes = new()
    {
        ["selected value"] = (db, text) => db.Memos.Limit(1).Select(_ => Sql.Value(text)).FindAllAsync(),
        ["order"] = (db, text) => db.Memos.OrderByDescending(m => m.Body == text).Limit(1).Select(m => m.Body).FindAllAsync(),
        ["having"] = (db, text) => db.Memos.GroupBy(m => m.Body).Having(m => m.Body == text).Select(m => m.Body).FindAllAsync(),
        ["subquery"] = (db, text) => db.Memos.Where(m => m.Id.In(db.Memos.Where(n => n.Body == text).Select(n => n.Id))).Select(m => m.Body).FindAllAsync(),
        ["finder"] = async (db, text) => [(await db.Memos.FindByBodyAsync(text))!.Body],
        ["hole"] = (db, text) => db.QueryAsync<string>($"select {text}"),
        ["boxed hole"] = (db, text) => db.QueryAsync<string>($"select {(object)text}"),
        ["list hole"] = (db, text) => db.QueryAsync<string>($"select body from memos where body in {new[] { text }}"),
        ["streamed hole"] = (db, text) => db.StreamAsync<string>($"select {text}").ToListAsync().AsTask(),
        ["hole in a write"] = (db, text) => db.QueryAsync<string>($"update memos set body = {text} where id = 2 returning body"),
        ["identifier"] = (db, text) => db.QueryAsync<string>($"select t.{Sql.Identifier(text)} from (select body as {Sql.Identifier(text)} from memos where id = 2) as t"),
    };

    [EngineTheory]
    public async Task Hostile_text_stays_data_in_every_position(Engine engine)
    {
        var db = await SeedAsync(engine);
        var random = new Random(5);

        foreach (var (index, text) in Pieces.Concat(Enumerable.Range(0, 40).Select(_ => Draw(random))).Index())
        {
            var (write, run) = Writes.ElementAt(index % Writes.Count);
            await run(db, text);
            var memo = (await db.Memos.FindByIdAsync(2))!;
            Assert.Equal((write, text, text, text, text, text), (write, memo.Body, memo.Code?.Text, memo.Words?.Single(), (string?)memo.Extras?[text], memo.Header?.Subject));
            foreach (var (position, filter) in Filters)
            {
                Assert.Equal((position, text, "2"), (position, text, string.Join(' ', await db.Memos.Where(m => filter(m, text)).Select(m => m.Id).FindAllAsync())));
            }

            foreach (var (position, echo) in Echoes)
            {
                Assert.Equal((position, text), (position, string.Join('|', await echo(db, text))));
            }
        }

        Assert.Equal([Bystander], await db.Memos.Where(m => m.Id != 2).Select(m => m.Body).FindAllAsync());
    }

    [EngineTheory]
    public async Task NUL_and_lone_surrogates_are_refused_in_every_position(Engine engine)
    {
        var db = await SeedAsync(engine);
        var random = new Random(5);
        List<(string Position, Func<string, Task> Run)> uses =
        [
            .. Writes.Select(write => Use(write.Key, text => write.Value(db, text))),
            .. Echoes.Select(echo => Use(echo.Key, text => echo.Value(db, text))),
            .. Filters.Select(filter => Use(filter.Key, text => db.Memos.Where(m => filter.Value(m, text)).DeleteAsync())),
            .. Columns.Select(column => Use($"{column.Key} column", text =>
            {
                var memo = new Memo { Body = "new" };
                column.Value(memo, text);
                return db.Memos.CreateAsync(memo);
            })),
        ];

        foreach (var text in Unstorable.SelectMany(bad => new[] { bad, Draw(random) + bad, bad + Draw(random), Draw(random) + bad + Draw(random) }))
        {
            foreach (var (position, run) in uses)
            {
                var error = await Record.ExceptionAsync(() => run(text));
                Assert.True(error is InvalidValueException, $"{position}, {Convert.ToHexString(Encoding.Unicode.GetBytes(text))}: {error?.ToString() ?? "accepted"}");
            }
        }

        Assert.Equal([Bystander, "first"], await db.Memos.OrderBy(m => m.Id).Select(m => m.Body).FindAllAsync());
    }

    private static (string, Func<string, Task>) Use(string position, Func<string, Task> run) => (position, run);

    // Short enough to be an identifier too.
    private static string Draw(Random random) => string.Concat(random.GetItems(Pieces, random.Next(2, 6))) is var text && Encoding.UTF8.GetByteCount(text) <= 63 ? text : Draw(random);

    private static string Escaped(string text) => text.Replace("\\", "\\\\").Replace("%", "\\%").Replace("_", "\\_");

    private static JsonObject Document(string text) => new() { [text] = text };

    private static Memo Holding(string text) => new() { Id = 2, Body = text, Code = new(text), Words = [text], Extras = Document(text), Header = new(text) };

    private static Task ReplaceAsync(MemoDb db, Func<Task> create) => db.TransactionAsync(async _ =>
    {
        await db.Memos.Where(m => m.Id == 2).DeleteAsync();
        await create();
    });

    private async Task<MemoDb> SeedAsync(Engine engine)
    {
        var db = await CreateAsync<MemoDb>(engine);
        var bystander = Holding(Bystander);
        bystander.Id = 1;
        await db.Memos.BulkCreateAsync([bystander, Holding("first")]);
        return db;
    }
}
