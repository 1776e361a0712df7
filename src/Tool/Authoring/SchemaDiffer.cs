namespace OrmGen.Tool.Authoring;

/// <summary>Works out the steps from one schema to another, in an order that both engines accept.</summary>
internal sealed class SchemaDiffer
{
    private readonly Renames _renames;
    private readonly List<TableSchema> _dropped;
    private readonly List<TableSchema> _created;
    private readonly List<TableDiffer> _kept = [];
    private readonly List<SchemaStep> _newNames = [];

    private SchemaDiffer(TableSchema[] from, TableSchema[] to, Renames renames)
    {
        _renames = renames;
        foreach (var table in to)
        {
            foreach (var old in from.Where(old => renames.Of(old.FullName) == table.FullName))
            {
                var objects = new KeptObjects(new(old, renames.Apply(old), table));
                _kept.Add(objects.Apply());
                _newNames.AddRange(objects.Steps);
            }
        }

        _dropped = TargetsFirst([.. from.Except(_kept.Select(table => table.Original))]);
        _dropped.Reverse();
        _created = TargetsFirst([.. to.Except(_kept.Select(table => table.To))]);
    }

    public static List<SchemaStep> Steps(TableSchema[] from, TableSchema[] to, Renames renames) => new SchemaDiffer(from, to, renames).Steps();

    public static bool AreSame(ForeignKeySchema left, ForeignKeySchema right) => left.Columns.SequenceEqual(right.Columns) && left.TargetColumns.SequenceEqual(right.TargetColumns)
        && left == right with { Columns = left.Columns, TargetColumns = left.TargetColumns };

    private static List<TableSchema> TargetsFirst(List<TableSchema> tables)
    {
        var (ordered, seen) = (new List<TableSchema>(), new HashSet<TableName>());
        tables.ForEach(Visit);
        return ordered;

        void Visit(TableSchema table)
        {
            if (seen.Add(table.FullName))
            {
                tables.FindAll(other => Array.Exists(table.ForeignKeys, key => key.Target == other.FullName)).ForEach(Visit);
                ordered.Add(table);
            }
        }
    }

    private static DropForeignKey Drop(TableSchema table, ForeignKeySchema key) => new(table.FullName, key.Columns, key.Target);

    private List<SchemaStep> Steps()
    {
        // What is in the way goes first, under its old names.
        List<SchemaStep> steps =
        [
            .. _kept.SelectMany(table => table.Original.ForeignKeys.Where((_, i) => !Survives(table, table.From.ForeignKeys[i])).Select(key => Drop(table.Original, key))),
            .. _dropped.SelectMany((table, i) => table.ForeignKeys.Where(key => _dropped.Take(i).Any(earlier => earlier.FullName == key.Target)).Select(key => Drop(table, key))),
            .. _dropped.Select(table => new DropTables([table.FullName], IfExists: false)),
            .. _newNames,
            .. _kept.SelectMany(table => table.DropChecks().Concat(table.DropIndexes())),
            .. _renames.Columns,
            .. _renames.Tables,
            .. _kept.SelectMany(table => table.ChangeColumns().Concat(table.AddIndexes()).Concat(table.AddChecks())),
        ];

        var ready = _kept.Select(table => table.To.FullName).ToHashSet();
        List<SchemaStep> last = [.. _kept.SelectMany(table => table.To.ForeignKeys.Where(key => !Survives(table, key)).Select(key => new AddForeignKey(table.To.FullName, key)))];
        foreach (var table in _created)
        {
            var inline = Array.FindAll(table.ForeignKeys, key => ready.Contains(key.Target) || (key.Target == table.FullName && key.TargetColumns.SequenceEqual(table.Key)));
            steps.Add(new CreateTable(table with { Indexes = [], Checks = [], ForeignKeys = inline }));
            steps.AddRange(table.Indexes.Select(index => TableDiffer.Add(table, index)));
            steps.AddRange(table.Checks.Select(check => new AddCheck(table.FullName, check.Name, check.Condition)));
            last.AddRange(table.ForeignKeys.Except(inline).Select(key => new AddForeignKey(table.FullName, key)));
            ready.Add(table.FullName);
        }

        return [.. steps, .. last];
    }

    /// <summary>Whether the key is in both schemas, and nothing that it rests on is taken away in between.</summary>
    private bool Survives(TableDiffer table, ForeignKeySchema key) =>
        Array.Exists(table.From.ForeignKeys, other => AreSame(key, other)) && Array.Exists(table.To.ForeignKeys, other => AreSame(key, other)) && !key.Columns.Any(table.ChangesKind)
        && _kept.Find(other => other.To.FullName == key.Target) is { } target && target.StaysUniqueOn(key.TargetColumns);
}
