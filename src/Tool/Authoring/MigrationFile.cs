namespace OrmGen.Tool.Authoring;

/// <summary>The source of one migration.</summary>
/// <param name="Namespace">Its namespace.</param>
/// <param name="Class">Its class.</param>
/// <param name="Name">What the history records.</param>
/// <param name="Database">The database class, as C# in that namespace names it.</param>
internal sealed record MigrationFile(string Namespace, string Class, string Name, string Database)
{
    /// <summary>The runtime's types that a migration names.</summary>
    public static readonly string[] UsedNames =
    [
        nameof(Migration), nameof(MigrationAttribute), nameof(SchemaBuilder), nameof(ColumnType), nameof(ReferentialAction), nameof(Deferrable), nameof(IndexMethod), nameof(StorageFormat), nameof(DatabaseDefault),
        nameof(DatabaseEngine),
    ];

    /// <summary>Whether the application has a type of one of those names, which would hide ours from a using outside the namespace.</summary>
    public bool NeedsInnerUsing { get; init; }

    public static IEnumerable<string> Method(string declaration, IEnumerable<string> body) => [$"{declaration}(SchemaBuilder schema)", "{", .. Indented(body), "}"];

    public static IEnumerable<string> Lines(List<SchemaStep> steps) => steps.SelectMany((step, i) => StepWriter.Lines(step).Prepend("").Skip(i > 0 && step is CreateTable ? 0 : 1));

    public string ToText(List<SchemaStep> up, List<SchemaStep> down) => ToText([.. Method("protected override void Up", Lines(up)), "", .. Method("protected override void Down", Lines(down))]);

    public string ToText(List<string> members)
    {
        string[] header = ["using OrmGen;", "", $"namespace {Namespace};"];
        return string.Join('\n',
        [
            .. NeedsInnerUsing ? header.AsEnumerable().Reverse() : header,
            "",
            $"[Migration(typeof({Database}), {CSharp.Text(Name)})]",
            $"internal sealed class {Class} : Migration",
            "{",
            .. Indented(members),
            "}",
            "",
        ]);
    }

    private static IEnumerable<string> Indented(IEnumerable<string> lines) => lines.Select(line => line.Length == 0 ? "" : $"    {line}");
}
