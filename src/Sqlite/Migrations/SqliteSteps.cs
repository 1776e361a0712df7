using static OrmGen.Internal.SqlDialect;

namespace OrmGen.Sqlite;

/// <summary>Carries out each step, and refuses what PostgreSQL would refuse.</summary>
internal sealed partial class SqliteSteps(SqlDialect sql, SqliteSchemaDialect schema, SchemaConnection connection) : StepRunner
{
    private const string Renaming = "ormgen_rename";

    private readonly Dependents _dependents = new(sql, connection);

    /// <summary>The foreign keys that were dropped to be added again.</summary>
    private readonly Dictionary<SetForeignKeyAside, Clause?> _heldKeys = [];

    public override Task<bool> RequireNothingBrokenAsync(IReadOnlyList<SchemaStep> steps, LaterSteps later) => _dependents.RequireWorkingAsync(steps, later);

    public override async Task ApplyAsync(SchemaStep step)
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

    /// <summary>A key without a name of its own needs none, since its default name follows its table and columns.</summary>
    private static Task RenameConstraintAsync(RenameConstraint rename, TableEditor table)
    {
        var clause = table.Definition.AllClauses.FirstOrDefault(clause => (rename.IfExists && clause.IsForeignKey ? clause.Name : clause.NameIn(rename.Table.Name)) == rename.Name);
        return clause is not null ? table.RenameAsync(clause, rename.NewName) : rename.IfExists ? Task.CompletedTask : throw new MigrationException("It has no such constraint.");
    }

    private bool IsKey(Clause clause, DropForeignKey drop) => clause.IsForeignKey && clause.IsOn(drop.Columns) && schema.Catalog.IsSameTable(drop.Target, clause.Target);

    private Task SetAsideAsync(SetForeignKeyAside aside, TableEditor table)
    {
        _heldKeys[aside] = table.Definition.AllClauses.FirstOrDefault(clause => IsKey(clause, aside.Drop));
        return EditAsync(aside.Drop, table);
    }

    private Task RemakeAsync(SetForeignKeyAside aside, TableEditor table)
    {
        var (add, old) = (aside.Add, _heldKeys[aside]!);
        var name = aside.MayKeepName && old.Name is { } own && own != aside.DefaultName ? own : add.Key.Name;
        var match = old.Tokens.FindIndex(token => token.Is("MATCH")) is > 0 and var at && at + 1 < old.Tokens.Count && old.Tokens[at + 1].Is("FULL") ? " MATCH FULL" : "";
        return AddForeignKeyAsync(add with { Key = add.Key with { Name = name } }, table, match);
    }

    private Task<TableEditor> OpenAsync(TableName table) => TableEditor.OpenAsync(sql, schema.Catalog, connection, table);

    private Task EditAsync(TableStep step, TableEditor table) => step switch
    {
        AddColumn add => AddColumnAsync(add, table),
        DropColumn drop => DropColumnAsync(drop, table),
        ChangeColumn change => ChangeColumnAsync(change, table),
        AddIndex add => AddIndexAsync(add, table),
        DropIndex drop => DropIndexAsync(drop, table),
        RenameIndex rename => RenameIndexAsync(rename, table),
        SetIndexAside aside => SetAsideAsync(aside, table),
        RemakeIndex remake => RemakeAsync(remake.Aside, table),
        AddPrimaryKey add => AddPrimaryKeyAsync(add, table),
        DropPrimaryKey => RemoveAsync(table, clause => clause.Is("PRIMARY"), "primary key"),
        AddForeignKey add => AddForeignKeyAsync(add, table),
        DropForeignKey drop => RemoveAsync(table, clause => IsKey(clause, drop), "such foreign key"),
        SetForeignKeyAside aside => SetAsideAsync(aside, table),
        RemakeForeignKey remake => RemakeAsync(remake.Aside, table),
        RenameConstraint rename => RenameConstraintAsync(rename, table),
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

    private async Task AddForeignKeyAsync(AddForeignKey add, TableEditor table, string match = "")
    {
        var (key, target) = (add.Key, await OpenAsync(add.Key.Target).ConfigureAwait(false));
        var pairs = key.Columns.Zip(key.TargetColumns, (own, other) => (Own: $"{Quote(table.Name)}.{Quote(table.Column(own).Name)}", Other: Quote(target.Column(other).Name))).ToList();
        var isOrphan = $"{string.Join(" AND ", pairs.Select(pair => $"{pair.Own} IS NOT NULL"))} "
            + $"AND NOT EXISTS (SELECT 1 FROM {Quote(target.Name)} AS ormgen_target WHERE {string.Join(" AND ", pairs.Select(pair => $"ormgen_target.{pair.Other} = {pair.Own}"))})";
        await RequireNoneAsync(table, isOrphan, "Some rows refer to rows that do not exist. Delete or correct them first.").ConfigureAwait(false);
        var constraint = schema.ForeignKey(key);
        await AddAsync(table, constraint.Insert(constraint.LastIndexOf(" ON DELETE ", StringComparison.Ordinal), match)).ConfigureAwait(false);
    }

    private Task RequireNoneAsync(TableEditor table, string condition, string problem) =>
        SqliteMigrationDialect.RequireNoneAsync(connection, $"SELECT EXISTS (SELECT 1 FROM {Quote(table.Name)} WHERE {condition})", problem);
}
