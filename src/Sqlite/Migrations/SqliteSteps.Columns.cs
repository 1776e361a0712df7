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
        var value = await ConvertAsync(change, table, column).ConfigureAwait(false);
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

        var wasText = IsText(column);
        Redefine(change, table, column);
        var becomesText = (from.IsNumber || from.Kind == ValueKind.Boolean) && !wasText && IsText(column);
        if (becomesText || (from.Kind == to.Kind && from.Format != to.Format))
        {
            await KeepMeaningAsync(table, column, isNumber: to.Kind == ValueKind.Decimal).ConfigureAwait(false);
        }

        await table.RebuildAsync().ConfigureAwait(false);
    }

    private static bool IsText(ColumnDefinition column) => SqliteCatalog.Affinity(column.Type) == "TEXT";

    /// <summary>A decimal is stored as text, where 9 comes after 20, so the table's own rules get a cast. For any other new form, there is no such way.</summary>
    private async Task KeepMeaningAsync(TableEditor table, ColumnDefinition column, bool isNumber)
    {
        string Kept(string text, bool isList, string owner) => isNumber || ColumnUses.In(text, column.Name, isList).Count == 0
            ? ColumnUses.AsNumbers(text, column.Name, isList)
            : throw new MigrationException($"The {owner} uses it, and would mean something else with the new values. Drop that in an earlier step, and add it again in a later one.");

        foreach (var clause in table.Definition.AllClauses.Where(clause => clause.Is("CHECK") || clause.Is("GENERATED") || clause.Is("AS")).ToList())
        {
            var (group, owner) = (clause.Group, clause.Is("CHECK") ? $"check \"{clause.Name ?? clause.Group.Inside}\"" : $"generated column \"{clause.Column}\"");
            table.Replace(clause, $"{group.Source[clause.Tokens[0].Start..group.Start]}({Kept(group.Inside, isList: false, owner)}){group.Source[group.End..clause.Tokens[^1].End]}");
        }

        foreach (var (name, tokens) in await table.IndexesAsync().ConfigureAwait(false))
        {
            var (group, owner) = (tokens.Find(token => token.IsGroup), $"index \"{name}\"");
            var terms = group.Items().Select(term => IsColumn(term) ? SqlToken.Join(term) : Kept(SqlToken.Join(term), isList: false, owner));
            table.Indexes[name] = $"{group.Source[..group.Start]}({string.Join(", ", terms)}){Kept(group.Source[group.End..tokens[^1].End], isList: false, owner)}";
        }

        await _dependents.NoteNewFormAsync(table.Name, column.Name).ConfigureAwait(false);
    }

    /// <summary>SQL may have left digits beyond a decimal's scale, which PostgreSQL would have rounded away and a new type would show.</summary>
    private async Task<string> WithinScaleAsync(ChangeColumn change, TableEditor table, ColumnDefinition column)
    {
        var (from, to, name) = (change.From.Storage, change.To.Storage, Quote(column.Name));
        if (from is not { Kind: ValueKind.Decimal, Precision: > 0 } || !IsText(column) || (to is { Kind: ValueKind.Decimal, Precision: > 0 } && to.Scale == from.Scale))
        {
            return name;
        }

        var hasMore = Invariant($"({name} LIKE '%e%' OR (instr({name}, '.') > 0 AND length(rtrim({name}, '0')) - instr({name}, '.') > {from.Scale}))");
        if (connection.Script is null)
        {
            return $"CASE WHEN {hasMore} THEN {sql.Fit(new(name, from, FragmentKind.Atom), from)} ELSE {name} END";
        }

        await RequireNoneAsync(table, hasMore, $"Some values of {column.Name} have digits beyond its scale, which only OrmGen can round. Use migrate for this migration.").ConfigureAwait(false);
        return name;
    }

    /// <summary>SQL for the column's new values. SQLite enforces no length or size, so they are checked here.</summary>
    private async Task<string> ConvertAsync(ChangeColumn change, TableEditor table, ColumnDefinition definition)
    {
        var column = change.Convert is null ? await WithinScaleAsync(change, table, definition).ConfigureAwait(false) : "";
        var (from, to) = (change.From.Storage, change.To.Storage);
        var isNarrower = change.Convert is not null || !Conversions.IsLossless(from, to);
        var isKept = change.Convert is not null || from.IsStoredLike(to) || (from.IsInteger && to.IsInteger) || Conversions.KeepsDigits(from, to);
        var value = new Fragment(change.Convert is null ? column : $"({DeclaredSql.Embedded(change.Convert)})", change.Convert is null ? from : to, FragmentKind.Atom);
        value = isKept ? value : Fragment.Of(sql.Apply(SqlOp.Cast, to, [value]), to);
        value = isNarrower && to.Kind == ValueKind.Decimal ? sql.Fit(value, to) : value;

        // PostgreSQL rounds what it assigns to an integer, where SQLite would keep the fraction.
        value = change.Convert is not null && to.IsInteger ? new($"CASE typeof({value}) WHEN 'real' THEN round({value}) ELSE {value} END", to, FragmentKind.Atom) : value;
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
