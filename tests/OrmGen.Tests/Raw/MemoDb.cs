using System.Text.Json.Nodes;

namespace OrmGen.Tests.Raw;

[Database(typeof(Memo))]
public sealed partial class MemoDb;

[Model(Naming = Naming.SnakeCase)]
public partial class Memo
{
    public int Id { get; set; }
    [Unique] public required string Body { get; set; }
    public int? PageCount { get; set; }
    public MemoCode? Code { get; set; }
    public string[]? Words { get; set; }
    public JsonNode? Extras { get; set; }
    [Json] public MemoHeader? Header { get; set; }
}

public sealed record MemoHeader(string Subject);

[Projection]
public partial record MemoLength(string Body, int? PageCount);

[Converter(typeof(MemoCodeConverter))]
public readonly record struct MemoCode(string Text);

public sealed class MemoCodeConverter : IValueConverter<MemoCode, string>
{
    public string ToStored(MemoCode value) => value.Text;

    public MemoCode FromStored(string stored) => new(stored);
}
