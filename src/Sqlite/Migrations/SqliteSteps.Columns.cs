using static System.FormattableString;
using static OrmGen.Internal.SqlDialect;

namespace OrmGen.Sqlite;

internal sealed partial class SqliteSteps
{
    private const string Dropping = " (to be dropped)";

    private async Task AddColumnAsync(AddColumn add, TableEditor table)
    {
        var column = add.Column;
        if (table.Definition.Column(column.Name) is not null)
        {
            throw new MigrationException("It already has a column of that name.");
        }

        if (add.NeedsEmptyTable)
        {
            await RequireNoneAsync(table, "1", "The table has rows, so the column needs a fill or a default, or must be nullable.").ConfigureAwait(false);
        }
        else if (add.Fill is null && column is { IsIdentity: false, Default: null or { Sql: null, Function: null } })
        {
            await connection.ExecuteAsync($"ALTER TABLE {Quote(table.Name)} ADD COLUMN {schema.Column(column)}").ConfigureAwait(false);
            return;
        }

        table.Definition.Columns.Add(TableDefinition.ParseColumn(SqlToken.Split(schema.Column(column))));
        if (add.Fill is not null)
        {
            table.Values[column.Name] = schema.Value(add.Fill, column.Storage);
        }

        await table.RebuildAsync().ConfigureAwait(false);
    }

    /// <summary>SQLite's own DROP COLUMN comes last, because it refuses to break a view or a trigger.</summary>
    private async Task DropColumnAsync(DropColumn drop, TableEditor table)
    {
        var name = table.Column(drop.Column).Name;
        if ((await table.IndexesOnAsync(name).ConfigureAwait(false)).Count > 0 || table.Definition.AllClauses.Any(clause => clause.Needs(name)))
        {
            // A name such as Desc or End is a keyword too, and only SQLite can tell which is meant.
            await connection.ExecuteAsync($"ALTER TABLE {Quote(table.Name)} RENAME COLUMN {Quote(name)} TO {Quote(name + Dropping)}").ConfigureAwait(false);
            (name, table) = (name + Dropping, await OpenAsync(drop.Table).ConfigureAwait(false));
        }

        await connection.ExecuteAsync((await table.IndexesOnAsync(name).ConfigureAwait(false)).Select(index => $"DROP INDEX {Quote(index)}")).ConfigureAwait(false);
        table.Definition.Remove(clause => clause.Needs(name));
        await table.RebuildAsync().ConfigureAwait(false);
        await connection.ExecuteAsync($"ALTER TABLE {Quote(table.Name)} DROP COLUMN {Quote(name)}").ConfigureAwait(false);
    }

    private async Task ChangeColumnAsync(ChangeColumn change, TableEditor table)
    {
        var (from, to) = (change.From.Storage, change.To.Storage);
        var column = table.Column(change.To.Name);
        var value = await ConvertAsync(change, table, Quote(column.Name)).ConfigureAwait(false);
        if (change.Fill is not null)
        {
            value = $"coalesce({value}, {schema.Value(change.Fill, to)})";
        }
        else if (!to.IsNullable && (from.IsNullable || change.Convert is not null))
        {
            await RequireNoneAsync(table, $"{value} IS NULL", "Some rows hold NULL, so the change needs a fill.").ConfigureAwait(false);
        }

        if (value != Quote(column.Name))
        {
            table.Values[column.Name] = value;
        }

        Redefine(change, table, column);
        await table.RebuildAsync().ConfigureAwait(false);
    }

    /// <summary>SQL for the column's new values. SQLite enforces no length or size, so they are checked here.</summary>
    private async Task<string> ConvertAsync(ChangeColumn change, TableEditor table, string column)
    {
        var (from, to) = (change.From.Storage, change.To.Storage);
        var isNarrower = change.Convert is not null || !Conversions.IsLossless(from, to);
        var isKept = change.Convert is not null || from.IsStoredLike(to) || (from.IsInteger && to.IsInteger);
        var value = new Fragment(change.Convert is null ? column : $"({DeclaredSql.Embedded(change.Convert)})", change.Convert is null ? from : to, FragmentKind.Atom);
        value = isKept ? value : Fragment.Of(sql.Apply(SqlOp.Cast, to, [value]), to);
        value = isNarrower && to.Kind == ValueKind.Decimal ? sql.Fit(value, to) : value;
        if (connection.Script is not null && value.Text.StartsWith(FunctionHost.Prefix, StringComparison.Ordinal))
        {
            throw new MigrationException(
                $"On SQLite only OrmGen can convert these values, so no script can. Use migrate for this migration{(to.Kind == ValueKind.Decimal ? "" : ", or give the step SQL in convert")}.");
        }

        var misfit = !isNarrower ? null : to switch
        {
            { Kind: ValueKind.Text, MaxLength: > 0 } => Invariant($"length({value.Text}) > {to.MaxLength}"),
            { Kind: ValueKind.Int16 } => Invariant($"{value} NOT BETWEEN {short.MinValue} AND {short.MaxValue}"),
            { Kind: ValueKind.Int32 } => Invariant($"{value} NOT BETWEEN {int.MinValue} AND {int.MaxValue}"),
            _ => null,
        };
        if (misfit is not null)
        {
            await RequireNoneAsync(table, misfit, $"Some values do not fit {ColumnTypeNames.Of(to)}. Correct them first, with SQL in an earlier step.").ConfigureAwait(false);
        }

        return value.ToString();
    }

    /// <summary>Touches only what the step changes, so the column keeps its checks, collation and references.</summary>
    private void Redefine(ChangeColumn change, TableEditor table, ColumnDefinition column)
    {
        var (from, to) = (change.From, change.To);
        void Replace(Predicate<Clause> old, string? clause)
        {
            column.Clauses.RemoveAll(old);
            column.Clauses.AddRange(clause is null ? [] : [Clause.Of(clause, column.Name)]);
        }

        // Another program may have declared a type that would turn the new values into numbers.
        var type = SqliteSchemaDialect.TypeOf(to.Storage);
        if (type != SqliteSchemaDialect.TypeOf(from.Storage) || (from.Storage.Kind != to.Storage.Kind && type != SqliteCatalog.Affinity(column.Type)))
        {
            column.Type = type;
        }

        if (from.Storage.IsNullable != to.Storage.IsNullable)
        {
            Replace(clause => clause.Is("NOT") || clause.Is("NULL"), to.Storage.IsNullable ? null : "NOT NULL");
        }

        if (change.ChangesDefault)
        {
            Replace(clause => clause.Is("DEFAULT"), to.Default is null ? null : $"DEFAULT {schema.Value(to.Default, to.Storage)}");
        }

        if (from.IsIdentity != to.IsIdentity)
        {
            if (!table.Definition.Remove(clause => clause.Is("PRIMARY") && clause.IsOn([column.Name])))
            {
                throw new MigrationException("An identity column must be the table's whole primary key.");
            }

            column.Type = to.IsIdentity ? "INTEGER" : column.Type;
            Replace(clause => clause.Is("NOT") || clause.Is("NULL"), "NOT NULL");
            column.Clauses.Add(Clause.Of(to.IsIdentity ? "PRIMARY KEY AUTOINCREMENT" : "PRIMARY KEY", column.Name));
        }
    }
}
