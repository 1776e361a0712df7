namespace OrmGen.Internal;

internal sealed partial class SchemaComparison
{
    private static string Terms(IndexDescription index) =>
        index.Sql ?? string.Join(", ", index.Columns.Select(column => SqlDialect.Quote(column!) + (index.Descending.Contains(column) ? " DESC" : "")));

    private static string Shown(IndexDescription index) => index.Sql is null ? List(index.Columns) : $"({index.Sql})";

    private async Task CompareIndexesAsync(TableSchema expected, TableDescription actual)
    {
        var (unmatched, missing) = (actual.Indexes.ToList(), new List<IndexSchema>());
        var terms = new TermComparison(Catalog, _sql, actual);
        foreach (var index in expected.Indexes.Where(index => Catalog.Supports(index.Method)).OrderBy(index => index.IsImplied))
        {
            var match = await FirstAsync(Candidates(index, unmatched), other => terms.AreSameAsync(dialect.Terms(index), Terms(other))).ConfigureAwait(false);
            missing.AddRange(unmatched.Remove(match!) ? [] : [index]);
            await NoteAsync(index, match, actual).ConfigureAwait(false);
        }

        foreach (var index in missing)
        {
            // An index on plain columns does its work with another operator class, order of NULLs or collation, unless that changes what is unique.
            var columns = Array.ConvertAll(index.Columns, part => part.Column);
            var near = Candidates(index, unmatched).FirstOrDefault(other => index is { Sql: null, Method: not IndexMethod.Prefix } && AreSame(columns, other.Columns)
                && AreSame(index.Columns.Where(part => part.Descending).Select(part => part.Column), other.Descending));
            if (near is null)
            {
                // Nobody declared the index of a foreign key, so nobody misses it.
                var what = $"lacks the {(index.IsUnique ? "unique " : "")}index \"{index.Name}\" on ({index.Sql ?? string.Join(", ", columns)})";
                Found.AddRange(index.IsImplied ? [] : [Difference(SchemaDifferenceKind.Missing, index.Name, what)]);
                continue;
            }

            unmatched.Remove(near);
            await NoteAsync(index, near, actual).ConfigureAwait(false);
            if (index.IsUnique && !terms.HaveSameCollations(dialect.Terms(index), Terms(near)))
            {
                Add(SchemaDifferenceKind.Different, near.Name, $"has a unique index \"{near.Name}\" on {Shown(near)}, whose collation its model does not declare");
            }
            else
            {
                Skip($"Index \"{near.Name}\"", [$"the terms {Shown(near)}"]);
            }
        }

        unmatched.ForEach(AddUndeclared);
    }

    /// <summary>The indexes of the right kind, starting with the likeliest.</summary>
    private IEnumerable<IndexDescription> Candidates(IndexSchema index, List<IndexDescription> indexes) => indexes
        .Where(other => other.IsUnique == index.IsUnique && other.Where is null == index.Where is null
            && other.Method.Equals((index.Method == IndexMethod.Prefix ? IndexMethod.BTree : index.Method).ToString(), StringComparison.OrdinalIgnoreCase))
        .OrderBy(other => !Catalog.Names.Equals(other.Name, index.Name));

    private async Task NoteAsync(IndexSchema index, IndexDescription? match, TableDescription table)
    {
        if (match is null)
        {
            return;
        }

        NoteName(index.Name, match.Name, isIndex: true);
        Skip($"Index \"{match.Name}\"", match.OtherOptions);
        if (index.Where is not null && await _sql.AreSameAsync(table, index.Where, match.Where!).ConfigureAwait(false) != true)
        {
            Skip($"Index \"{match.Name}\"", [$"the condition {match.Where} where its model writes {index.Where}"]);
        }
    }

    private void AddUndeclared(IndexDescription index)
    {
        var method = index.Method == "btree" ? "" : $" using {index.Method}";
        var what = index.IsExclusion ? $"a constraint \"{index.Name}\" {index.OtherOptions[0]}" : $"an index \"{index.Name}\" on {Shown(index)}{method}";
        var isOnColumns = !index.Columns.Contains(null) && !index.IsExclusion && index.Method is "btree" or "gin" or "gist";
        (isOnColumns ? Found : Undeclared).Add(Difference(SchemaDifferenceKind.Extra, index.Name, $"has {what} that its model lacks"));
    }
}
