namespace OrmGen.Internal;

/// <summary>Reads the rows of raw SQL, finding a model's or projection's columns by name.</summary>
internal sealed class RawCommand<T>(Prepared prepared, RawRow<T> shape) : RowsCommand<T>(prepared.Plan.Statement, prepared.Values)
{
    private string[] _columns = [];
    private int[]? _ordinals;

    public override void Start(RowReader row)
    {
        base.Start(row);
        _columns = row.ColumnNames();
        if (shape.Names is not null)
        {
            _ordinals = Array.ConvertAll(shape.Names, OrdinalOf);
        }
        else if (_columns.Length != shape.Width)
        {
            throw new InvalidQueryException($"The SQL returns {_columns.Length} columns, but {typeof(T).Name} takes {shape.Width}. Select exactly that many.");
        }
    }

    protected override void Read(RowReader row)
    {
        row.Ordinals = _ordinals;
        Rows.Add(shape.Read(row));
    }

    protected override string Describe(int position) => $"column \"{_columns[_ordinals?[position] ?? position]}\" for {typeof(T).Name}";

    private static string Loosely(string name) => name.Replace("_", "").ToUpperInvariant();

    // PostgreSQL folds an unquoted alias to lower case and SQLite keeps it, so an exact match cannot be required.
    private int OrdinalOf(string name)
    {
        var matches = Matches(column => column == name) is [_, ..] exact ? exact : Matches(column => Loosely(column) == Loosely(name));
        return matches switch
        {
            [var only] => only,
            [] => throw new InvalidQueryException($"{typeof(T).Name} needs a column \"{name}\", but the SQL returns only {string.Join(", ", _columns)}. Select it, or use a projection."),
            _ => throw new InvalidQueryException($"The SQL returns more than one column that could be \"{name}\" of {typeof(T).Name}. Give the others an alias."),
        };
    }

    private int[] Matches(Func<string, bool> test) => [.. Enumerable.Range(0, _columns.Length).Where(i => test(_columns[i]))];
}
