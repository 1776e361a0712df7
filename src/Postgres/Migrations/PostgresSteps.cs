using static OrmGen.Internal.SqlDialect;

namespace OrmGen.Postgres;

/// <summary>The SQL of each step. What depends on the database is looked up by the server, so a script needs no connection.</summary>
internal sealed partial class PostgresSteps(SqlDialect sql, PostgresSchemaDialect schema)
{
    public IEnumerable<string> Statements(SchemaStep step) => step switch
    {
        CreateTable { Table: var table } => [.. schema.CreateTable(table), .. schema.AddForeignKeys(table)],
        DropTables drop => [NamingDependents($"DROP TABLE {(drop.IfExists ? "IF EXISTS " : "")}{string.Join(", ", drop.Tables.Select(Name))};")],
        RenameTable rename => Rename(rename),
        AddColumn add => Add(add),
        DropColumn drop => [NamingDependents($"{RequireNotIncluded(drop)} {Alter(drop.Table)} DROP COLUMN {Quote(drop.Column)};")],
        RenameColumn rename => [$"{Alter(rename.Table)} RENAME COLUMN {Quote(rename.Column)} TO {Quote(rename.NewName)}"],
        ChangeColumn change => Change(change),
        AddIndex { Concurrently: true } add => [DropIfInvalid(add), .. schema.CreateIndex(add.Outline, add.Index, "CONCURRENTLY IF NOT EXISTS ")],
        AddIndex add => schema.CreateIndex(add.Outline, add.Index, ""),
        DropIndex drop => [Block(Drop(drop))],
        RenameIndex rename => [Rename(rename)],
        SetIndexAside aside => [SetAside(aside)],
        RemakeIndex remake => [Remake(remake.Aside), .. remake.Aside.Add.Concurrently ? Statements(remake.Aside.Add) : []],
        AddPrimaryKey add => [PrimaryKey(add.Table, add.Columns)],
        DropPrimaryKey drop => [DropConstraintWhere(drop.Table, "contype = 'p'", "it has no primary key")],
        AddForeignKey add => [$"{Alter(add.Table)} ADD {schema.ForeignKey(add.Key)}"],
        DropForeignKey drop => [DropConstraintWhere(drop.Table, IsKey(drop), "it has no such foreign key")],
        SetForeignKeyAside aside => [SetAside(aside), .. Statements(aside.Drop)],
        RemakeForeignKey remake => [Remake(remake.Aside)],
        RenameConstraint rename => [Rename(rename)],
        AddUnique add => [$"{Alter(add.Table)} ADD CONSTRAINT {Quote(add.Name)} UNIQUE ({SchemaDialect.Names(add.Columns)})"],
        AddCheck add => [$"{Alter(add.Table)} ADD {SchemaDialect.Check(new(add.Name, add.Condition))}"],
        DropConstraint drop => [$"{Alter(drop.Table)} DROP CONSTRAINT {Quote(drop.Name)}"],
        _ => throw new ArgumentOutOfRangeException(nameof(step)),
    };

    /// <summary>A block with one variable, <c>item</c>, which a column of that name hides.</summary>
    public static string Block(string body)
    {
        var tag = "$ormgen$";
        while (body.Contains(tag, StringComparison.Ordinal))
        {
            tag = tag.Insert(1, "_");
        }

        return $"DO {tag} #variable_conflict use_column DECLARE item text; BEGIN {body} END {tag}";
    }

    public string Raise(string message) => $"RAISE EXCEPTION USING MESSAGE = {sql.Literal(message)};";

    private string Name(TableName table) => sql.Table(table.Schema, table.Name);

    private string Alter(TableName table) => $"ALTER TABLE {Name(table)}";

    private string Oid(TableName table) => $"{sql.Literal(Name(table))}::regclass";

    private string PrimaryKey(TableName table, string[] columns) =>
        $"{Alter(table)} ADD CONSTRAINT {Quote(SchemaNames.PrimaryKey(table.Name))} PRIMARY KEY ({SchemaDialect.Names(columns)})";

    private string ColumnNumbers(DropForeignKey drop) =>
        $"ARRAY[{string.Join(", ", drop.Columns.Select(column => $"(SELECT attnum FROM pg_attribute WHERE attrelid = conrelid AND attname = {sql.Literal(column)})"))}]";

    private string IsKey(DropForeignKey drop) => $"contype = 'f' AND confrelid = {Oid(drop.Target)} AND conkey = {ColumnNumbers(drop)}";

    private string DropConstraintWhere(TableName table, string condition, string otherwise) => Block(
        $"FOR item IN SELECT conname FROM pg_constraint WHERE conrelid = {Oid(table)} AND {condition} LOOP "
        + $"EXECUTE {sql.Literal($"{Alter(table)} DROP CONSTRAINT ")} || quote_ident(item); END LOOP; IF NOT FOUND THEN {Raise(otherwise)} END IF;");

    private string FindIndex(TableName table, string name, string condition = "") =>
        $"SELECT indexrelid::regclass::text INTO item FROM pg_index JOIN pg_class c ON c.oid = indexrelid WHERE indrelid = {Oid(table)} AND relname = {sql.Literal(name)}{condition};";

    private string Drop(DropIndex drop) =>
        $"{FindIndex(drop.Table, drop.Name)} "
        + $"IF EXISTS (SELECT FROM pg_constraint WHERE conrelid = {Oid(drop.Table)} AND contype = 'u' AND conname = {sql.Literal(drop.Name)}) THEN {Alter(drop.Table)} DROP CONSTRAINT {Quote(drop.Name)}; "
        + $"ELSIF item IS NOT NULL THEN EXECUTE 'DROP INDEX ' || item; {(drop.IfExists ? "" : $"ELSE {Raise("it has no such index")} ")}END IF;";

    private string RenameFound(string name) => $"EXECUTE 'ALTER INDEX ' || item || {sql.Literal($" RENAME TO {Quote(name)}")};";

    private string Rename(RenameIndex rename) => Block(
        $"{FindIndex(rename.Table, rename.Name)} IF item IS NOT NULL THEN {RenameFound(rename.NewName)} {(rename.IfExists ? "" : $"ELSE {Raise("it has no such index")} ")}END IF;");

    private string Rename(RenameConstraint rename)
    {
        var statement = $"{Alter(rename.Table)} RENAME CONSTRAINT {Quote(rename.Name)} TO {Quote(rename.NewName)}";
        return rename.IfExists ? Block($"IF EXISTS (SELECT FROM pg_constraint WHERE conrelid = {Oid(rename.Table)} AND conname = {sql.Literal(rename.Name)}) THEN {statement}; END IF;") : statement;
    }

    /// <summary>A concurrent build that fails leaves its index behind, unusable. IF NOT EXISTS must skip only a finished build of this table.</summary>
    private string DropIfInvalid(AddIndex add) => Block(
        $"{FindIndex(add.Table, add.Index.Name, " AND NOT indisvalid")} IF item IS NOT NULL THEN EXECUTE 'DROP INDEX ' || item; END IF; {FindIndex(add.Table, add.Index.Name)} "
        + $"IF item IS NULL AND EXISTS (SELECT FROM pg_class WHERE relname = {sql.Literal(add.Index.Name)} AND relnamespace = (SELECT relnamespace FROM pg_class WHERE oid = {Oid(add.Table)})) "
        + $"THEN {Raise("something else has that name")} END IF;");

    private IEnumerable<string> Rename(RenameTable rename)
    {
        var (table, target) = (rename.Table, rename.NewName);
        if (table.Name != target.Name)
        {
            // The key's index would otherwise keep a later table from having the old name.
            var key = SchemaNames.PrimaryKey(table.Name);
            yield return Block($"IF EXISTS (SELECT FROM pg_constraint WHERE conrelid = {Oid(table)} AND conname = {sql.Literal(key)}) THEN "
                + $"{Alter(table)} RENAME CONSTRAINT {Quote(key)} TO {Quote(SchemaNames.PrimaryKey(target.Name))}; END IF;");
            yield return $"{Alter(table)} RENAME TO {Quote(target.Name)}";
        }

        var move = $"{Alter(table with { Name = target.Name })} SET SCHEMA ";
        if (target.Schema is not null && target.Schema != table.Schema)
        {
            yield return schema.CreateSchema(target.Schema);
            yield return move + Quote(target.Schema);
        }
        else if (target.Schema != table.Schema)
        {
            yield return Block($"EXECUTE {sql.Literal(move)} || quote_ident(current_schema());");
        }
    }

    private IEnumerable<string> Add(AddColumn add)
    {
        var column = add.Column;
        if (add.NeedsEmptyTable)
        {
            yield return Block($"IF EXISTS (SELECT FROM {Name(add.Table)}) THEN {Raise("the table has rows, so the column needs a fill or a default, or must be nullable")} END IF;");
        }

        yield return $"{Alter(add.Table)} ADD COLUMN {schema.Column(column with { Default = add.Fill ?? column.Default })}";
        if (add.Fill is not null)
        {
            yield return $"{Alter(add.Table)} ALTER COLUMN {Quote(column.Name)} {SetDefault(column)}";
        }

        if (column.IsIdentity)
        {
            yield return PrimaryKey(add.Table, [column.Name]);
        }
    }

    private string SetDefault(ColumnSchema column) => schema.ForOwnType(column) is { } initial ? $"SET DEFAULT {schema.Value(initial, column.Storage)}" : "DROP DEFAULT";

    private IEnumerable<string> Change(ChangeColumn change)
    {
        var (from, to, table, column) = (change.From, change.To, Name(change.Table), Quote(change.To.Name));
        var alter = $"{Alter(change.Table)} ALTER COLUMN {column}";
        var sequence = $"pg_get_serial_sequence({sql.Literal(table)}, {sql.Literal(to.Name)})";

        // This also makes a change of nothing but the SQLite format fail for a column that does not exist.
        yield return Block($"PERFORM {column} FROM {table} LIMIT 0;");
        if (from.IsIdentity && !to.IsIdentity)
        {
            // A serial column has a default and a sequence instead.
            yield return $"{alter} DROP IDENTITY IF EXISTS";
            yield return $"{alter} DROP DEFAULT";
            yield return Block($"item := {sequence}; IF item IS NOT NULL THEN EXECUTE 'DROP SEQUENCE ' || item; END IF;");
        }

        if (change.ChangesDefault && from.Default is not null)
        {
            yield return $"{alter} DROP DEFAULT";
        }

        if (!from.Storage.IsNullable && to.Storage.IsNullable)
        {
            yield return $"{alter} DROP NOT NULL";
        }

        if (change.Convert is not null || PostgresSchemaDialect.TypeOf(from) != PostgresSchemaDialect.TypeOf(to))
        {
            yield return ChangeType(change, alter);
            if (from.IsIdentity && to.IsIdentity)
            {
                yield return Block($"item := {sequence}; IF item IS NOT NULL THEN EXECUTE 'ALTER SEQUENCE ' || item || ' AS {PostgresTypes.Name(to.Storage)}'; END IF;");
            }
        }

        if (change.Fill is not null)
        {
            yield return $"UPDATE {table} SET {column} = {schema.Value(schema.ForOwnType(to with { Default = change.Fill })!, to.Storage)} WHERE {column} IS NULL";
            yield return RunDeferredChecks(change.Table);
        }

        if (from.Storage.IsNullable && !to.Storage.IsNullable)
        {
            yield return Block($"IF EXISTS (SELECT FROM {table} WHERE {column} IS NULL) THEN {Raise("some rows hold NULL, so the change needs a fill")} END IF;");
            yield return $"{alter} SET NOT NULL";
        }

        if (change.ChangesDefault && to.Default is not null)
        {
            yield return $"{alter} {SetDefault(to)}";
        }

        if (to.IsIdentity && !from.IsIdentity)
        {
            yield return $"{alter} ADD GENERATED BY DEFAULT AS IDENTITY";
            yield return $"SELECT setval({sequence}, max({column})) FROM {table} HAVING max({column}) > 0";
        }
    }

    /// <summary>Text keeps its collation, which a change of type would otherwise reset, and with it what counts as equal.</summary>
    private string ChangeType(ChangeColumn change, string alter)
    {
        var type = PostgresSchemaDialect.TypeOf(change.To);
        return (change.To.Storage.Element ?? change.To.Storage).Kind != ValueKind.Text ? NamingDependents($"EXECUTE {sql.Literal($"{alter} TYPE {type}{Using(change)}")};") : NamingDependents(
            "SELECT format(' COLLATE %s.%I', collnamespace::regnamespace, collname) INTO item FROM pg_attribute JOIN pg_collation c ON c.oid = attcollation JOIN pg_type t ON t.oid = atttypid "
            + $"WHERE attrelid = {Oid(change.Table)} AND attname = {sql.Literal(change.To.Name)} AND attcollation <> t.typcollation "
            + $"AND (SELECT typcollation <> 0 FROM pg_type WHERE oid = to_regtype({sql.Literal(type)})); "
            + $"EXECUTE {sql.Literal($"{alter} TYPE {type}")} || coalesce(item, '') || {sql.Literal(Using(change))};");
    }

    /// <summary>A table cannot be altered while an update's checks of deferred keys are pending.</summary>
    private string RunDeferredChecks(TableName table) => Block(
        $"FOR item IN SELECT format('%s.%I', connamespace::regnamespace, conname) FROM pg_constraint WHERE {Oid(table)} IN (conrelid, confrelid) AND condeferred LOOP "
        + "EXECUTE 'SET CONSTRAINTS ' || item || ' IMMEDIATE'; EXECUTE 'SET CONSTRAINTS ' || item || ' DEFERRED'; END LOOP;");

    /// <summary>The last conversion is left to assignment wherever it can be, since that refuses a text that a cast would cut.</summary>
    private string Using(ChangeColumn change)
    {
        var (from, to, column) = (change.From, change.To, Quote(change.To.Name));
        var value = NativeTypes.IsForeign(from.Storage, from.TypeName) ? NativeTypes.FromNamed(column, from) : column;
        value = change.Convert is not null ? $"({DeclaredSql.Embedded(change.Convert)})"
            : from.Storage.Kind == to.Storage.Kind ? value
            : Conversions.KeepsDigits(from.Storage, to.Storage) ? $"replace({value}::text, '-', '')"
            : $"({sql.Apply(SqlOp.Cast, to.Storage, [new(value, from.Storage, FragmentKind.Atom)])})";
        value = NativeTypes.IsForeign(to.Storage, to.TypeName) ? NativeTypes.ToNamed(value, to) : value;
        return value == column ? "" : $" USING {value}";
    }
}
