namespace OrmGen;

public sealed partial class DatabaseSchema
{
    private SchemaCatalog Catalog => _database.Dialect.Schema.Catalog;

    /// <summary>The names of all tables in the database, whether or not a model maps them. Views are left out.</summary>
    public async Task<IReadOnlyList<TableName>> ListTablesAsync(CancellationToken cancellationToken = default) =>
        [.. (await Catalog.ListAsync(Reader(cancellationToken)).ConfigureAwait(false)).Where(table => !table.IsView).Select(table => table.Name)];

    /// <summary>The columns, keys, indexes and constraints of a table or view; null if there is none of that name.</summary>
    public Task<TableDescription?> DescribeTableAsync(TableName table, CancellationToken cancellationToken = default) =>
        Catalog.DescribeAsync(Reader(cancellationToken), SchemaArguments.Table(table));

    /// <summary>How the models' tables in the database differ from the models; empty if they agree. Other tables are not looked at.</summary>
    public async Task<IReadOnlyList<SchemaDifference>> CompareAsync(CancellationToken cancellationToken = default) => (await InspectAsync(cancellationToken).ConfigureAwait(false)).Found;

    /// <summary>
    /// A sentence for each thing in the models' tables that <see cref="CompareAsync"/> leaves out: checks and indexes on
    /// expressions that no model declares, and options that no model can.
    /// </summary>
    public async Task<IReadOnlyList<string>> ListNotComparedAsync(CancellationToken cancellationToken = default)
    {
        var comparison = await InspectAsync(cancellationToken).ConfigureAwait(false);
        return [.. comparison.Undeclared.Select(found => found.ToString()), .. comparison.Skipped];
    }

    /// <summary>Reads every row of the models' tables, whatever its scope, and lists the values that their properties cannot read.</summary>
    public async Task<IReadOnlyList<SchemaDifference>> CompareValuesAsync(CancellationToken cancellationToken = default)
    {
        List<SchemaDifference> found = [];
        foreach (var model in _database.Models)
        {
            // CompareAsync reports what is missing.
            var table = await DescribeTableAsync(new(model.Table, model.Schema), cancellationToken).ConfigureAwait(false);
            if (table is not null && !model.Columns.Select(column => column.Name).Except(table.Columns.Select(column => column.Name), Catalog.Names).Any())
            {
                found.AddRange(await new ValueCheck(model).RunAsync(_database, cancellationToken).ConfigureAwait(false));
            }
        }

        return found;
    }

    /// <summary>Changes the schema in one transaction, as a migration does, but leaves no record in the history.</summary>
    /// <exception cref="MigrationException">A step was refused or failed. Nothing was changed.</exception>
    public async Task ChangeAsync(Action<SchemaBuilder> change, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(change);
        await new Migrator(_database, []).ChangeAsync(SchemaChange.Build(null, "The schema change", change, inTransaction: true), cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Drops the models' tables with all their rows, and the history if the class has migrations. It is atomic, and skips tables that do not exist.</summary>
    /// <exception cref="MigrationException">Another table or a view depends on one of them. Nothing was dropped.</exception>
    public async Task DropTablesAsync(CancellationToken cancellationToken = default)
    {
        var tables = ModelSchemas.Of(_database.Models).Select(table => table.FullName).ToList();
        if (_database.Migrations.Length > 0)
        {
            tables.Add(MigrationHistory.Table);
        }

        if (tables.Count > 0)
        {
            await ChangeAsync(schema => schema.Steps.Add(new DropTables([.. tables], IfExists: true) { AllowsDataLoss = true }), cancellationToken).ConfigureAwait(false);
        }
    }

    internal async Task<SchemaComparison> InspectAsync(CancellationToken cancellationToken)
    {
        var comparison = new SchemaComparison(_database.Dialect.Schema, Reader(cancellationToken));
        await comparison.CompareAsync([.. ModelSchemas.Of(_database.Models), .. ModelSchemas.Views(_database.Models)]).ConfigureAwait(false);
        return comparison;
    }

    private SchemaConnection Reader(CancellationToken cancellationToken) => new(cancellationToken) { Database = _database };
}
