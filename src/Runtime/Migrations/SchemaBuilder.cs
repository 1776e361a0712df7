using System.Diagnostics.CodeAnalysis;
using static OrmGen.Internal.SchemaArguments;

namespace OrmGen;

/// <summary>
/// Lists the steps of a schema change, which run in order on either engine. A step that drops or narrows data is refused,
/// before anything runs, unless it is given <c>allowDataLoss: true</c>.
/// </summary>
public sealed class SchemaBuilder
{
    internal SchemaBuilder()
    {
    }

    internal List<SchemaStep> Steps { get; } = [];

    /// <summary>Creates a table, and on PostgreSQL its schema if that is missing.</summary>
    public void CreateTable(TableName table, Action<TableBuilder> define)
    {
        ArgumentNullException.ThrowIfNull(define);
        var builder = new TableBuilder(NewTable(table));
        define(builder);
        Steps.Add(new CreateTable(builder.Build()));
    }

    /// <summary>Drops a table with its rows. It fails if another table or a view depends on it.</summary>
    public void DropTable(TableName table, bool allowDataLoss = false) => Steps.Add(new DropTables([Table(table)], IfExists: false) { AllowsDataLoss = allowDataLoss });

    /// <summary>Renames a table, or moves it to another schema. Foreign keys and views follow it.</summary>
    public void RenameTable(TableName table, TableName newName) => Steps.Add(new RenameTable(Table(table), NewTable(newName)));

    /// <summary>Adds a column. One that is not nullable needs a default or a <paramref name="fill"/> if the table has rows.</summary>
    /// <param name="table">The table.</param>
    /// <param name="name">The new column.</param>
    /// <param name="type">Its definition.</param>
    /// <param name="fill">The value for the existing rows, as for <see cref="ColumnType.Default"/>. It does not become the default.</param>
    public void AddColumn(TableName table, string name, ColumnType type, object? fill = null)
    {
        ArgumentNullException.ThrowIfNull(type);
        var column = type.Named(name);
        Steps.Add(new AddColumn(Table(table), column, Fill(fill, column)));
    }

    /// <summary>Drops a column with its values, and the table's indexes and constraints that use it.</summary>
    public void DropColumn(TableName table, string name, bool allowDataLoss = false) => Steps.Add(new DropColumn(Table(table), Name(name)) { AllowsDataLoss = allowDataLoss });

    /// <summary>Renames a column. Indexes, constraints and views follow it.</summary>
    public void RenameColumn(TableName table, string name, string newName) => Steps.Add(new RenameColumn(Table(table), Name(name), Name(newName)));

    /// <summary>
    /// Changes whatever differs between two definitions of a column. Values are converted as by <c>Cast</c>: numbers are
    /// rounded, and a value that is too long or too large fails the change instead of being cut.
    /// </summary>
    /// <param name="table">The table.</param>
    /// <param name="name">The column.</param>
    /// <param name="from">What it is now.</param>
    /// <param name="to">What it becomes.</param>
    /// <param name="fill">The value for rows that hold NULL, as for <see cref="ColumnType.Default"/>.</param>
    /// <param name="convert">SQL for each row's new value, in place of the built-in conversion. It is sent as written to either engine.</param>
    /// <param name="allowDataLoss">Acknowledges that <paramref name="to"/> cannot hold every value of <paramref name="from"/>, or that values are replaced.</param>
    public void ChangeColumn(TableName table, string name, ColumnType from, ColumnType to, object? fill = null, [ConstantExpected] string? convert = null, bool allowDataLoss = false)
    {
        ArgumentNullException.ThrowIfNull(from);
        ArgumentNullException.ThrowIfNull(to);
        var column = to.Named(name);
        Steps.Add(new ChangeColumn(Table(table), from.Named(name), column, Fill(fill, column), convert is null ? null : SchemaArguments.Sql(convert)) { AllowsDataLoss = allowDataLoss });
    }

    /// <summary>Creates an index.</summary>
    /// <param name="table">The table.</param>
    /// <param name="columns">The indexed columns in order.</param>
    /// <param name="unique">Whether no two rows may have the same values.</param>
    /// <param name="descending">Those of the columns that are sorted descending.</param>
    /// <param name="where">SQL that limits the index to some rows.</param>
    /// <param name="method">The kind of index. SQLite skips GIN and GiST.</param>
    /// <param name="name">By default, the name that <c>[Index]</c> or <c>[Unique]</c> would give it.</param>
    /// <param name="decimals">Those of the columns that hold decimals, for which SQLite needs a second index to serve ranges and order.</param>
    /// <param name="concurrently">Lets writes go on during the build on PostgreSQL. The migration must not run in a transaction.</param>
    public void AddIndex(
        TableName table,
        string[] columns,
        bool unique = false,
        string[]? descending = null,
        [ConstantExpected] string? where = null,
        IndexMethod method = IndexMethod.BTree,
        string? name = null,
        string[]? decimals = null,
        bool concurrently = false)
    {
        (columns, descending, decimals) = (Names(columns), descending ?? [], decimals ?? []);
        if (descending.Concat(decimals).Except(columns).Any() || (method != IndexMethod.BTree && (unique || descending.Length > 0)))
        {
            throw new ArgumentException($"An index of \"{table}\" lists a column that it does not cover, or is unique or descending without being a BTree.");
        }

        var stored = name is null ? SchemaNames.Index(Table(table).Name, columns, unique, method, descending, where) : Name(name);
        var index = new IndexSchema(stored, Array.ConvertAll(columns, column => (column, descending.Contains(column))), unique, where is null ? null : SchemaArguments.Sql(where), method);
        Steps.Add(new AddIndex(Table(table), index, [.. decimals], concurrently));
    }

    /// <summary>Creates an index on expressions, or on columns with options such as a collation.</summary>
    /// <param name="table">The table.</param>
    /// <param name="sql">What stands between the index's parentheses. It is sent as written to either engine.</param>
    /// <param name="name">The index.</param>
    /// <param name="unique">Whether no two rows may have the same values.</param>
    /// <param name="where">SQL that limits the index to some rows.</param>
    /// <param name="method">The kind of index. SQLite skips GIN and GiST.</param>
    /// <param name="concurrently">Lets writes go on during the build on PostgreSQL. The migration must not run in a transaction.</param>
    public void AddIndexSql(
        TableName table,
        [ConstantExpected] string sql,
        string name,
        bool unique = false,
        [ConstantExpected] string? where = null,
        IndexMethod method = IndexMethod.BTree,
        bool concurrently = false)
    {
        if (unique && method != IndexMethod.BTree)
        {
            throw new ArgumentException($"An index of \"{table}\" is unique without being a BTree.");
        }

        var index = new IndexSchema(Name(name), [], unique, where is null ? null : SchemaArguments.Sql(where), method) { Sql = SchemaArguments.Sql(sql) };
        Steps.Add(new AddIndex(Table(table), index, [], concurrently));
    }

    /// <summary>Drops an index of the table, or a unique constraint.</summary>
    /// <param name="table">The table.</param>
    /// <param name="name">The index.</param>
    /// <param name="ifExists">Does nothing if there is no such index, as with a GIN or GiST index on SQLite.</param>
    public void DropIndex(TableName table, string name, bool ifExists = false) => Steps.Add(new DropIndex(Table(table), SchemaArguments.Sql(name), ifExists));

    /// <summary>Renames an index of the table, or a unique constraint, and changes nothing else about it.</summary>
    /// <param name="table">The table.</param>
    /// <param name="name">The index.</param>
    /// <param name="newName">Its new name.</param>
    /// <param name="ifExists">Does nothing if there is no such index, as with a GIN or GiST index on SQLite.</param>
    public void RenameIndex(TableName table, string name, string newName, bool ifExists = false) =>
        Steps.Add(new RenameIndex(Table(table), SchemaArguments.Sql(name), Name(newName), ifExists));

    /// <summary>Gives a primary key to a table that has none.</summary>
    public void AddPrimaryKey(TableName table, params string[] columns) => Steps.Add(new AddPrimaryKey(Table(table), Names(columns)));

    /// <summary>Drops the table's primary key, and keeps its columns. Change an identity column to a plain one first.</summary>
    public void DropPrimaryKey(TableName table) => Steps.Add(new DropPrimaryKey(Table(table)));

    /// <summary>Adds a foreign key. Its columns refer to the target's primary key or to a unique key.</summary>
    public void AddForeignKey(
        TableName table,
        string[] columns,
        TableName target,
        string[] targetColumns,
        ReferentialAction onDelete = ReferentialAction.NoAction,
        ReferentialAction onUpdate = ReferentialAction.NoAction,
        Deferrable deferrable = Deferrable.No,
        string? name = null) => Steps.Add(new AddForeignKey(table, ForeignKey(Table(table), columns, target, targetColumns, onDelete, onUpdate, deferrable, name)));

    /// <summary>Drops the foreign key from these columns to the target, whatever its name.</summary>
    public void DropForeignKey(TableName table, string[] columns, TableName target) => Steps.Add(new DropForeignKey(Table(table), Names(columns), Table(target)));

    /// <summary>Adds a unique constraint. Its default name is the one that <c>[Unique]</c> would give.</summary>
    public void AddUnique(TableName table, string[] columns, string? name = null) =>
        Steps.Add(new AddUnique(Table(table), name is null ? SchemaNames.For(table.Name, Names(columns), "key") : Name(name), Names(columns)));

    /// <summary>Adds a check constraint. The condition is SQL, sent as written to either engine.</summary>
    public void AddCheck(TableName table, string name, [ConstantExpected] string condition) => Steps.Add(new AddCheck(Table(table), Name(name), SchemaArguments.Sql(condition)));

    /// <summary>Drops a check, unique or foreign key constraint by its name.</summary>
    public void DropConstraint(TableName table, string name) => Steps.Add(new DropConstraint(Table(table), SchemaArguments.Sql(name)));

    /// <summary>Renames a check, unique or foreign key constraint, and changes nothing else about it.</summary>
    /// <param name="table">The table.</param>
    /// <param name="name">The constraint.</param>
    /// <param name="newName">Its new name.</param>
    /// <param name="ifExists">Does nothing if no constraint has that name, as when another program has named it.</param>
    public void RenameConstraint(TableName table, string name, string newName, bool ifExists = false) =>
        Steps.Add(new RenameConstraint(Table(table), SchemaArguments.Sql(name), Name(newName), ifExists));

    /// <summary>Runs one or more statements as they are written. They are not checked for data loss.</summary>
    /// <param name="sql">The statements.</param>
    /// <param name="engine">The only engine to run them on.</param>
    public void Sql([ConstantExpected] string sql, DatabaseEngine? engine = null) => Steps.Add(new RawSql(Statements(sql), engine));

    /// <summary>Runs statements as <see cref="Sql"/> does, and keeps any carriage returns in them. Write their line ends as escapes, which no checkout changes.</summary>
    /// <param name="sql">The statements.</param>
    /// <param name="engine">The only engine to run them on.</param>
    public void SqlAsWritten([ConstantExpected] string sql, DatabaseEngine? engine = null) => Steps.Add(new RawSql(Statements(sql), engine) { Text = sql });

    /// <summary>Lists each engine's own way to the same tables. A database runs only the steps of its engine.</summary>
    public void ByEngine(Action<SchemaBuilder> postgres, Action<SchemaBuilder> sqlite)
    {
        ArgumentNullException.ThrowIfNull(postgres);
        ArgumentNullException.ThrowIfNull(sqlite);
        foreach (var (engine, list) in new[] { (DatabaseEngine.Postgres, postgres), (DatabaseEngine.Sqlite, sqlite) })
        {
            // The lambda may well use this builder rather than its parameter.
            var start = Steps.Count;
            list(this);
            var own = Steps[start..].Where(step => (step.OnlyOn ?? engine) == engine).Select(step => step with { OnlyOn = engine });
            Steps.RemoveRange(start, Steps.Count - start);
            Steps.AddRange(own);
        }
    }

    private static ColumnDefault? Fill(object? fill, ColumnSchema column) => fill is null ? null
        : column.IsIdentity ? throw new ArgumentException($"The identity column \"{column.Name}\" numbers its rows itself. Leave the fill out.", nameof(fill))
        : StoredConstants.ToDefault(fill, column.Storage, nameof(fill));
}
