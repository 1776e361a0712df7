namespace OrmGen.Internal;

/// <summary>What an engine said about a broken constraint, completed from the model that was being written.</summary>
internal sealed class Violation
{
    private readonly ModelMapping? _model;

    public Violation(ModelMapping? written, string? table, string[] columns, string? constraint)
    {
        _model = table is null || table == written?.Table || table == $"{written?.Schema}.{written?.Table}" ? written : null;
        Table = _model?.Table ?? table;
        Constraint = constraint;
        Columns = columns.Length > 0 || _model is null || constraint is null
            ? columns
            : [.. SchemaNames.ColumnsOfConstraint(_model, constraint).Select(column => column.Name)];
    }

    public string? Table { get; }

    public string[] Columns { get; }

    public string? Constraint { get; }

    public string Description
    {
        get
        {
            var place = Columns.Length > 0 ? string.Join(" and ", Columns.Select(Describe))
                : _model is not null ? $"{_model.Name} (table \"{Table}\")"
                : Table is not null ? $"table \"{Table}\""
                : "the database";
            return Constraint is null ? place : $"{place}, constraint \"{Constraint}\"";
        }
    }

    private string Describe(string column) =>
        _model?.Columns.FirstOrDefault(mapped => mapped.Name == column)?.Description ?? $"column \"{column}\" of table \"{Table}\"";
}
