namespace OrmGen;

/// <summary>What a hook is told about the operation that it runs in.</summary>
public sealed class HookContext
{
    private readonly ModelMapping? _mapping;

    internal HookContext(Database database, ModelMapping? mapping, CancellationToken cancellationToken)
    {
        Database = database;
        _mapping = mapping;
        CancellationToken = cancellationToken;
    }

    /// <summary>The event.</summary>
    public On Event { get; internal set; }

    /// <summary>The application's database, with the operation's transaction and scope values. Cast it to its own class to reach the tables.</summary>
    public Database Database { get; }

    /// <summary>The transaction. A write with hooks always has one, so that a hook that throws undoes it.</summary>
    public DatabaseTransaction? Transaction => Database.CurrentTransaction is { IsOpenInEngine: true } transaction ? transaction : null;

    /// <summary>The application's services, if the database was given any.</summary>
    public IServiceProvider? Services => Database.Services;

    /// <summary>The operation's token.</summary>
    public CancellationToken CancellationToken { get; }

    /// <summary>The model's class. Null for the connection events.</summary>
    public Type? ModelType => _mapping?.Type;

    /// <summary>The object, for an event that is about one.</summary>
    public object? Model { get; internal init; }

    /// <summary>The objects of a bulk create or upsert. A long sequence has these events once for each part.</summary>
    public IReadOnlyList<object> Models { get; internal init; } = [];

    /// <summary>The names of the properties that an update writes.</summary>
    public IReadOnlyList<string> Properties => Array.ConvertAll(Columns, column => column.Property);

    /// <summary>The number of rows written, after a bulk operation.</summary>
    public long Count { get; internal set; }

    /// <summary>What is wrong with the object, at <see cref="On.ValidationFailed"/>.</summary>
    public IReadOnlyList<ValidationFailure> Failures { get; internal set; } = [];

    internal ModelMapping? Mapping => _mapping;

    internal ColumnMapping[] Columns { get; set; } = [];

    /// <summary>What hooks have assigned, in a write to objects.</summary>
    internal HookEdits? Edits { get; init; }

    /// <summary>The query, while a hook can still narrow it.</summary>
    internal Clause? Clauses { get; set; }

    /// <summary>Adds a filter to the query, before a find or a bulk update, delete or restore.</summary>
    /// <typeparam name="TColumns">The model's generated columns.</typeparam>
    public void Where<TColumns>(Func<TColumns, Expr<bool>> filter) => Clauses = Clauses is not null && _mapping?.UntypedColumnSet is ColumnSet<TColumns> columns
        ? columns.Filter(Clauses, filter)
        : throw new InvalidQueryException($"{Event} has no query over {typeof(TColumns).Name} to filter. Use BeforeFind or a BeforeBulk event, with the columns of {_mapping?.Name ?? "a model"}.");
}
