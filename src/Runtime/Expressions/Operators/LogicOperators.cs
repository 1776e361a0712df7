namespace OrmGen;

/// <summary>The operators on boolean expressions that are not already a <see cref="Condition"/>.</summary>
public static class LogicOperators
{
    extension(Expr<bool> condition)
    {
        /// <summary>SQL's AND.</summary>
        public static Expr<bool> operator &(Expr<bool> left, Expr<bool> right) => Condition.Join(isAnd: true, left, right);

        /// <summary>SQL's OR.</summary>
        public static Expr<bool> operator |(Expr<bool> left, Expr<bool> right) => Condition.Join(isAnd: false, left, right);

        /// <summary>SQL's NOT.</summary>
        public static Condition operator !(Expr<bool> operand) => Condition.Call(SqlOp.Not, Guard.NodeOf(operand));

        /// <summary>Always false, so that <c>||</c> builds both sides.</summary>
        public static bool operator true(Expr<bool> operand) => false;

        /// <summary>Always false, so that <c>&amp;&amp;</c> builds both sides.</summary>
        public static bool operator false(Expr<bool> operand) => false;

        /// <summary>False or unknown.</summary>
        public Condition IsNotTrue() => Condition.Call(SqlOp.IsNotTrue, Guard.NodeOf(condition));

        /// <summary>True or unknown.</summary>
        public Condition IsNotFalse() => Condition.Call(SqlOp.IsNotFalse, Guard.NodeOf(condition));
    }

    extension(Expr<bool?> flag)
    {
        /// <summary>False or NULL.</summary>
        public Condition IsNotTrue() => Condition.Call(SqlOp.IsNotTrue, Guard.NodeOf(flag));

        /// <summary>True or NULL.</summary>
        public Condition IsNotFalse() => Condition.Call(SqlOp.IsNotFalse, Guard.NodeOf(flag));
    }
}
