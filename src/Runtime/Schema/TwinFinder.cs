namespace OrmGen.Internal;

/// <summary>Tells whether a table surely has a declared index or check under another name. In doubt it has not, since a twin does less harm than a missing rule.</summary>
internal sealed class TwinFinder(SchemaDialect dialect, TableDescription table)
{
    private readonly bool _ignoresCase = dialect.Catalog.Names.Equals("a", "A");

    public bool Has(CheckSchema check) => table.Checks.Any(other => other.Name == check.Name || (other.IsEnforced && Spelling(other.Condition) == Spelling(check.Condition)));

    public bool Has(IndexSchema index)
    {
        var method = index.Method == IndexMethod.Prefix ? IndexMethod.BTree : index.Method;
        return table.Indexes.Any(other => other.IsUnique == index.IsUnique && other.Method.Equals(method.ToString(), StringComparison.OrdinalIgnoreCase) && !IsDeferrable(other)
            && Spelling(other.Where ?? "") == Spelling(index.Where ?? "") && Spellings(TermsOf(other)).SequenceEqual(Spellings(dialect.Terms(index))));
    }

    /// <summary>An upsert cannot use a key that may be checked late.</summary>
    private static bool IsDeferrable(IndexDescription index) => index.OtherOptions.Any(option => option.StartsWith("DEFERRABLE", StringComparison.Ordinal));

    private static string TermsOf(IndexDescription index) =>
        index.Sql ?? string.Join(", ", index.Columns.Select(name => SqlDialect.Quote(name ?? "") + (index.Descending.Contains(name) ? " DESC" : "")));

    private IEnumerable<(string Value, string Options, bool IsDescending)> Spellings(string terms) => IndexTerm.Parse(terms)
        .Select(term => (Spelling(term.Value), Spelling($"{term.OperatorClass} {term.Nulls}"), "DESC".Equals(term.Direction, StringComparison.OrdinalIgnoreCase)));

    /// <summary>The SQL without what makes no difference: layout, outer parentheses, the case of words, needless quotes, and the casts to text that PostgreSQL adds.</summary>
    private string Spelling(string sql)
    {
        if (!DeclaredSql.IsWhole(sql))
        {
            return sql.Trim();
        }

        if (SqlPiece.Split(sql) is [{ IsGroup: true } whole])
        {
            return Spelling(whole.Inside);
        }

        List<string> words = [];
        foreach (var piece in SqlPiece.Flat(sql))
        {
            words.Add(piece.IsWord || (piece.IsQuotedName && _ignoresCase) ? piece.Name.ToLowerInvariant() : piece.Name);
            if (words is [.., var value, ":", ":", "text"] && (value.StartsWith('\'') || IsVarchar(value)))
            {
                words.RemoveRange(words.Count - 3, 3);
            }
        }

        return string.Join('\0', words).Replace("!\0=", "<\0>");
    }

    private bool IsVarchar(string name) => table.Columns.Any(column => column.Name == name && column.Type.StartsWith("character varying", StringComparison.Ordinal));
}
