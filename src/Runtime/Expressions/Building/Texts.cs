namespace OrmGen.Internal;

/// <summary>Builds the nodes behind the text operators.</summary>
internal static class Texts
{
    /// <summary>What <see cref="string.Trim()"/> removes.</summary>
    public const string WhiteSpace = "\t\n\v\f\r \u0085\u00A0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200A\u2028\u2029\u202F\u205F\u3000";

    public static Expr<string> Concat(IExpr left, IExpr right)
    {
        var (first, second) = (AsText(left), AsText(right));
        return new(new CallNode(SqlOp.Concat, TextType.Default.Storage, Beside(second, first), Beside(first, second)), TextType.Default);
    }

    public static Expr<T> Transform<T>(SqlOp op, Expr<T> text, params Node[] more) =>
        new(new CallNode(op, text.Type.Storage, [Guard.Plain(text, op.ToString()), .. more]), text.Type);

    public static Condition Match(SqlOp op, IExpr text, string pattern)
    {
        var subject = Guard.Stored(text, ValueKind.Text);
        op = op == SqlOp.Like && pattern is [not ('%' or '_' or '\\' or '-' or (>= '0' and <= '9')), ..] ? SqlOp.LikeWithPrefix : op;
        return Condition.Call(op, subject, new ValueNode<string>(TextType.Default, Checked(pattern, subject), subject));
    }

    public static Condition MatchAny(SqlOp op, IExpr text, IEnumerable<string> patterns)
    {
        ArgumentNullException.ThrowIfNull(patterns);
        var subject = Guard.Stored(text, ValueKind.Text);
        return Condition.Call(op, subject, new ListNode<string>(TextType.Default, [.. patterns.Select(pattern => Checked(pattern, subject))], subject));
    }

    /// <summary>Looks for literal text with a pattern, so that PostgreSQL's pattern indexes apply.</summary>
    public static Condition MatchLiteral(IExpr text, string before, string value, string after, bool ignoreCase)
    {
        ArgumentNullException.ThrowIfNull(value);
        var escaped = value.Replace(@"\", @"\\").Replace("%", @"\%").Replace("_", @"\_");
        return Match(ignoreCase ? SqlOp.ILike : SqlOp.Like, text, before + escaped + after);
    }

    public static Condition Search(SqlOp op, IExpr text, IExpr value, bool ignoreCase = false) =>
        Condition.Call(op, Folded(text, ignoreCase), Folded(value, ignoreCase));

    public static bool EndsWithEscape(string pattern) => (pattern.Length - pattern.AsSpan().TrimEnd('\\').Length) % 2 == 1;

    private static Node Folded(IExpr text, bool ignoreCase)
    {
        var node = Guard.Stored(text, ValueKind.Text);
        return ignoreCase ? new CallNode(SqlOp.Lower, node.Storage, node) : node;
    }

    private static Node AsText(IExpr expression)
    {
        var node = Guard.NodeOf(expression);
        if (node.Storage.Converter is { IsOfBuiltInType: true, ReadsAsStored: false })
        {
            throw Guard.HiddenByConverter("Joining texts", node);
        }

        // A cast would say that the application means to skip the converter's tidying. Other pieces keep theirs, which cursors record.
        var isTidied = ConverterIn(node) is { StoresAsGiven: false } converter && converter.ValueType == typeof(string);
        return isTidied && node.Storage.Kind == ValueKind.Text ? node : Casts.To(node, TextType.Default).Node;
    }

    /// <summary>A value that the other piece's converter leaves as it is goes through it, so that the whole can be stored in such a column.</summary>
    private static Node Beside(Node other, Node piece) =>
        piece is CallNode { Op: SqlOp.Cast, Operands: [ValueNode { Storage.Converter: null } value] }
        && ConverterIn(other) is { } converter && converter.Keeps(value.StoredForm())
            ? value.Through(converter, other) ?? piece
            : piece;

    private static Converter? ConverterIn(Node text) =>
        text is CallNode { Op: SqlOp.Concat, Operands: [.., var last] } ? last.Storage.Converter : text.Storage.Converter;

    private static string Checked(string pattern, Node subject)
    {
        ArgumentNullException.ThrowIfNull(pattern);
        return !EndsWithEscape(pattern)
            ? pattern
            : throw new InvalidQueryException($"The pattern for {subject.Description} ends with an escape character. Write two backslashes to match one.");
    }
}
