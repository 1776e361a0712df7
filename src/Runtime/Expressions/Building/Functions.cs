namespace OrmGen.Internal;

/// <summary>Builds the nodes behind arithmetic, aggregates and the other functions.</summary>
internal static class Functions
{
    private static readonly Storage AnyDecimal = ScalarType<decimal>.Default.Storage;

    public static SqlType<DayOfWeek> DayOfWeek => field ??= new EnumType<DayOfWeek, int>();

    public static Expr<T> Call<T>(SqlOp op, SqlType<T> type, params Node[] operands) => new(new CallNode(op, type.Storage, operands), type);

    public static Expr<T> Call<T>(SqlOp op, params Node[] operands)
        where T : struct => Call(op, ScalarType<T>.Default, operands);

    public static Expr<T?> CallNullable<T>(SqlOp op, params Node[] operands)
        where T : struct => Call(op, SqlTypes.NullableValue(ScalarType<T>.Default), operands);

    public static Node Number<T>(Expr<T> expression) => Guard.Plain(expression, "Arithmetic");

    public static Node Time<T>(Expr<T> expression) => Guard.Plain(expression, "A date part");

    /// <summary>A function whose result has the type of its first operand.</summary>
    public static Expr<T> SameType<T>(SqlOp op, Expr<T> expression) => Call(op, expression.Type, Number(expression));

    public static Expr<decimal?> SumOfDecimals<T>(Expr<T> expression)
    {
        var node = Number(expression);
        var type = new ScalarType<decimal>(AnyDecimal with { Scale = node.Storage.Scale });
        return Call(SqlOp.Sum, SqlTypes.NullableValue(type), node);
    }

    /// <summary>The sum over the count, which both engines work out alike; their own averages round differently.</summary>
    public static Expr<TResult?> Average<T, TResult>(Expr<T> expression)
        where TResult : struct
    {
        var node = Number(expression);
        var total = node.Storage.Kind is ValueKind.Single or ValueKind.Double ? ScalarType<double>.Default.Storage
            : node.Storage.Kind is ValueKind.Int16 or ValueKind.Int32 ? ScalarType<long>.Default.Storage
            : AnyDecimal;
        return CallNullable<TResult>(SqlOp.Divide, new CallNode(SqlOp.Sum, total, node), Call<long>(SqlOp.Count, node).Node);
    }

    /// <summary>The type of a choice between two expressions: nullable if either is.</summary>
    public static SqlType<T> Either<T>(Expr<T> expression, bool otherIsNullable) =>
        otherIsNullable && default(T) is null ? expression.Type.AllowingNull() : expression.Type;
}
