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

    /// <summary>The kind of index.</summary>
    public IndexMethod Method { get; init; }

    internal ColumnMapping[] Columns { get; } = columns;

    internal string StoredName =>
        Name ?? SchemaNames.Index(Columns[0].Model.Table, Columns.Select(column => column.Name), IsUnique, Method, Descending.Select(column => column.Name), Where);
}
