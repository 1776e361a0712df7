namespace OrmGen.Internal;

/// <summary>Compares what stands between the parentheses of two indexes of a table, taking what is left unsaid for the default.</summary>
internal sealed class TermComparison(SchemaCatalog catalog, SqlComparison sql, TableDescription table)
{
    public async Task<bool> AreSameAsync(string expected, string actual)
    {
        var (wanted, stored) = (IndexTerm.Parse(expected), IndexTerm.Parse(actual));
        if (wanted.Count != stored.Count || !HaveSameCollations(expected, actual))
        {
            return false;
        }

        foreach (var (left, right) in wanted.Zip(stored))
        {
            if (Order(left) != Order(right) || !await HaveSameValueAsync(left, right).ConfigureAwait(false) || !await HaveSameClassAsync(left, right).ConfigureAwait(false))
            {
                return false;
            }
        }

        return true;
    }

    public bool HaveSameCollations(string expected, string actual) => IndexTerm.Parse(expected).Select(Collation).SequenceEqual(IndexTerm.Parse(actual).Select(Collation));

    private static (bool IsDescending, bool HasNullsFirst) Order(IndexTerm term)
    {
        var isDescending = "DESC".Equals(term.Direction, StringComparison.OrdinalIgnoreCase);
        return (isDescending, term.Nulls?.EndsWith("FIRST", StringComparison.OrdinalIgnoreCase) ?? isDescending);
    }

    /// <summary>The value without enclosing parentheses, and the collation at its end.</summary>
    private static (List<SqlPiece> Value, SqlPiece? Collation) Parts(string value)
    {
        var pieces = SqlPiece.Split(value);
        var at = pieces.FindLastIndex(piece => piece.Is("COLLATE"));
        var (rest, collation) = at > 0 && pieces[(at + 1)..] is [_] or [_, { Text: "." }, _] ? (pieces[..at], pieces[^1]) : (pieces, default(SqlPiece?));
        return rest is [{ IsGroup: true } group] && Parts(group.Inside) is var inner ? (inner.Value, collation ?? inner.Collation) : (rest, collation);
    }

    private static string Text(List<SqlPiece> pieces) => pieces.Count == 0 ? "" : (pieces[0] with { End = pieces[^1].End }).Text;

    private ColumnDescription? Column(IndexTerm term) => Parts(term.Value).Value is [var name]
        ? table.Columns.FirstOrDefault(column => catalog.Names.Equals(column.Name, sql.Folded(name)))
        : null;

    private string? Collation(IndexTerm term)
    {
        var own = Column(term)?.Collation is { } name ? SqlPiece.Split(name)[^1] : default(SqlPiece?);
        return (Parts(term.Value).Collation ?? own) is { } collation && sql.Folded(collation) is not ("binary" or "default") and var folded ? folded : null;
    }

    private async Task<bool> HaveSameValueAsync(IndexTerm left, IndexTerm right) => Column(left) is { } column && Column(right) is { } other
        ? column == other
        : await sql.AreSameAsync(table, Text(Parts(left.Value).Value), Text(Parts(right.Value).Value)).ConfigureAwait(false) == true;

    /// <summary>The server leaves out a class that is the default. The classes for patterns do the same work on each kind of text.</summary>
    private async Task<bool> HaveSameClassAsync(IndexTerm left, IndexTerm right)
    {
        string? Class(IndexTerm term) => term.OperatorClass is null ? null
            : string.Concat(SqlPiece.Flat(term.OperatorClass).Select(sql.Folded)).Split('.')[^1].Replace("'", "").Replace("varchar_pattern", "text_pattern").Replace("bpchar_pattern", "text_pattern");

        var (wanted, stored) = (Class(left), Class(right));
        return wanted == stored || (stored is null && await sql.IsDefaultClassAsync(wanted!).ConfigureAwait(false));
    }
}
