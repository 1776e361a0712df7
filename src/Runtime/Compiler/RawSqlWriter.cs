using System.Text;

namespace OrmGen.Internal;

/// <summary>Fills the holes of raw SQL.</summary>
internal static class RawSqlWriter
{
    public static string Write(StatementWriter statement, RawNode raw, Scope? scope)
    {
        var sql = new StringBuilder();
        var lexer = new SqlLexer();
        for (var i = 0; i < raw.Holes.Length; i++)
        {
            var before = raw.Texts[i];
            lexer.Read(before);
            if (!lexer.IsInCode)
            {
                throw new InvalidQueryException(
                    $"A hole in raw SQL stands inside quotes or a comment, after \"{before}\", where it would not be a value. Put the whole value in the hole, as in like {{\"%\" + text + \"%\"}}.");
            }

            sql.Append(before).Append(Hole(statement, raw.Holes[i], before.AsSpan().TrimEnd(), scope));

            // A placeholder must not run into a digit or letter that follows it.
            sql.Append(raw.Texts[i + 1] is [var next, ..] && char.IsLetterOrDigit(next) ? " " : "");
        }

        return sql.Append(raw.Texts[^1]).ToString();
    }

    private static string Hole(StatementWriter statement, Node hole, ReadOnlySpan<char> before, Scope? scope)
    {
        var isEnclosed = before.EndsWith('(');
        switch (hole)
        {
            case IdentifierNode identifier:
                return statement.Dialect.Table(identifier.Schema, identifier.Name);
            case SubqueryNode { Kind: SubqueryKind.Rows } subquery:
                var rows = Subqueries.Write(statement, subquery, scope).Text;
                return isEnclosed ? rows[1..^1] : rows;
            case ValueNode { Storage.Kind: ValueKind.Array } list when EndsWithIn(isEnclosed ? before[..^1].TrimEnd() : before):
                var items = statement.Dialect.ListItems(statement.Parameter(list));
                return isEnclosed ? items : $"({items})";
            default:
                return statement.Expressions.Predicate(new(hole, scope ?? Scope.Empty)).ToString();
        }
    }

    private static bool EndsWithIn(ReadOnlySpan<char> text) =>
        text.EndsWith("in", StringComparison.OrdinalIgnoreCase) && (text.Length == 2 || !(char.IsLetterOrDigit(text[^3]) || text[^3] == '_'));
}
