using System.ComponentModel;

namespace OrmGen.Infrastructure;

/// <summary>An index or unique key. For generated code, not for applications.</summary>
/// <param name="columns">The indexed columns in order.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class IndexMapping(params ColumnMapping[] columns)
{
    /// <summary>The declared name, if any.</summary>
    public string? Name { get; init; }

    /// <summary>Whether no two rows may have the same values.</summary>
    public bool IsUnique { get; init; }

    /// <summary>The columns that are sorted descending.</summary>
    public ColumnMapping[] Descending { get; init; } = [];

    /// <summary>The SQL condition of a partial index.</summary>
    public string? Where { get; init; }

    /// <summary>What stands between the parentheses of an index that has no columns.</summary>
    public string? Sql { get; init; }

    /// <summary>The kind of index.</summary>
    public IndexMethod Method { get; init; }

    internal ColumnMapping[] Columns { get; } = columns;

    internal ModelMapping Model { get; set; } = null!;

    internal string StoredName => NameWith(DeclaredSql.WithLineFeeds(Where));

    /// <summary>The names that it may have in a database that an earlier release made from a checkout with other line endings.</summary>
    internal IEnumerable<string> FormerNames => Where is null ? [] : [NameWith(Where), NameWith(DeclaredSql.WithLineFeeds(Where).Replace("\n", "\r\n"))];

    private string NameWith(string? where) => Name ?? (Sql is null
        ? SchemaNames.Index(Model.Table, Columns.Select(column => column.Name), IsUnique, Method, Descending.Select(column => column.Name), where)
        : SchemaNames.IndexOnSql(Model.Table, Sql, IsUnique, Method, where));
}
