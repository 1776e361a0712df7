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
        var texts = raw.Texts.ToArray();
        for (var i = 0; i < raw.Holes.Length; i++)
        {
            var hole = (UnzonedTimes.AsWallClock(statement, raw, layout, i) ?? EnumHoles.AsName(statement, raw, layout, i))?.ToString()
                ?? Hole(statement, raw.Holes[i], layout, i, scope);
            if (!statement.Dialect.TakesEnclosedOperands && raw.Holes[i] is SubqueryNode { Kind: SubqueryKind.Rows } && IsEnclosedOperand(layout, i)
                && texts[i].TrimEnd() is [.. var start, '('] && texts[i + 1].TrimStart() is [')', .. var rest])
            {
                (texts[i], hole, texts[i + 1]) = (start, $" {statement.Dialect.Operand(hole)} ", rest);
            }

            sql.Append(texts[i]).Append(hole);

            // A placeholder must not run into a digit or letter that follows it.
            sql.Append(texts[i + 1] is [var next, ..] && char.IsLetterOrDigit(next) ? " " : "");
        }

        return sql.Append(texts[^1]).ToString();
    }

    private static string Hole(StatementWriter statement, Node hole, RawLayout layout, int at, Scope? scope)
    {
        var isEnclosed = layout.Before(at) == "(";
        switch (hole)
        {
            case IdentifierNode identifier:
                return statement.Dialect.Table(identifier.Schema, identifier.Name);

            case SubqueryNode { Kind: SubqueryKind.Rows } subquery:
                return Placed(statement.Dialect, Subqueries.InHole(statement, subquery, scope, layout, at), layout, at, isStatement: scope is null);

            case ValueNode { Storage.Kind: ValueKind.Array } list when layout.Before(at, isEnclosed ? 2 : 1) == "IN":
                var items = statement.Dialect.ListItems(statement.Parameter(list));
                return isEnclosed ? items : $"({items})";

            case ValueNode { Storage.Kind: ValueKind.Decimal } limit when layout.IsLimit(at):
                return statement.Dialect.AsNumber(statement.Parameter(limit));

            default:
                // A column that is cast back to its own type need not pass through text, which would hide its index.
                var value = statement.Expressions.AsWritten(new(hole, scope ?? Scope.Empty));
                var isCastBack = layout.After(at) == "::" && layout.After(at, 2).Equals(value.Own?.Type, StringComparison.OrdinalIgnoreCase);
                return (isCastBack ? OwnForm.Of(value) : value).ToString();
        }
    }

    /// <summary>A SELECT in the form that its place needs: bare, as one side of a set operation, or in parentheses.</summary>
    private static string Placed(SqlDialect dialect, string select, RawLayout layout, int at, bool isStatement)
    {
        var (before, after) = (layout.Before(at), layout.After(at));
        var isBody = isStatement && layout.IsBody(at);
        var followsSetOperator = EndsSetOperator(layout, at, 1);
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
            ? IsEnclosedOperand(layout, at) || layout.Before(at, 2) is "IN" or "EXISTS" or "ANY" or "ALL" or "SOME" or "ARRAY"
                or "AS" or "MATERIALIZED" or "FROM" or "JOIN" or "LATERAL"
            : after is "ORDER" or "LIMIT" or "OFFSET" or "FETCH" or "FOR");
        return isBare ? select : $"({select})";
    }

    private static bool IsEnclosedOperand(RawLayout layout, int at) => layout.Before(at) == "(" && layout.After(at) == ")"
        && (EndsSetOperator(layout, at, 2) || (layout.Before(at, 2) is "" or "(" or ")" or "AS" && IsSetOperator(layout.After(at, 2))));

    private static bool EndsSetOperator(RawLayout layout, int at, int placesBefore) => IsSetOperator(layout.Before(at, placesBefore))
        || (layout.Before(at, placesBefore) is "ALL" or "DISTINCT" && IsSetOperator(layout.Before(at, placesBefore + 1)));

    private static bool IsSetOperator(string token) => token is "UNION" or "INTERSECT" or "EXCEPT";
}
