using OrmGen.Generator.Migrations;

namespace OrmGen.Tool.Adopting;

/// <summary>A snapshot's note of something that the adopted database had, and that the models do not say.</summary>
/// <param name="Table">The model's table that it is a part of, if it is.</param>
/// <param name="Name">Its name in that table; otherwise its kind and name.</param>
internal sealed record AdoptedObject(TableName? Table, string Name)
{
    /// <summary>The name that the models give it, if they declare it under another.</summary>
    public string? Declared { get; init; }

    public bool IsCheck { get; init; }

    public static AdoptedObject Parse(SnapshotLine line) =>
        new(line["table"] is { } table ? new TableName(table, line["schema"]) : default(TableName?), line["name"]!) { Declared = line["declared"], IsCheck = line.Has("check") };

    public SnapshotLine ToLine() =>
        new SnapshotLine(SnapshotLine.Adopted).With("schema", Table?.Schema).With("table", Table?.Name).With("name", Name).With("declared", Declared).Flag("check", IsCheck);
}
