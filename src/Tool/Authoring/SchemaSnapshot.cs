using System.Globalization;
using System.Text.RegularExpressions;
using OrmGen.Generator.Migrations;
using OrmGen.Tool.Adopting;

namespace OrmGen.Tool.Authoring;

/// <summary>The schema that the migrations lead to, and the migrations that were written to reach it.</summary>
internal sealed partial record SchemaSnapshot(TableSchema[] Tables, string[] Migrations)
{
    public static SchemaSnapshot Empty { get; } = new([], []);

    public AdoptedObject[] Adopted { get; init; } = [];

    /// <exception cref="FormatException">The text is not a snapshot of this version.</exception>
    public static SchemaSnapshot Parse(string text)
    {
        var lines = SnapshotLine.ParseAll(text).ToLookup(line => line.Kind is "migration" or SnapshotLine.Adopted ? line.Kind : "table");
        return new([.. lines["table"].GroupBy(line => line.Table).Select(Table)], [.. lines["migration"].Select(line => line["name"]!)])
        {
            Adopted = [.. lines[SnapshotLine.Adopted].Select(AdoptedObject.Parse)],
        };
    }

    /// <summary>The lines are sorted and hold no counters or positions, so two branches touch the same line only if they change the same thing.</summary>
    public string ToText()
    {
        IEnumerable<string>[] blocks =
        [
            ["# The schema that the migrations lead to. Written by dotnet ormgen: commit it with them.", SnapshotLine.Header + SnapshotLine.Version],
            Sorted(Migrations.Select(name => new SnapshotLine("migration").With("name", name))),
            .. Tables.OrderBy(table => table.FullName.ToString(), StringComparer.Ordinal).Select(Lines),
            Sorted(Adopted.Select(note => note.ToLine())),
        ];
        return string.Join("\n\n", blocks.Where(block => block.Any()).Select(block => string.Join('\n', block))) + "\n";
    }

    private static IEnumerable<string> Sorted(IEnumerable<SnapshotLine> lines) => lines.Select(line => line.ToString()).Order(StringComparer.Ordinal);

    private static IEnumerable<string> Lines(TableSchema table)
    {
        SnapshotLine Start(string kind, string? name) => new SnapshotLine(kind).With("schema", table.Schema).With("table", table.Name).With("name", name);
        return
        [
            Start("table", null).With("key", table.Key).ToString(),
            .. Sorted(table.Columns.Select(column => Describe(column, Start("column", column.Name)))),
            .. Sorted(table.Columns.SelectMany(column => column.Members.Select(member => Start("member", null).With("column", column.Name).With("name", member.Name).With("number", member.Number)))),
            .. Sorted(table.Indexes.Select(index => Start("index", index.Name)
                .With("sql", index.Sql).With("on", index.Columns.Select(part => part.Column)).With("descending", index.Columns.Where(part => part.Descending).Select(part => part.Column))
                .Flag("unique", index.IsUnique).With("where", index.Where).With("method", Unless(index.Method, IndexMethod.BTree)).Flag("implied", index.IsImplied))),
            .. Sorted(table.Checks.Select(check => Start("check", check.Name).With("condition", check.Condition))),
            .. Sorted(table.ForeignKeys.Select(key => Start("foreign-key", key.Name)
                .With("on", key.Columns).With("target-schema", key.TargetSchema).With("target", key.TargetTable).With("to", key.TargetColumns)
                .With("delete", key.OnDelete.ToString()).With("update", key.OnUpdate.ToString()).With("deferrable", Unless(key.Deferrable, Deferrable.No)))),
        ];
    }

    private static SnapshotLine Describe(ColumnSchema column, SnapshotLine line)
    {
        line.With("type", ColumnTypeNames.Of(column.Storage)).With("type-name", column.TypeName).With("format", Unless(Conversions.FormatOf(column.Storage), StorageFormat.Default))
            .Flag("null", column.Storage.IsNullable).Flag("identity", column.IsIdentity).Flag("needs-fill", column.HasNoEmptyValue)
            .With("default-sql", column.Default?.Sql).With("default-function", column.Default?.Function?.ToString());
        return column.Default?.Value switch
        {
            null => line,
            object?[] items => items.Aggregate(line.Flag("default-items"), (rest, item) => item is null ? rest.Flag("item") : rest.With("item", StoredConstants.ToText(item))),
            var value => line.With("default", StoredConstants.ToText(value)),
        };
    }

    private static string? Unless<T>(T value, T usual)
        where T : struct, Enum => value.Equals(usual) ? null : value.ToString();

    private static TableSchema Table(IGrouping<(string? Schema, string Name), SnapshotLine> lines)
    {
        T[] All<T>(string kind, Func<SnapshotLine, T> read) => [.. lines.Where(line => line.Kind == kind).Select(line => Guarded(line, read))];
        var members = lines.Where(line => line.Kind == "member").ToLookup(line => line["column"], line => (line["name"]!, line["number"]));
        var (columns, indexes, foreignKeys) = (All("column", line => Column(line) with { Members = [.. members[line["name"]]] }), All("index", Index), All("foreign-key", ForeignKey));
        var key = All("table", line => line.All("key")).FirstOrDefault();
        if (key is null || key.Concat(indexes.SelectMany(index => index.Columns.Select(part => part.Column))).Concat(foreignKeys.SelectMany(foreignKey => foreignKey.Columns))
            .Except(columns.Select(column => column.Name)).Any())
        {
            throw new FormatException($"The lines of table \"{lines.Key.Name}\" refer to a table or column that has no line, as after a merge. Make them agree with the migrations");
        }

        return new(lines.Key.Schema, lines.Key.Name, [.. columns.OrderBy(column => !key.Contains(column.Name))], key, indexes, foreignKeys)
        {
            Checks = All("check", line => new CheckSchema(line["name"]!, line["condition"]!)),
        };
    }

    private static T Guarded<T>(SnapshotLine line, Func<SnapshotLine, T> read)
    {
        try
        {
            return read(line);
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException or OverflowException)
        {
            throw new FormatException($"Line {line.Number} has a value that is not valid there. Restore the file from version control", error);
        }
    }

    private static ColumnSchema Column(SnapshotLine line)
    {
        var storage = Type(line["type"]!, Member<StorageFormat>(line["format"])) with { IsNullable = line.Has("null") };
        var constant = line.Has("default-items") ? line.All("item") : line.Has("default-function") ? Member<DatabaseDefault>(line["default-function"]) : (object?)line["default"];
        return new(line["name"]!, storage)
        {
            IsIdentity = line.Has("identity"),
            HasNoEmptyValue = line.Has("needs-fill"),
            TypeName = line["type-name"],
            Default = constant is not null ? StoredConstants.ToDefault(constant, storage, "default") : line["default-sql"] is { } sql ? new(DeclaredSql.WithLineFeeds(sql), null, null) : null,
        };
    }

    private static IndexSchema Index(SnapshotLine line) => new(
        line["name"]!, Array.ConvertAll(line.All("on"), name => (name, line.All("descending").Contains(name))), line.Has("unique"), DeclaredSql.WithLineFeeds(line["where"]), Member<IndexMethod>(line["method"]))
    {
        IsImplied = line.Has("implied"),
        Sql = line["sql"],
    };

    private static ForeignKeySchema ForeignKey(SnapshotLine line) => new(
        line["name"]!, line.All("on"), line["target-schema"], line["target"]!, line.All("to"),
        Member<ReferentialAction>(line["delete"]), Member<ReferentialAction>(line["update"]), Member<Deferrable>(line["deferrable"]));

    private static T Member<T>(string? name)
        where T : struct, Enum => name is null ? default : Enum.Parse<T>(name);

    /// <summary>Finds the type that has this name, so that the names are spelled in one place only.</summary>
    private static Storage Type(string name, StorageFormat format)
    {
        if (name.EndsWith("[]", StringComparison.Ordinal))
        {
            return new(ValueKind.Array) { Element = Type(name[..^2], format) };
        }

        var numbers = Number().Matches(name).Select(match => int.Parse(match.Value, CultureInfo.InvariantCulture)).Append(0).Append(0).ToArray();
        Storage[] candidates =
        [
            .. Enum.GetValues<ValueKind>().Except([ValueKind.Array, ValueKind.Range]).Select(kind => new Storage(kind)),
            .. ((ValueKind[])[ValueKind.Int32, ValueKind.Int64, ValueKind.Decimal, ValueKind.Date, ValueKind.Instant]).Select(bound => new Storage(ValueKind.Range) { Element = new(bound) }),
            new(ValueKind.Text) { MaxLength = numbers[0] },
            new(ValueKind.Decimal) { Precision = numbers[0], Scale = numbers[1] },
        ];
        return candidates.First(candidate => ColumnTypeNames.Of(candidate) == name) with { Format = format };
    }

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Number();
}
