namespace OrmGen;

/// <summary>One way in which a database differs from its models.</summary>
public sealed class SchemaDifference
{
    private readonly string _message;

    internal SchemaDifference(SchemaDifferenceKind kind, TableName table, string? name, string message) => (Kind, Table, Name, _message) = (kind, table, name, message);

    /// <summary>Which side has what the other lacks.</summary>
    public SchemaDifferenceKind Kind { get; }

    /// <summary>The table concerned.</summary>
    public TableName Table { get; }

    /// <summary>The column, index, check or foreign key concerned; null for the table itself or its primary key.</summary>
    public string? Name { get; }

    /// <summary>The difference in a sentence.</summary>
    public override string ToString() => _message;
}

/// <summary>The kinds of <see cref="SchemaDifference"/>.</summary>
public enum SchemaDifferenceKind
{
    /// <summary>The models have it and the database does not.</summary>
    Missing,

    /// <summary>The database has it and the models do not.</summary>
    Extra,

    /// <summary>Both have it, in different forms.</summary>
    Different,
}
