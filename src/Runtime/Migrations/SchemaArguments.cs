using System.Runtime.CompilerServices;
using System.Text;

namespace OrmGen.Internal;

/// <summary>Checks the arguments of schema operations, so that both engines refuse the same ones before anything runs.</summary>
internal static class SchemaArguments
{
    private const int LongestName = 63;

    public static string Name(string name, [CallerArgumentExpression(nameof(name))] string? parameter = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(name, parameter);
        return Encoding.UTF8.GetByteCount(name) <= LongestName && !name.Contains('\0')
            ? name
            : throw new ArgumentException($"The name \"{name}\" is longer than the {LongestName} bytes that PostgreSQL keeps, or holds a NUL. Choose another.", parameter);
    }

    public static string[] Names(string[] names, [CallerArgumentExpression(nameof(names))] string? parameter = null)
    {
        ArgumentNullException.ThrowIfNull(names, parameter);
        return names.Length > 0 && names.Distinct(StringComparer.OrdinalIgnoreCase).Count() == names.Length
            ? Array.ConvertAll(names, name => Name(name, parameter))
            : throw new ArgumentException("Name at least one column, and each only once.", parameter);
    }

    /// <summary>Only what must be there in any name: an existing table on SQLite can have a longer one.</summary>
    public static TableName Table(TableName table, [CallerArgumentExpression(nameof(table))] string? parameter = null) =>
        string.IsNullOrEmpty(table.Name) || table.Schema is "" || table.ToString().Contains('\0') ? throw new ArgumentException("A table needs a name, with no NUL in it.", parameter) : table;

    public static TableName NewTable(TableName table, [CallerArgumentExpression(nameof(table))] string? parameter = null) =>
        new(Name(table.Name, parameter), table.Schema is null ? null : Name(table.Schema, parameter));

    public static string Sql(string sql, [CallerArgumentExpression(nameof(sql))] string? parameter = null)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(sql, parameter);
        return sql.Contains('\0') ? throw new ArgumentException("SQL cannot hold a NUL character.", parameter) : sql;
    }

    /// <summary>A COMMIT in the middle would separate a migration from its row in the history.</summary>
    public static string Statements(string sql)
    {
        try
        {
            RawSqlWriter.RefuseTransactionControl(new([Sql(sql)], [], Storage.Boolean));
            return LineEndings.OfStep(sql);
        }
        catch (InvalidQueryException error)
        {
            throw new ArgumentException("SQL in a schema change cannot begin or end a transaction. Use two migrations, or one whose RunsInTransaction is false.", nameof(sql), error);
        }
    }

    public static ForeignKeySchema ForeignKey(
        TableName table, string[] columns, TableName target, string[] targetColumns, ReferentialAction onDelete, ReferentialAction onUpdate, Deferrable deferrable, string? name)
    {
        static ReferentialAction Plain(ReferentialAction action) => action == ReferentialAction.Default ? ReferentialAction.NoAction : action;
        return Names(columns).Length == Names(targetColumns).Length
            ? new(name is null ? SchemaNames.For(table.Name, columns, "fkey") : Name(name), [.. columns], Table(target).Schema, target.Name, [.. targetColumns], Plain(onDelete), Plain(onUpdate), deferrable)
            : throw new ArgumentException($"A foreign key of \"{table}\" must have as many columns as it refers to.", nameof(targetColumns));
    }
}
