namespace OrmGen;

/// <summary>Declares an index on one property or, on the class, on the named properties.</summary>
/// <param name="properties">The indexed properties in order. Leave empty on a property.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Property, AllowMultiple = true)]
public sealed class IndexAttribute(params string[] properties) : Attribute
{
    /// <summary>The indexed properties.</summary>
    public IReadOnlyList<string> Properties { get; } = properties;

    /// <summary>The index's name. By default it is made from the table and column names.</summary>
    public string? Name { get; set; }

    /// <summary>On the class, in place of properties: the SQL between the index's parentheses, such as <c>lower("Email")</c>.</summary>
    public string? Sql { get; set; }

    /// <summary>Those of the indexed properties that are sorted descending.</summary>
    public string[]? Descending { get; set; }

    /// <summary>SQL that limits the index to some rows, such as <c>deleted_at IS NULL</c>.</summary>
    public string? Where { get; set; }

    /// <summary>The kind of index on PostgreSQL.</summary>
    public IndexMethod Method { get; set; }
}

/// <summary>Declares a unique key on one property or, on the class, on the named properties, and generates a finder for it.</summary>
/// <param name="properties">The key's properties in order. Leave empty on a property.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Property, AllowMultiple = true)]
public sealed class UniqueAttribute(params string[] properties) : Attribute
{
    /// <summary>The key's properties.</summary>
    public IReadOnlyList<string> Properties { get; } = properties;

    /// <summary>The name of the unique index. By default it is made from the table and column names.</summary>
    public string? Name { get; set; }

    /// <summary>On the class, in place of properties: the SQL between the index's parentheses, such as <c>lower("Email")</c>. Such a key gets no finder.</summary>
    public string? Sql { get; set; }

    /// <summary>SQL that limits uniqueness to some rows, such as <c>deleted_at IS NULL</c>. Such a key gets no finder.</summary>
    public string? Where { get; set; }
}

/// <summary>The kinds of PostgreSQL index.</summary>
public enum IndexMethod
{
    /// <summary>For equality, comparison and ordering.</summary>
    BTree,

    /// <summary>For containment in arrays and JSON. SQLite has no equivalent, so no index is created there.</summary>
    Gin,

    /// <summary>For the range operators. SQLite has no equivalent, so no index is created there.</summary>
    Gist,

    /// <summary>For <c>StartsWith</c> and <c>Like</c> on text, whatever the database's collation. On SQLite it is an ordinary index.</summary>
    Prefix,
}
