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

    public string ToText(List<SchemaStep> up, List<SchemaStep> down)
    {
        string[] header = ["using OrmGen;", "", $"namespace {Namespace};"];
        return string.Join('\n',
        [
            .. NeedsInnerUsing ? header.AsEnumerable().Reverse() : header,
            "",
            $"[Migration(typeof({Database}), {CSharp.Text(Name)})]",
            $"internal sealed class {Class} : Migration",
            "{",
            .. Method("Up", up),
            "",
            .. Method("Down", down),
            "}",
            "",
        ]);
    }

    private static IEnumerable<string> Method(string name, List<SchemaStep> steps) =>
    [
        $"    protected override void {name}(SchemaBuilder schema)",
        "    {",
        .. steps.SelectMany((step, i) => StepWriter.Lines(step).Select(line => $"        {line}").Prepend("").Skip(i > 0 && step is CreateTable ? 0 : 1)),
        "    }",
    ];
}
