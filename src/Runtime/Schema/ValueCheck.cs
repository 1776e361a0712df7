using System.Globalization;

namespace OrmGen.Internal;

/// <summary>Reads every cell of a model's table, and finds those that its properties cannot read or its orders would misplace.</summary>
internal sealed class ValueCheck(ModelMapping model) : Selection<bool>(new RowNode([.. model.Columns.Select(Rows.Own)], null))
{
    /// <summary>A column that is wrong in every row would otherwise bury the rest.</summary>
    private const int MostListed = 10;

    private readonly List<SchemaDifference> _found = [];
    private readonly long[] _counts = new long[model.Columns.Length];
    private long _rows;

    private TableName Table => new(model.Table, model.Schema);

    public async Task<List<SchemaDifference>> RunAsync(Database database, CancellationToken cancellationToken)
    {
        var everyRow = new SelectClause(model.AnyRow.Lift([.. model.DefaultScopes.Select(scope => scope.Name)]), model.OwnSource, Node);
        await Streaming.RowsAsync(database, everyRow, this, cancellationToken).CountAsync(cancellationToken).ConfigureAwait(false);
        foreach (var column in model.Columns.Where(column => _counts[column.Index] > MostListed))
        {
            Add(column, FormattableString.Invariant($"has {_counts[column.Index] - MostListed} more such values in column \"{column.Name}\"."));
        }

        return _found;
    }

    internal override bool Read(RowReader row)
    {
        _rows++;
        foreach (var column in model.Columns)
        {
            if (ProblemWith(column, row) is { } problem && ++_counts[column.Index] <= MostListed)
            {
                Add(column, $"has a value in column \"{column.Name}\" of {Describe(row)} that {problem}");
            }
        }

        return true;
    }

    private static string? ProblemWith(ColumnMapping column, RowReader row)
    {
        try
        {
            row.Position = column.Index;
            if (row.IsNullAhead(0) && !column.Storage.IsNullable)
            {
                return $"{column.Model.Name}.{column.Property} cannot read. It is NULL.";
            }

            column.ReadValue(row);
            row.Position = column.Index;
            return column.Storage.Kind is ValueKind.Instant or ValueKind.WallClock && row.ReadSpelled(column.Storage) is SpelledValue { SortsApart: true } time
                ? $"is not in the column's format: '{time.Spelling}'. Declare [StoredAs(StorageFormat.DateTimeMixed)] on {column.Model.Name}.{column.Property}."
                : null;
        }
        catch (Exception error) when (error is not (OperationCanceledException or DatabaseException))
        {
            // A converter may throw anything.
            row.IsInApplicationCode = false;
            return $"{column.Model.Name}.{column.Property} cannot read. {error.Message}";
        }
    }

    private string Describe(RowReader row)
    {
        string Part(ColumnMapping key)
        {
            row.Position = key.Index;
            return string.Create(CultureInfo.InvariantCulture, $"{key.Name} = {key.ReadValue(row)}");
        }

        var hasKey = model.Key.Length > 0 && Array.TrueForAll(model.Key, key => ProblemWith(key, row) is null);
        return hasKey ? $"the row with {string.Join(" and ", model.Key.Select(Part))}" : FormattableString.Invariant($"row {_rows}");
    }

    private void Add(ColumnMapping column, string what) => _found.Add(new(SchemaDifferenceKind.Different, Table, column.Name, $"Table \"{Table}\" {what}"));
}
