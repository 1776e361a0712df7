using static OrmGen.Internal.SqlDialect;

namespace OrmGen.Sqlite;

internal sealed partial class SqliteSteps
{
    private const string NoSuchIndex = "It has no such index. If only PostgreSQL has it, give the step ifExists: true.";

    /// <summary>What the indexes that were dropped to be added again had, and no step can say.</summary>
    private readonly Dictionary<SetIndexAside, HeldIndex> _heldIndexes = [];

    private static Clause? UniqueConstraint(TableEditor table, TableName tableName, string name) =>
        table.Definition.AllClauses.FirstOrDefault(clause => clause.Is("UNIQUE") && clause.NameIn(tableName.Name) == name);

    private static bool IsColumn(List<SqlToken> term) => term is [{ IsGroup: false }, ..] && (term.Count == 1 || term[1].Is("COLLATE") || term[1].Is("ASC") || term[1].Is("DESC"));

    private Task AddIndexAsync(AddIndex add, TableEditor table)
    {
        // An index that SQLite skips must still name real columns.
        Array.ForEach(add.Index.Columns, part => table.Column(part.Column));
        return connection.ExecuteAsync(schema.CreateIndex(add.Outline, add.Index, ""));
    }

    /// <summary>The index of this name, and then its second one for decimals if it has that.</summary>
    private async Task<List<(string Name, List<SqlToken> Tokens)>> FindIndexAsync(TableEditor table, string name)
    {
        // The name starts with the schema that the table had when the index was made.
        var indexes = (await table.IndexesAsync().ConfigureAwait(false)).OrderBy(index => index.Name.Length).ToList();
        var stored = indexes.Select(index => index.Name).FirstOrDefault(other => schema.Catalog.Names.Equals(other, name) || other.EndsWith($".{name}", StringComparison.OrdinalIgnoreCase));
        return stored is null ? [] : indexes.FindAll(index => index.Name == stored
            || (index.Name == stored + SqliteSchemaDialect.RangeSuffix && index.Tokens.Find(token => token.IsGroup).Text.Contains("CAST(", StringComparison.Ordinal)));
    }

    private async Task DropIndexAsync(DropIndex drop, TableEditor table)
    {
        if (await FindIndexAsync(table, drop.Name).ConfigureAwait(false) is [_, ..] indexes)
        {
            await connection.ExecuteAsync(indexes.Select(index => $"DROP INDEX {Quote(index.Name)}")).ConfigureAwait(false);
        }
        else if (table.Definition.Remove(clause => clause.Is("UNIQUE") && clause.NameIn(drop.Table.Name) == drop.Name))
        {
            await table.RebuildAsync().ConfigureAwait(false);
        }
        else if (!drop.IfExists)
        {
            throw new MigrationException(NoSuchIndex);
        }
    }

    /// <summary>SQLite cannot rename an index, so it is made again from its own SQL.</summary>
    private async Task RenameIndexAsync(RenameIndex rename, TableEditor table)
    {
        if (await FindIndexAsync(table, rename.Name).ConfigureAwait(false) is [var main, ..] indexes)
        {
            await table.RequireAsKnownAsync().ConfigureAwait(false);
            foreach (var (name, tokens) in indexes)
            {
                var old = tokens[tokens.FindIndex(token => token.Is("ON")) - 1];
                var create = old.Source[..old.Start] + sql.Table(rename.Table.Schema, rename.NewName + name[main.Name.Length..]) + old.Source[old.End..tokens[^1].End];
                await connection.ExecuteAsync($"DROP INDEX {Quote(name)}", create).ConfigureAwait(false);
            }

            await _dependents.NoteRenamedIndexAsync(main.Name).ConfigureAwait(false);
        }
        else if (UniqueConstraint(table, rename.Table, rename.Name) is { } clause)
        {
            await table.RenameAsync(clause, rename.NewName).ConfigureAwait(false);
        }
        else if (!rename.IfExists)
        {
            throw new MigrationException(NoSuchIndex);
        }
    }

    private async Task SetAsideAsync(SetIndexAside aside, TableEditor table)
    {
        var index = await FindIndexAsync(table, aside.Drop.Name).ConfigureAwait(false) is [var found, ..] ? found.Tokens : null;
        var constraint = index is null ? UniqueConstraint(table, aside.Table, aside.Drop.Name) : null;
        if ((index ?? constraint?.Tokens) is { } tokens)
        {
            var terms = constraint?.Column is { } column ? [SqlToken.Split(Quote(column))] : tokens.Find(token => token.IsGroup).Items();
            var isAlike = aside.Add.Index.Sql is not null || (terms.TrueForAll(IsColumn) && terms.Select(term => term[0].Name).SequenceEqual(aside.Columns, schema.Catalog.Names));
            var conflict = tokens is [.., var on, var word, _] && on.Is("ON") && word.Is("CONFLICT") ? $" {SqlToken.Join(tokens[^3..])}" : "";
            if (isAlike)
            {
                _heldIndexes[aside] = new(terms.ConvertAll(term => term is [_, var collate, var name, ..] && collate.Is("COLLATE") ? $" COLLATE {name.Text}" : ""), constraint is not null, conflict);
            }

            await table.RequireAsKnownAsync().ConfigureAwait(false);
        }

        await DropIndexAsync(aside.Drop, table).ConfigureAwait(false);
    }

    private async Task RemakeAsync(SetIndexAside aside, TableEditor table)
    {
        var add = aside.Add;
        if (!_heldIndexes.TryGetValue(aside, out var held) || schema.CreateIndex(add.Outline, add.Index, "").ToList() is not [var create, .. var others])
        {
            await AddIndexAsync(add, table).ConfigureAwait(false);
            return;
        }

        Array.ForEach(add.Index.Columns, part => table.Column(part.Column));
        var group = SqlToken.Split(create).Find(token => token.IsGroup);
        var terms = add.Index.Sql is not null ? group.Text
            : $"({string.Join(", ", add.Index.Columns.Select((part, i) => Quote(part.Column) + held.Collations[i] + (part.Descending ? " DESC" : "")))})";
        if (held.IsConstraint && add.Index is { IsUnique: true, Where: null } && group.Items().TrueForAll(IsColumn))
        {
            await AddAsync(table, $"CONSTRAINT {Quote(add.Index.Name)} UNIQUE {terms}{held.Conflict}").ConfigureAwait(false);
        }
        else
        {
            await connection.ExecuteAsync([create[..group.Start] + terms + create[group.End..], .. others]).ConfigureAwait(false);
        }
    }

    private sealed record HeldIndex(List<string> Collations, bool IsConstraint, string Conflict);
}
