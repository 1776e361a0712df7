namespace OrmGen.Internal;

/// <summary>How one engine creates and empties tables.</summary>
internal abstract class SchemaDialect(SqlDialect sql)
{
    /// <summary>Made on demand, so that an application that never asks is compiled without it.</summary>
    public abstract SchemaCatalog Catalog { get; }

    /// <inheritdoc cref="Catalog"/>
    public abstract MigrationDialect Migrations { get; }

    protected SqlDialect Dialect => sql;

    /// <summary>Makes other processes that change the schema wait until the current transaction ends.</summary>
    public abstract Task LockAsync(Database database, CancellationToken cancellationToken);

    /// <summary>Takes a model's numbered locks, in order, until the current transaction ends. An engine with one writer needs none.</summary>
    public virtual Task LockAsync(Database database, ModelMapping model, int[] numbers, CancellationToken cancellationToken) => Task.CompletedTask;

    /// <summary>Whether the caller can lock rows of the table, which may take the right to update them.</summary>
    public virtual Task<bool> MayLockRowsAsync(Database database, ModelMapping model, CancellationToken cancellationToken) => Task.FromResult(true);

    /// <summary>Whether there is a table or view of this name.</summary>
    public abstract Task<bool> ExistsAsync(Database database, string? schema, string name, CancellationToken cancellationToken);

    /// <summary>The names of a table's indexes, and of those checks that the engine lists, read without a lock on the table.</summary>
    public abstract Task<(HashSet<string> Indexes, HashSet<string> Checks)> NamesOnAsync(SchemaConnection connection, TableName table);

    /// <summary>The names that a new index of the table cannot have. The table need not exist yet.</summary>
    public abstract Task<HashSet<string>> NamesBesideAsync(SchemaConnection connection, TableName table);

    public abstract Task TruncateAsync(Database database, ModelMapping model, bool restartKeys, CancellationToken cancellationToken);

    public abstract IEnumerable<string> CreateTable(TableSchema table);

    /// <summary>Statements that create the index, with <paramref name="options"/> such as IF NOT EXISTS before its name. There are none if the engine has no such kind of index.</summary>
    public abstract IEnumerable<string> CreateIndex(TableSchema table, IndexSchema index, string options);

    /// <summary>What this engine gets between the index's parentheses.</summary>
    public abstract string Terms(IndexSchema index);

    /// <summary>Statements for the foreign keys that <see cref="CreateTable"/> left out, to run once all tables exist.</summary>
    public abstract IEnumerable<string> AddForeignKeys(TableSchema table);

    public static string Names(IEnumerable<string> names) => string.Join(", ", names.Select(SqlDialect.Quote));

    public static string Check(CheckSchema check) => $"CONSTRAINT {SqlDialect.Quote(check.Name)} CHECK ({DeclaredSql.Embedded(check.Condition)})";

    /// <summary>A default as SQL that can follow DEFAULT.</summary>
    public string Value(ColumnDefault value, Storage storage) => value switch
    {
        { Sql: { } text } => $"({DeclaredSql.Embedded(text)})",
        { Function: { } function } => $"({Function(function, storage)})",
        _ => Constant(value.Value, storage),
    };

    protected static string Direction(bool descending) => descending ? " DESC" : "";

    protected static IEnumerable<IndexTerm> TermsOf(IndexSchema index) =>
        index.Sql is null ? index.Columns.Select(part => new IndexTerm(SqlDialect.Quote(part.Column), null, part.Descending ? "DESC" : null, null)) : IndexTerm.Parse(index.Sql);

    protected static string Partial(IndexSchema index) => index.Where is null ? "" : $" WHERE {DeclaredSql.Embedded(index.Where)}";

    /// <summary>A constant in its stored form, as SQL. DDL takes no parameters.</summary>
    public abstract string Constant(object? value, Storage storage);

    protected abstract string Function(DatabaseDefault function, Storage storage);

    protected string Column(ColumnSchema column, string type) =>
        $"{SqlDialect.Quote(column.Name)} {type}{(column.Storage.IsNullable ? "" : " NOT NULL")}{(column.Default is null ? "" : $" DEFAULT {Value(column.Default, column.Storage)}")}";

    public string ForeignKey(ForeignKeySchema key)
    {
        var timing = key.Deferrable switch
        {
            Deferrable.InitiallyImmediate => " DEFERRABLE INITIALLY IMMEDIATE",
            Deferrable.InitiallyDeferred => " DEFERRABLE INITIALLY DEFERRED",
            _ => "",
        };
        return $"CONSTRAINT {SqlDialect.Quote(key.Name)} FOREIGN KEY ({Names(key.Columns)}) REFERENCES {sql.Table(key.TargetSchema, key.TargetTable)} ({Names(key.TargetColumns)})"
            + $" ON DELETE {Action(key.OnDelete)} ON UPDATE {Action(key.OnUpdate)}{timing}";
    }

    private static string Action(ReferentialAction action) => action switch
    {
        ReferentialAction.Restrict => "RESTRICT",
        ReferentialAction.Cascade => "CASCADE",
        ReferentialAction.SetNull => "SET NULL",
        ReferentialAction.SetDefault => "SET DEFAULT",
        _ => "NO ACTION",
    };
}
