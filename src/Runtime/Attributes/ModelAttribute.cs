namespace OrmGen;

/// <summary>Maps a partial class or record to a table.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class ModelAttribute : Attribute
{
    /// <summary>The plural of the model's name, which names its table and its property on the database.</summary>
    public string? Plural { get; set; }

    /// <summary>How table and column names are spelled. When not set, <see cref="ModelDefaultsAttribute"/> decides.</summary>
    public Naming Naming { get; set; }

    /// <summary>Whether the model reads a view. <c>SyncAsync</c> and migrations then leave it alone: create it with SQL.</summary>
    public bool IsView { get; set; }
}

/// <summary>Settings for every model in the assembly.</summary>
[AttributeUsage(AttributeTargets.Assembly)]
public sealed class ModelDefaultsAttribute : Attribute
{
    /// <summary>How table and column names are spelled.</summary>
    public Naming Naming { get; set; }
}

/// <summary>How C# names become table and column names.</summary>
public enum Naming
{
    /// <summary><c>AuthorId</c> stays <c>AuthorId</c>.</summary>
    AsWritten,

    /// <summary><c>AuthorId</c> becomes <c>author_id</c>.</summary>
    SnakeCase,

    /// <summary><c>AuthorId</c> becomes <c>authorId</c>.</summary>
    CamelCase,
}
