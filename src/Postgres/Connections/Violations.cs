using Npgsql;

namespace OrmGen.Postgres;

/// <summary>Puts a broken constraint in the model's terms, also when PostgreSQL names a partition or a child table.</summary>
internal static class Violations
{
    private const int LongestName = 63;

    public static Violation Of(PostgresException error, ModelMapping? model)
    {
        string[] columns = error.ColumnName is null ? [] : [error.ColumnName];
        if (model is null || error.TableName is not { } table || table == model.Table || !IsInPartOf(model, error))
        {
            return new(model, error.TableName, columns, error.ConstraintName);
        }

        if (error is { SqlState: PostgresErrorCodes.UniqueViolation, ConstraintName: { } index })
        {
            columns = ColumnsOfIndex(model, table, index);
        }

        return new(model, model.IsView ? table : model.Table, columns, error.ConstraintName);
    }

    /// <summary>What a trigger or a cascade does to another table comes with a context. A foreign key is reported for the table that refers.</summary>
    private static bool IsInPartOf(ModelMapping model, PostgresException error) => error.SqlState is PostgresErrorCodes.ForeignKeyViolation or PostgresErrorCodes.RestrictViolation
        ? error.ConstraintName is { } name && SchemaNames.ColumnsOfConstraint(model, name) is not []
        : error.Where?.StartsWith("COPY ", StringComparison.Ordinal) != false;

    /// <summary>PostgreSQL names a partition's index after the partition and the columns, and numbers it if that name is taken.</summary>
    private static string[] ColumnsOfIndex(ModelMapping model, string table, string index)
    {
        var label = index[(index.LastIndexOf('_') + 1)..];
        var columns = label.StartsWith("pkey", StringComparison.Ordinal)
            ? model.Key
            : model.Indexes.Where(declared => declared.IsUnique).Select(declared => declared.Columns).Append(model.Key).Concat(model.Columns.Select(column => new[] { column }))
                .FirstOrDefault(candidate => NameOf(table, string.Join('_', candidate.Select(column => column.Name)), label) == index);
        return Array.ConvertAll(columns ?? [], column => column.Name);
    }

    private static string NameOf(string table, string columns, string label)
    {
        while (table.Length + columns.Length + label.Length + 2 > LongestName && columns.Length > 0)
        {
            (table, columns) = table.Length > columns.Length ? (table[..^1], columns) : (table, columns[..^1]);
        }

        return $"{table}_{columns}_{label}";
    }
}
