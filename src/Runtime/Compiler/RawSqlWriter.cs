using System.Text;

namespace OrmGen.Internal;

/// <summary>Fills the holes of raw SQL.</summary>
internal static class RawSqlWriter
{
    public static void RefuseTransactionControl(RawNode raw)
    {
        var lexer = new SqlLexer();
        Array.ForEach(raw.Texts, lexer.Read);
        var mayBeInBody = false;
        foreach (var word in lexer.FirstWords)
        {
            // END also closes the body of a trigger or function.
            if (word is "BEGIN" or "START" or "COMMIT" or "ROLLBACK" or "ABORT" or "SAVEPOINT" or "RELEASE" || (word == "END" && !mayBeInBody))
            {
                throw new InvalidQueryException($"Raw SQL cannot hold {word}, because each call is atomic and may get another connection. Use TransactionAsync, which also nests.");
            }

            mayBeInBody = word == "CREATE" || (mayBeInBody && word != "END");
        }
    }

    public static string Write(StatementWriter statement, RawNode raw, Scope? scope)
    {
        statement.RawCount++;
        try
        {
            // SQLite would stop reading at a NUL, and run the statement without the rest of it.
            Array.ForEach(raw.Texts, text => TextType.CheckStorable(text));
        }
        catch (ValueRefusedException refused)
        {
            throw refused.For("The text of raw SQL");
        }

        if (raw.Holes.Length == 0)
        {
            return raw.Texts[0];
        }

        var sql = new StringBuilder();
        var layout = new RawLayout(raw);
        for (var i = 0; i < raw.Holes.Length; i++)
        {
            sql.Append(raw.Texts[i]).Append(Hole(statement, raw.Holes[i], layout, i, scope));

            // A placeholder must not run into a digit or letter that follows it.
            sql.Append(raw.Texts[i + 1] is [var next, ..] && char.IsLetterOrDigit(next) ? " " : "");
        }

        return sql.Append(raw.Texts[^1]).ToString();
    }

    private static string Hole(StatementWriter statement, Node hole, RawLayout layout, int at, Scope? scope)
    {
        var isEnclosed = layout.Before(at) == "(";
        switch (hole)
        {
            case IdentifierNode identifier:
                return statement.Dialect.Table(identifier.Schema, identifier.Name);

            case SubqueryNode { Kind: SubqueryKind.Rows } subquery:
                return Placed(statement.Dialect, Subqueries.InHole(statement, subquery, scope, layout), layout, at, isStatement: scope is null);

            case ValueNode { Storage.Kind: ValueKind.Array } list when layout.Before(at, isEnclosed ? 2 : 1) == "IN":
                var items = statement.Dialect.ListItems(statement.Parameter(list));
                return isEnclosed ? items : $"({items})";

            default:
                return statement.Expressions.AsWritten(new(hole, scope ?? Scope.Empty)).ToString();
        }
    }

    /// <summary>A SELECT in the form that its place needs: bare, as one side of a set operation, or in parentheses.</summary>
    private static string Placed(SqlDialect dialect, string select, RawLayout layout, int at, bool isStatement)
    {
        var (before, after) = (layout.Before(at), layout.After(at));
        var isBody = isStatement && layout.IsBody(at);
        var followsSetOperator = IsSetOperator(before) || (before is "ALL" or "DISTINCT" && IsSetOperator(layout.Before(at, 2)));
        if (isBody && after is "" or ";")
        {
            return $" {select}";
        }

        if (isBody || followsSetOperator || (before is "" or "(" && IsSetOperator(after)))
        {
            return $" {dialect.Operand(select)} ";
        }

        // Parentheses that the SQL has already may be those of a statement, or those of a value or of a function's arguments.
        var isBare = before == "(" && (after == ")"
            ? layout.Before(at, 2) is "IN" or "EXISTS" or "ANY" or "ALL" or "SOME" or "ARRAY" or "AS" or "MATERIALIZED" or "FROM" or "JOIN" or "LATERAL"
            : after is "ORDER" or "LIMIT" or "OFFSET" or "FETCH" or "FOR");
        return isBare ? select : $"({select})";
    }

    private static bool IsSetOperator(string token) => token is "UNION" or "INTERSECT" or "EXCEPT";
}
