using System.Numerics;
using System.Runtime.CompilerServices;

namespace OrmGen;

/// <summary>SQL functions, aggregates, subqueries and raw fragments, for use inside a query's lambdas.</summary>
public static partial class Sql
{
    /// <summary>A value as an expression, to select it or to pass it where an expression is needed.</summary>
    public static Expr<T> Value<T>(T value)
    {
        var type = SqlTypeRegistry.Get<T>();
        return new(new ValueNode<T>(type, value, null), type);
    }

    /// <summary>The absolute value.</summary>
    public static Expr<T> Abs<T>(Expr<T> number)
        where T : struct, INumber<T> => Functions.SameType(SqlOp.Abs, number);

    /// <summary>The absolute value.</summary>
    public static Expr<T?> Abs<T>(Expr<T?> number)
        where T : struct, INumber<T> => Functions.SameType(SqlOp.Abs, number);

    /// <summary>The expression, or the fallback where it is NULL.</summary>
    [OverloadResolutionPriority(2)]
    public static Expr<T> Coalesce<T>(Expr<T?> expression, Operand<T> fallback)
        where T : struct => ConvertedValues.Choice(SqlOp.Coalesce, Guard.Underlying(expression), expression.Node, expression.ValueBeside(fallback.Value));

    /// <summary>The expression, or the fallback where it is NULL.</summary>
    [OverloadResolutionPriority(2)]
    public static Expr<T> Coalesce<T>(Expr<T?> expression, Expr<T> fallback)
        where T : struct => ConvertedValues.Choice(SqlOp.Coalesce, Guard.Underlying(expression), expression.Node, Guard.NodeOf(fallback));

    /// <summary>The first of the arguments that is not NULL.</summary>
    [OverloadResolutionPriority(1)]
    public static Expr<T?> Coalesce<T>(Expr<T?> expression, params ReadOnlySpan<Argument<T>> fallbacks)
        where T : struct => Coalesce(expression, Guard.Underlying(expression), fallbacks);

    /// <summary>The expression itself, since it is never NULL.</summary>
    public static Expr<T> Coalesce<T>(Expr<T> expression, params ReadOnlySpan<Argument<T>> fallbacks)
        where T : struct => Coalesce(expression, (expression ?? throw Guard.NullExpression()).Type, fallbacks);

    /// <summary>The expression, or the fallback where it is NULL.</summary>
    public static Expr<T> Coalesce<T>(IExpr<T?> expression, T fallback)
        where T : class? => Coalesce(expression, [], fallback);

    /// <summary>The expression, or the fallback where it is NULL.</summary>
    public static Expr<T> Coalesce<T>(IExpr<T?> expression, Expr<T> fallback)
        where T : class? => Coalesce<T>(expression, Guard.NodeOf(fallback));

    /// <summary>The first of the arguments that is not NULL.</summary>
    public static Expr<T> Coalesce<T>(IExpr<T?> expression, IExpr<T?> second, T fallback)
        where T : class? => Coalesce(expression, [Guard.NodeOf(second)], fallback);

    /// <summary>The first of the arguments that is not NULL.</summary>
    public static Expr<T> Coalesce<T>(IExpr<T?> expression, IExpr<T?> second, Expr<T> fallback)
        where T : class? => Coalesce<T>(expression, Guard.NodeOf(second), Guard.NodeOf(fallback));

    /// <summary>One value where the condition is true, and another where it is false or unknown. Nest calls for more branches.</summary>
    [OverloadResolutionPriority(-1)]
    public static Expr<T> Case<T>(Expr<bool> when, T then, T otherwise) => Case(when, Value(then), Value(otherwise));

    /// <summary>One expression where the condition is true, and another where it is false or unknown.</summary>
    public static Expr<T> Case<T>(Expr<bool> when, Expr<T> then, IExpr<T> otherwise) =>
        Case(when, Functions.Either(then, Guard.NodeOf(otherwise).Storage.IsNullable), Guard.NodeOf(then), otherwise.Node);

    /// <summary>An expression where the condition is true, and a value where it is false or unknown.</summary>
    [OverloadResolutionPriority(1)]
    public static Expr<T> Case<T>(Expr<bool> when, Expr<T> then, Operand<T> otherwise) =>
        Case(when, Functions.Either(then, otherwise.Value is null), Guard.NodeOf(then), then.ValueBeside(otherwise.Value!));

    /// <summary>A value where the condition is true, and an expression where it is false or unknown.</summary>
    [OverloadResolutionPriority(1)]
    public static Expr<T> Case<T>(Expr<bool> when, Operand<T> then, Expr<T> otherwise) =>
        Case(when, Functions.Either(otherwise, then.Value is null), otherwise.ValueBeside(then.Value!), Guard.NodeOf(otherwise));

    /// <summary>A nullable expression where the condition is true, and another where it is false or unknown.</summary>
    public static Expr<T?> Case<T>(Expr<bool> when, Expr<T?> then, Expr<T> otherwise)
        where T : struct => Case(when, then.Type, Guard.NodeOf(then), Guard.NodeOf(otherwise));

    /// <summary>An expression where the condition is true, and a nullable one where it is false or unknown.</summary>
    public static Expr<T?> Case<T>(Expr<bool> when, Expr<T> then, Expr<T?> otherwise)
        where T : struct => Case(when, otherwise.Type, Guard.NodeOf(then), Guard.NodeOf(otherwise));

    private static Expr<T> Case<T>(Expr<bool> when, SqlType<T> type, Node then, Node otherwise) =>
        ConvertedValues.Choice(SqlOp.Case, type, Guard.NodeOf(when), then, otherwise);

    private static Expr<TResult> Coalesce<TResult, T>(Expr<TResult> expression, SqlType<T> type, ReadOnlySpan<Argument<T>> fallbacks)
        where T : struct
    {
        List<Node> operands = [expression.Node];
        foreach (var fallback in fallbacks)
        {
            operands.Add(fallback.ToNode(type, expression.Node));
        }

        return fallbacks.IsEmpty ? expression : ConvertedValues.Choice(SqlOp.Coalesce, expression.Type, [.. operands]);
    }

    private static Expr<T> Coalesce<T>(IExpr<T?> expression, Node[] others, T fallback) =>
        Coalesce<T>(expression, [.. others, ((Expr<T>)expression).ValueBeside(fallback)]);

    private static Expr<T> Coalesce<T>(IExpr<T?> expression, params Node[] others) =>
        ConvertedValues.Choice(SqlOp.Coalesce, ((Expr<T>)expression).Type.AllowingNull(), [Guard.NodeOf(expression), .. others]);
}
