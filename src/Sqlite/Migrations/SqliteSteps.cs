using static OrmGen.Internal.SqlDialect;

namespace OrmGen.Sqlite;

/// <summary>Carries out each step, and refuses what PostgreSQL would refuse.</summary>
internal sealed partial class SqliteSteps(SqlDialect sql, SqliteSchemaDialect schema, SchemaConnection connection)
{
    private const string Renaming = "ormgen_rename";

    public async Task ApplyAsync(SchemaStep step)
    {
        await (step switch
        {
            CreateTable create => CreateAsync(create.Table),
            DropTables drop => DropAsync(drop),

            // SQLite takes a name that differs only in case for a clash.
            RenameTable rename when schema.Catalog.IsSameTable(rename.Table, rename.NewName) => connection.ExecuteAsync(Rename(rename.Table, Renaming), Rename(Renaming, rename.NewName)),
            RenameTable rename => connection.ExecuteAsync(Rename(rename.Table, rename.NewName)),
            RenameColumn rename => connection.ExecuteAsync($"ALTER TABLE {Name(rename.Table)} RENAME COLUMN {Quote(rename.Column)} TO {Quote(rename.NewName)}"),
            _ => EditAsync((TableStep)step, await OpenAsync(((TableStep)step).Table).ConfigureAwait(false)),
        }).ConfigureAwait(false);
    }

    private static string Name(TableName table) => Quote(table.ToString());

    private static string Rename(TableName table, TableName name) => $"ALTER TABLE {Name(table)} RENAME TO {Name(name)}";

    private static Task RemoveAsync(TableEditor table, Predicate<Clause> match, string what) =>
        table.Definition.Remove(match) ? table.RebuildAsync() : throw new MigrationException($"It has no {what}.");

    private static Task AddAsync(TableEditor table, string constraint)
    {
        var clause = Clause.Of(constraint);
        if (clause.Name is { } name && table.Definition.AllClauses.Any(other => other.Name == name))
        {
            throw new MigrationException($"It already has a constraint named \"{name}\".");
        }

        table.Definition.Constraints.Add(clause);
        return table.RebuildAsync();
    }

    private Task<TableEditor> OpenAsync(TableName table) => TableEditor.OpenAsync(sql, schema.Catalog, connection, table);

    private Task EditAsync(TableStep step, TableEditor table) => step switch
    {
        AddColumn add => AddColumnAsync(add, table),
        DropColumn drop => DropColumnAsync(drop, table),
        ChangeColumn change => ChangeColumnAsync(change, table),
        AddIndex add => AddIndexAsync(add, table),
        DropIndex drop => DropIndexAsync(drop, table),
        AddPrimaryKey add => AddPrimaryKeyAsync(add, table),
        DropPrimaryKey => RemoveAsync(table, clause => clause.Is("PRIMARY"), "primary key"),
        AddForeignKey add => AddForeignKeyAsync(add, table),
        DropForeignKey drop => RemoveAsync(table, clause => clause.IsForeignKey && clause.IsOn(drop.Columns) && schema.Catalog.IsSameTable(drop.Target, clause.Target), "such foreign key"),
        AddUnique add => AddAsync(table, $"CONSTRAINT {Quote(add.Name)} UNIQUE ({SchemaDialect.Names(add.Columns)})"),
        AddCheck add => AddAsync(table, SchemaDialect.Check(new(add.Name, add.Condition))),
        DropConstraint drop => RemoveAsync(table, clause => clause.NameIn(drop.Table.Name) == drop.Name, "such constraint"),
        _ => throw new ArgumentOutOfRangeException(nameof(step)),
    };

    private async Task CreateAsync(TableSchema table)
    {
        await connection.ExecuteAsync(schema.CreateTable(table)).ConfigureAwait(false);
        foreach (var key in table.ForeignKeys)
        {
            await OpenAsync(key.Target).ConfigureAwait(false);
        }
    }

    private async Task DropAsync(DropTables drop)
    {
        var names = string.Join(", ", drop.Tables.Select(table => sql.Literal(table.ToString())));
        var holders = $"SELECT t.name FROM sqlite_master t, pragma_foreign_key_list(t.name) k WHERE t.type = 'table' AND k.\"table\" COLLATE NOCASE IN ({names}) AND t.name COLLATE NOCASE NOT IN ({names})";
        if (await connection.ValueAsync(holders).ConfigureAwait(false) is { } holder)
        {
            throw new MigrationException($"Table \"{holder}\" has a foreign key to it. Drop that first.");
        }

        await connection.ExecuteAsync(drop.Tables.Select(table => $"DROP TABLE {(drop.IfExists ? "IF EXISTS " : "")}{Name(table)}")).ConfigureAwait(false);

        // SQLite would keep a broken view, which then fails every later ALTER TABLE.
        foreach (var view in await connection.QueryAsync("SELECT name, sql FROM sqlite_master WHERE type = 'view'").ConfigureAwait(false))
        {
            if (drop.Tables.Any(table => view[1]!.Contains(table.Name, StringComparison.OrdinalIgnoreCase)))
            {
                await RequireWorkingAsync(view[0]!).ConfigureAwait(false);
            }
        }
    }

    private async Task RequireWorkingAsync(string view)
    {
        try
        {
            await connection.QueryAsync($"SELECT 1 FROM {Quote(view)} LIMIT 0").ConfigureAwait(false);
        }
        catch (DatabaseException error)
        {
            throw new MigrationException($"View \"{view}\" depends on it. Drop that first.", inner: error);
        }
    }

    private Task AddIndexAsync(AddIndex add, TableEditor table)
    {
        // An index that SQLite skips must still name real columns.
        Array.ForEach(add.Index.Columns, part => table.Column(part.Column));
        return connection.ExecuteAsync(schema.CreateIndex(add.Outline, add.Index, ""));
    }

    private async Task DropIndexAsync(DropIndex drop, TableEditor table)
    {
        // The name starts with the schema that the table had when the index was made.
        var indexes = await table.IndexesAsync().ConfigureAwait(false);
        var name = indexes.Select(index => index.Name).OrderBy(name => name.Length)
            .FirstOrDefault(name => schema.Catalog.Names.Equals(name, drop.Name) || name.EndsWith($".{drop.Name}", StringComparison.OrdinalIgnoreCase));
        if (name is not null)
        {
            var doomed = indexes.Where(index => index.Name == name || (index.Name == name + SqliteSchemaDialect.RangeSuffix && index.Tokens.Find(token => token.IsGroup).Text.Contains("CAST(", StringComparison.Ordinal)));
            await connection.ExecuteAsync(doomed.Select(index => $"DROP INDEX {Quote(index.Name)}")).ConfigureAwait(false);
        }
        else if (table.Definition.Remove(clause => clause.Is("UNIQUE") && clause.NameIn(drop.Table.Name) == drop.Name))
        {
            await table.RebuildAsync().ConfigureAwait(false);
        }
        else if (!drop.IfExists)
        {
            throw new MigrationException("It has no such index. If only PostgreSQL has it, give the step ifExists: true.");
        }
    }

    private async Task AddPrimaryKeyAsync(AddPrimaryKey add, TableEditor table)
    {
        // SQLite would keep NULL in a key, or replace it with a number.
        foreach (var column in add.Columns.Select(table.Column).Where(column => !column.Clauses.Exists(clause => clause.Is("NOT"))))
        {
            await RequireNoneAsync(table, $"{Quote(column.Name)} IS NULL", $"Some rows hold NULL in \"{column.Name}\".").ConfigureAwait(false);
            column.Clauses.Add(Clause.Of("NOT NULL", column.Name));
        }

        await AddAsync(table, table.Definition.PrimaryKey is null ? $"PRIMARY KEY ({SchemaDialect.Names(add.Columns)})" : throw new MigrationException("It already has one.")).ConfigureAwait(false);
    }

    private async Task AddForeignKeyAsync(AddForeignKey add, TableEditor table)
    {
        var (key, target) = (add.Key, await OpenAsync(add.Key.Target).ConfigureAwait(false));
        var pairs = key.Columns.Zip(key.TargetColumns, (own, other) => (Own: $"{Quote(table.Name)}.{Quote(table.Column(own).Name)}", Other: Quote(target.Column(other).Name))).ToList();
        var isOrphan = $"{string.Join(" AND ", pairs.Select(pair => $"{pair.Own} IS NOT NULL"))} "
            + $"AND NOT EXISTS (SELECT 1 FROM {Quote(target.Name)} AS ormgen_target WHERE {string.Join(" AND ", pairs.Select(pair => $"ormgen_target.{pair.Other} = {pair.Own}"))})";
        await RequireNoneAsync(table, isOrphan, "Some rows refer to rows that do not exist. Delete or correct them first.").ConfigureAwait(false);
        await AddAsync(table, schema.ForeignKey(key)).ConfigureAwait(false);
    }

    private Task RequireNoneAsync(TableEditor table, string condition, string problem) =>
        SqliteMigrationDialect.RequireNoneAsync(connection, $"SELECT EXISTS (SELECT 1 FROM {Quote(table.Name)} WHERE {condition})", problem);
}
