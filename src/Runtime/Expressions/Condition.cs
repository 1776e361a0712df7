namespace OrmGen;

/// <summary>
/// A filter on rows, combined with <c>&amp;&amp;</c>, <c>||</c> and <c>!</c>. Logic is SQL's: a comparison with NULL
/// is unknown, stays unknown when negated, and matches no row. Selected as a value, unknown reads as false.
/// </summary>
public sealed class Condition : Expr<bool>
{
    internal Condition(Node node, SqlType<bool>? type = null)
        : base(node, type ?? ScalarType<bool>.Default)
    {
    }

    /// <summary>Matches every row.</summary>
    public static Condition True { get; } = new(TruthNode.True);

    /// <summary>Matches no row.</summary>
    public static Condition False { get; } = new(TruthNode.False);

    /// <summary>SQL's AND.</summary>
    public static Condition operator &(Condition left, Condition right) => Join(isAnd: true, left, right);

    /// <summary>SQL's OR.</summary>
    public static Condition operator |(Condition left, Condition right) => Join(isAnd: false, left, right);

    /// <summary>SQL's NOT.</summary>
    public static Condition operator !(Condition condition) => Call(SqlOp.Not, Guard.NodeOf(condition));

    /// <summary>Always false, so that <c>||</c> builds both sides. Only the database knows whether a condition holds.</summary>
    public static bool operator true(Condition condition) => false;

    /// <summary>Always false, so that <c>&amp;&amp;</c> builds both sides. Only the database knows whether a condition holds.</summary>
    public static bool operator false(Condition condition) => false;

    /// <summary>Matches when every condition does, and so matches every row when there are none.</summary>
    public static Condition All(params IEnumerable<Expr<bool>> conditions) => Join(isAnd: true, conditions) ?? True;

    /// <summary>Matches when at least one condition does, and so matches no row when there are none.</summary>
    public static Condition Any(params IEnumerable<Expr<bool>> conditions) => Join(isAnd: false, conditions) ?? False;

    internal static Condition Call(SqlOp op, params Node[] operands) => new(new CallNode(op, Storage.Predicate, operands));

    internal static Condition Join(bool isAnd, Expr<bool> left, Expr<bool> right) =>
        new(new JunctionNode(isAnd, Guard.NodeOf(left), Guard.NodeOf(right)));

    private static Condition? Join(bool isAnd, IEnumerable<Expr<bool>> conditions)
    {
        ArgumentNullException.ThrowIfNull(conditions);
        Node? joined = null;
        foreach (var condition in conditions)
        {
            var node = Guard.NodeOf(condition);
            joined = joined is null ? node : new JunctionNode(isAnd, joined, node);
        }

        // A lone column with a converter would be taken for a plain bool.
        return joined is null ? null : new(joined.Storage.Converter is null ? joined : new JunctionNode(isAnd: true, joined, TruthNode.True));
    }
}
