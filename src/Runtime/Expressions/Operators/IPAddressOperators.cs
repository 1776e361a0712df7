using System.Net;
using System.Runtime.CompilerServices;

namespace OrmGen;

/// <summary>The order of IP addresses: as numbers, with IPv4 before IPv6.</summary>
public static class IPAddressOperators
{
    extension<T>(Expr<T> address) where T : IPAddress?
    {
        /// <summary>Before the address.</summary>
        [OverloadResolutionPriority(1)]
        public static Condition operator <(Expr<T> left, Operand<T> right) => Comparisons.WithValue(SqlOp.Less, left, right.Value);

        /// <summary>Before the expression.</summary>
        public static Condition operator <(Expr<T> left, IExpr<T?> right) => Comparisons.Between(SqlOp.Less, left, right);

        /// <summary>After the address.</summary>
        [OverloadResolutionPriority(1)]
        public static Condition operator >(Expr<T> left, Operand<T> right) => Comparisons.WithValue(SqlOp.Greater, left, right.Value);

        /// <summary>After the expression.</summary>
        public static Condition operator >(Expr<T> left, IExpr<T?> right) => Comparisons.Between(SqlOp.Greater, left, right);

        /// <summary>At most the address.</summary>
        [OverloadResolutionPriority(1)]
        public static Condition operator <=(Expr<T> left, Operand<T> right) => Comparisons.WithValue(SqlOp.LessOrEqual, left, right.Value);

        /// <summary>At most the expression.</summary>
        public static Condition operator <=(Expr<T> left, IExpr<T?> right) => Comparisons.Between(SqlOp.LessOrEqual, left, right);

        /// <summary>At least the address.</summary>
        [OverloadResolutionPriority(1)]
        public static Condition operator >=(Expr<T> left, Operand<T> right) => Comparisons.WithValue(SqlOp.GreaterOrEqual, left, right.Value);

        /// <summary>At least the expression.</summary>
        public static Condition operator >=(Expr<T> left, IExpr<T?> right) => Comparisons.Between(SqlOp.GreaterOrEqual, left, right);

        /// <summary>Within the bounds, both included.</summary>
        public Condition Between(Operand<T> low, Operand<T> high) => (address >= low) & (address <= high);
    }
}
