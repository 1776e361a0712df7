namespace OrmGen;

/// <summary>The name of a table. A string converts to one with no schema.</summary>
/// <param name="Name">The table's own name.</param>
/// <param name="Schema">Its PostgreSQL schema, or null for the search path. On SQLite it is part of the name: <c>schema.name</c>.</param>
public readonly record struct TableName(string Name, string? Schema = null)
{
    /// <summary>A table with no schema. A dot in the text is part of the name.</summary>
    public static implicit operator TableName(string name) => new(name);

    /// <summary>The name, after the schema and a dot if there is one.</summary>
    public override string ToString() => Schema is null ? Name : $"{Schema}.{Name}";
}
