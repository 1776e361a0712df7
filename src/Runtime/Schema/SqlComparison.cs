namespace OrmGen.Internal;

/// <summary>Tells whether a model's expression is the one that an engine has stored, and perhaps respelled.</summary>
internal sealed class SqlComparison(SchemaCatalog catalog, SchemaConnection connection)
{
    private readonly Dictionary<(TableName, string), string?> _respelled = [];

    /// <summary>Null if the words differ and the engine cannot be asked.</summary>
    public async Task<bool?> AreSameAsync(TableDescription table, string expected, string actual)
    {
        if (Words(expected).SequenceEqual(Words(actual)))
        {
            return true;
        }

        return await RespellAsync(table, actual).ConfigureAwait(false) is { } stored ? stored == await RespellAsync(table, expected).ConfigureAwait(false) : null;
    }

    public Task<bool> IsDefaultClassAsync(string name) => catalog.IsDefaultClassAsync(connection, name);

    /// <summary>A name as the engine looks it up.</summary>
    public string Folded(SqlPiece name) => name.IsQuotedName && catalog.Names == StringComparer.Ordinal ? name.Name : name.Name.ToLowerInvariant();

    private async Task<string?> RespellAsync(TableDescription table, string sql)
    {
        if (!_respelled.TryGetValue((table.Name, sql), out var text))
        {
            _respelled[(table.Name, sql)] = text = await catalog.RespellAsync(connection, table.Name, sql).ConfigureAwait(false);
        }

        return text;
    }

    private IEnumerable<string> Words(string sql) => SqlPiece.Split(sql) is [{ IsGroup: true } whole]
        ? Words(whole.Inside)
        : SqlPiece.Flat(DeclaredSql.WithLineFeeds(sql)).Where(piece => piece.End <= piece.Source.Length).Select(piece => piece.IsWord || piece.IsQuotedName ? Folded(piece) : piece.Text);
}
