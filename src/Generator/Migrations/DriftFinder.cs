using OrmGen.Generator.Parsing;
using OrmGen.Internal;

namespace OrmGen.Generator.Migrations;

/// <summary>
/// Compares what the models declare with a snapshot. It leaves out what only the runtime works out, such as default names
/// and the rules of a foreign key that declares none; <c>dotnet ormgen check</c> compares those too.
/// </summary>
internal sealed class DriftFinder
{
    private readonly INamedTypeSymbol _database;
    private readonly Catalog _catalog;
    private readonly List<(INamedTypeSymbol, Diagnostic)> _found = [];

    private DriftFinder(INamedTypeSymbol database, Catalog catalog) => (_database, _catalog) = (database, catalog);

    public static List<(INamedTypeSymbol Owner, Diagnostic Diagnostic)> Find(INamedTypeSymbol database, AdditionalText file, Catalog catalog)
    {
        List<SnapshotLine> lines;
        try
        {
            lines = SnapshotLine.ParseAll(file.GetText()?.ToString() ?? "");
        }
        catch (FormatException error)
        {
            var problems = new Problems(database);
            problems.Add(Rules.UnreadableSnapshot, database, database.Name, Path.GetFileName(file.Path), error.Message);
            return [(database, problems.Found[0])];
        }

        var finder = new DriftFinder(database, catalog);
        finder.Compare(lines.Where(line => line.Kind is not ("migration" or SnapshotLine.Adopted)).ToLookup(line => line.Table));
        return finder._found;
    }

    private static (string?, string) NameOf(ParsedTable table) => (table.Names.Schema, table.Names.Table);

    private static bool IsSameSql(string? stored, string? declared) => DeclaredSql.WithLineFeeds(stored) == DeclaredSql.WithLineFeeds(declared);

    private static string[] Stored(ParsedTable table, IEnumerable<string> properties) => [.. properties.Select(property => table.Column(property)?.Spec.Name ?? property)];

    private void Compare(ILookup<(string? Schema, string Name), SnapshotLine> snapshot)
    {
        var all = DatabaseParser.TablesOf(_database, _catalog, new(_database));
        var associations = all.ToDictionary(table => table, table => AssociationParser.ParseAll(table, _catalog, new(table.Symbol)));
        var tables = all.FindAll(table => !table.IsView);
        var references = associations.SelectMany(entry => entry.Value.SelectMany(association => DeclaredReference.Of(entry.Key, association, tables))).ToLookup(reference => reference.Holder);
        foreach (var table in tables)
        {
            var lines = snapshot[NameOf(table)].ToLookup(line => line.Kind);
            if (lines["table"].FirstOrDefault() is not { } head)
            {
                Report(table, null, $"the migrations create no table \"{table.Names.Table}\"");
            }

            // A model with errors of its own would only get noise from here.
            else if (table.Rejected.Count == 0)
            {
                CompareColumns(table, head, [.. lines["column"]], lines["member"].ToLookup(line => line["column"]), associations[table]);
                CompareIndexes(table, [.. lines["index"].Where(line => !line.Has("implied"))]);
                CompareChecks(table, [.. lines["check"]]);
                CompareForeignKeys(table, references[table], [.. lines["foreign-key"]]);
            }
        }

        foreach (var (_, name) in snapshot.Select(group => group.Key).Except(tables.Select(NameOf)))
        {
            Add(_database, _database, _database.Name, $"no model maps table \"{name}\" any more");
        }
    }

    private void CompareColumns(ParsedTable table, SnapshotLine head, List<SnapshotLine> lines, ILookup<string?, SnapshotLine> members, List<AssociationSpec> associations)
    {
        foreach (var column in table.Columns.Where(column => !SystemVersion.Is(column.Spec)))
        {
            var line = lines.Find(line => line["name"] == column.Spec.Name);
            lines.Remove(line!);
            var isForeign = associations.Exists(association => association.Kind == AssociationKind.BelongsTo && association.OwnerProperties.Contains(column.Spec.Property));
            var change = line is null ? $"the migrations create no column \"{column.Spec.Name}\""
                : Array.IndexOf(table.Key, column.Spec.Property) != Array.IndexOf(head.All("key"), column.Spec.Name) ? "its part in the primary key has changed"
                : ColumnDrift.Describe(column, line, isForeign) ?? ColumnDrift.DescribeEnum(column, members[column.Spec.Name]);
            if (change is not null)
            {
                Report(table, column.Spec.Property, change);
            }
        }

        lines.ForEach(line => Report(table, null, $"no property maps column \"{line["name"]}\" any more"));
    }

    private void CompareIndexes(ParsedTable table, List<SnapshotLine> lines)
    {
        List<string> changed = [];
        foreach (var index in table.Indexes)
        {
            var columns = Stored(table, index.Properties);
            var line = lines.Find(line => line.All("on").SequenceEqual(columns) && line.Has("unique") == index.IsUnique && line["method"] == index.Method
                && IsSameSql(line["where"], index.Where) && IsSameSql(line["sql"], index.Sql)
                && new HashSet<string>(line.All("descending")).SetEquals(Stored(table, index.Descending)) && (index.Name is null || index.Name == line["name"]));
            if (!lines.Remove(line!))
            {
                var terms = index.Sql ?? string.Join(", ", columns);
                changed.Add(terms);
                lines.RemoveAll(other => index.Sql is not null && other["name"] == index.Name);
                Report(table, index.Properties.Count > 0 ? index.Properties[0] : null, $"its {(index.IsUnique ? "unique key" : "index")} on ({terms}) is new or different");
            }
        }

        foreach (var line in lines.Where(line => !changed.Contains(line["sql"] ?? string.Join(", ", line.All("on")))))
        {
            ReportOnColumn(table, line["on"], $"index \"{line["name"]}\" is no longer declared");
        }
    }

    private void CompareChecks(ParsedTable table, List<SnapshotLine> lines)
    {
        foreach (var check in table.Checks)
        {
            var line = lines.Find(line => line["name"] == check.Name);
            lines.Remove(line!);
            if (!IsSameSql(line?["condition"], check.Condition))
            {
                Report(table, null, $"its check \"{check.Name}\" is new or different");
            }
        }

        lines.ForEach(line => Report(table, null, $"check \"{line["name"]}\" is no longer declared"));
    }

    private void CompareForeignKeys(ParsedTable table, IEnumerable<DeclaredReference> references, List<SnapshotLine> lines)
    {
        foreach (var sides in references.GroupBy(reference => (reference.Properties, reference.Target)).Where(sides => sides.Any(side => side.Association.Constraint)))
        {
            var (properties, target) = sides.Key;
            var line = lines.Find(line => line.All("on").SequenceEqual(Stored(table, properties)) && (line["target-schema"], line["target"]!) == NameOf(target));
            lines.Remove(line!);

            // Where the sides disagree on having a constraint, the runtime decides.
            var agrees = line is null ? sides.Any(side => !side.Association.Constraint) : line.All("to").SequenceEqual(Stored(target, sides.First().Referenced))
                && sides.All(side => Agrees(side.Association.OnDelete, line["delete"]) && Agrees(side.Association.OnUpdate, line["update"]))
                && (line["deferrable"] is { } timing ? sides.Any(side => side.Association.Deferrable == timing) : sides.All(side => side.Association.Deferrable is null or "No"));
            if (!agrees)
            {
                Report(table, properties[0], $"its foreign key to \"{target.Names.Table}\" is new or different");
            }
        }

        lines.ForEach(line => ReportOnColumn(table, line["on"], $"its foreign key to \"{line["target"]}\" is no longer declared"));

        static bool Agrees(string? declared, string? stored) => declared is null or "Default" || declared == stored;
    }

    /// <summary>A column that is gone has been reported already.</summary>
    private void ReportOnColumn(ParsedTable table, string? name, string change)
    {
        var column = table.Columns.Find(column => column.Spec.Name == name);
        if (column is not null || name is null)
        {
            Report(table, column?.Spec.Property, change);
        }
    }

    /// <summary>Reports on the property, or on the nearest thing that is in this project.</summary>
    private void Report(ParsedTable table, string? property, string change)
    {
        var owner = _catalog.IsLocal(table.Symbol) ? table.Symbol : _database;
        var member = property is null ? null : table.Column(property)?.Property.Symbol;
        Add(owner, member is not null && _catalog.IsLocal(member) ? member : owner, property is null ? table.Name : $"{table.Name}.{property}", change);
    }

    private void Add(INamedTypeSymbol owner, ISymbol at, string subject, string change)
    {
        var problems = new Problems(owner);
        problems.Add(Rules.ModelDrift, at, subject, change);
        _found.Add((owner, problems.Found[0]));
    }

    /// <summary>A foreign key as one association sees it.</summary>
    private sealed record DeclaredReference(ParsedTable Holder, EquatableArray<string> Properties, ParsedTable Target, EquatableArray<string> Referenced, AssociationSpec Association)
    {
        public static IEnumerable<DeclaredReference> Of(ParsedTable owner, AssociationSpec association, List<ParsedTable> tables)
        {
            IEnumerable<DeclaredReference> Between(ModelRef? holder, EquatableArray<string> properties, ModelRef target, EquatableArray<string> referenced) =>
                tables.Find(table => table.Reference == holder) is { } from && tables.Find(table => table.Reference == target) is { } to ? [new(from, properties, to, referenced, association)] : [];

            return association.Kind switch
            {
                AssociationKind.BelongsTo => Between(owner.Reference, association.OwnerProperties, association.Target, association.TargetProperties),
                AssociationKind.BelongsToMany => Between(association.Through, association.ThroughOwnerProperties, owner.Reference, association.OwnerProperties)
                    .Concat(Between(association.Through, association.ThroughTargetProperties, association.Target, association.TargetProperties)),
                _ => Between(association.Target, association.TargetProperties, owner.Reference, association.OwnerProperties),
            };
        }
    }
}
