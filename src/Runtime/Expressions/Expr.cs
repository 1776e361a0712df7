using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace OrmGen;

/// <summary>A column, or a value that the database works out.</summary>
public interface IExpr : ISelection;

/// <summary>An expression of type <typeparamref name="T"/>. It lets <c>string</c> stand where <c>string?</c> is expected.</summary>
/// <typeparam name="T">The expression's C# type.</typeparam>
public interface IExpr<out T> : IExpr, ISelection<T>;

/// <summary>A column, or a value that the database works out. Its operators build SQL instead of comparing.</summary>
/// <typeparam name="T">The expression's C# type.</typeparam>
public class Expr<T> : Selection<T>, IExpr<T>
{
    internal Expr(Node node, SqlType<T> type)
        : base(node)
    {
        Type = type;
    }

    internal SqlType<T> Type { get; }

    /// <summary>SQL's <c>=</c>, or <c>IS NULL</c> when the value is null.</summary>
    [OverloadResolutionPriority(1)]
    public static Condition operator ==(Expr<T> left, Operand<T> right) => Comparisons.WithValue(SqlOp.Equal, left, right.Value);

    /// <summary>SQL's <c>&lt;&gt;</c>, which leaves out NULL rows, or <c>IS NOT NULL</c> when the value is null.</summary>
    [OverloadResolutionPriority(1)]
    public static Condition operator !=(Expr<T> left, Operand<T> right) => Comparisons.WithValue(SqlOp.NotEqual, left, right.Value);

    /// <summary>SQL's <c>=</c>, or <c>IS NULL</c> when the value is null.</summary>
    [OverloadResolutionPriority(1)]
    public static Condition operator ==(Operand<T> left, Expr<T> right) => right == left;

    /// <summary>SQL's <c>&lt;&gt;</c>, which leaves out NULL rows, or <c>IS NOT NULL</c> when the value is null.</summary>
    [OverloadResolutionPriority(1)]
    public static Condition operator !=(Operand<T> left, Expr<T> right) => right != left;

    /// <summary>SQL's <c>=</c>, which is not true when either side is NULL.</summary>
    public static Condition operator ==(Expr<T> left, IExpr<T?> right) => Comparisons.Between(SqlOp.Equal, left, right);

    /// <summary>SQL's <c>&lt;&gt;</c>, which is not true when either side is NULL.</summary>
    public static Condition operator !=(Expr<T> left, IExpr<T?> right) => Comparisons.Between(SqlOp.NotEqual, left, right);

    /// <summary>Joins texts. As in C#, null counts as empty.</summary>
    [OverloadResolutionPriority(2)]
    public static Expr<string> operator +(Expr<T> left, string? right) => Texts.Concat(left, Sql.Value(right));

    /// <summary>Joins texts. As in C#, null counts as empty.</summary>
    [OverloadResolutionPriority(2)]
    public static Expr<string> operator +(string? left, Expr<T> right) => Texts.Concat(Sql.Value(left), right);

    /// <summary>Joins texts. As in C#, null counts as empty.</summary>
    public static Expr<string> operator +(Expr<T> left, IExpr<string?> right) => Texts.Concat(left, right);

    /// <summary>Equals one of the values, which are sent as one parameter. A null among them matches NULL.</summary>
    public Condition In(IEnumerable<T?> values) => Comparisons.In<T>(this, values!, negated: false);

    /// <summary>Equals none of the values, which are sent as one parameter. A null among them excludes NULL.</summary>
    public Condition NotIn(IEnumerable<T?> values) => Comparisons.In<T>(this, values!, negated: true);

    /// <summary>Equals one of the values that a query selects.</summary>
    public Condition In(IQuery<T?> query) => Comparisons.In(this, query);

    /// <summary>SQL's <c>NOT IN</c>, which is never true if the query selects a NULL.</summary>
    public Condition NotIn(IQuery<T?> query) => !In(query);

    /// <summary>Differs from the value, counting NULL as a value like any other.</summary>
    [OverloadResolutionPriority(1)]
    public Condition IsDistinctFrom(T? value) => Comparisons.WithValue(SqlOp.IsDistinctFrom, this, value);

    /// <summary>Differs from the expression, counting NULL as a value like any other.</summary>
    public Condition IsDistinctFrom(IExpr<T?> other) => Comparisons.Between(SqlOp.IsDistinctFrom, this, other);

    /// <summary>Equals the expression, counting NULL as a value like any other.</summary>
    public Condition IsNotDistinctFrom(IExpr<T?> other) => Comparisons.Between(SqlOp.IsNotDistinctFrom, this, other);

    /// <summary>Converts to another type the way PostgreSQL does, so a fraction is rounded. Name a nullable type if the value can be NULL.</summary>
    /// <exception cref="InvalidQueryException">There is no such conversion.</exception>
    public Expr<TTarget> Cast<TTarget>() => Casts.Asked<TTarget>(Node);

    /// <summary>Compares the C# objects. Use <c>==</c> to compare in the database.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public sealed override bool Equals(object? obj) => ReferenceEquals(this, obj);

    /// <inheritdoc/>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public sealed override int GetHashCode() => RuntimeHelpers.GetHashCode(this);

    internal override T Read(RowReader row) => Type.Read(row);

    internal ValueNode<T> ValueBeside(T value) => new(Type, value, Node);
}
