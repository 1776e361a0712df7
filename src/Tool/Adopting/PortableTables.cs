using System.Text.RegularExpressions;

namespace OrmGen.Tool.Adopting;

/// <summary>
/// The models' tables for the engine that they did not come from. Their SQL is kept only where SQLite is seen to take it. A
/// check or an index that is not kept leaves a stand-in that refuses no row, so that later migrations find its name.
/// </summary>
internal sealed partial class PortableTables(DatabaseEngine target, AdoptedObject[] notes, TrialDatabase trial)
{
    /// <summary>What was not kept, as in <c>check "positive" of "stock"</c>.</summary>
    public List<string> LeftOut { get; } = [];

    public async Task<TableSchema> OfAsync(TableSchema table)
    {
        string StoredName(string name) => Array.Find(notes, note => note.Table == table.FullName && note.Declared == name)?.Name ?? name;

        List<ColumnSchema> columns = [];
        foreach (var column in table.Columns)
        {
            columns.Add(column.Default?.Sql is { } sql ? column with { Default = await DefaultAsync(table, column, Plain(sql)) } : column);
        }

        List<CheckSchema> checks = [];
        foreach (var check in table.Checks)
        {
            var works = await WorksAsync(table, $"CHECK ({Plain(check.Condition)})", "", $"check \"{check.Name}\"");
            checks.Add(new(StoredName(check.Name), works ? Plain(check.Condition) : "1 = 1"));
        }

        List<IndexSchema> indexes = [];
        foreach (var index in table.Indexes)
        {
            indexes.Add(await IndexAsync(table, index with { Name = StoredName(index.Name), Sql = index.Sql is null ? null : Plain(index.Sql), Where = index.Where is null ? null : Plain(index.Where) }));
        }

        return table with { Columns = [.. columns], Checks = [.. checks], Indexes = [.. indexes] };
    }

    /// <summary>Without the casts to text that PostgreSQL adds to what it stores.</summary>
    private static string Plain(string sql) => QuotesOrTextCast().Replace(sql, match => match.Value[0] == ':' ? "" : match.Value);

    [GeneratedRegex("""'[^']*'|"[^"]*"|::(text|character varying|bpchar)(?![\w\[(])""")]
    private static partial Regex QuotesOrTextCast();

    [GeneratedRegex(@"^\(*(now\(\)|current_(timestamp|date|time)|localtime|timezone\('utc'|(date|datetime|time)\('now'\))[^+-]*$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Clock();

    private async Task<ColumnDefault?> DefaultAsync(TableSchema table, ColumnSchema column, string sql) => column.Storage.Kind switch
    {
        ValueKind.Instant or ValueKind.WallClock or ValueKind.Date or ValueKind.Time when Clock().IsMatch(sql) => new(null, DatabaseDefault.Now, null),
        ValueKind.Guid when sql.EndsWith(')') => new(null, DatabaseDefault.NewGuid, null),
        _ => await WorksAsync(table, "CHECK (1)", $"SELECT {sql}", $"the default of column \"{column.Name}\"") ? new(sql, null, null) : null,
    };

    private async Task<IndexSchema> IndexAsync(TableSchema table, IndexSchema index)
    {
        if (index is { Sql: null, Where: null } || (target == DatabaseEngine.Sqlite && index.Method is IndexMethod.Gin or IndexMethod.Gist))
        {
            return index;
        }

        var terms = index.Sql is null ? SchemaDialect.Names(index.Columns.Select(part => part.Column)) : string.Join(", ", IndexTerm.Parse(index.Sql).Select(term => term.Value));
        return await WorksAsync(table, "CHECK (1)", $"CREATE INDEX tried ON trial ({terms}) WHERE {index.Where ?? "1"}", $"index \"{index.Name}\"")
            ? index
            : new(index.Name, index.Sql is null ? index.Columns : [(table.Key.FirstOrDefault() ?? table.Columns[0].Name, false)], IsUnique: false, Where: null, IndexMethod.BTree);
    }

    /// <summary>Tries a constraint and a statement on a table with the model's columns. No PostgreSQL server is at hand to ask.</summary>
    private async Task<bool> WorksAsync(TableSchema table, string constraint, string statement, string what)
    {
        var columns = SchemaDialect.Names(table.Columns.Select(column => column.Name));
        var works = target == DatabaseEngine.Sqlite && await trial.TryAsync($"DROP TABLE IF EXISTS trial; CREATE TABLE trial ({columns}, {constraint}); {statement}") is null;
        LeftOut.AddRange(works ? [] : [$"{what} of \"{table.FullName}\""]);
        return works;
    }
}
