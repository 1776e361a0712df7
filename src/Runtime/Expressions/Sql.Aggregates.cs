using System.Numerics;

namespace OrmGen;

public static partial class Sql
{
    /// <summary>The number of rows.</summary>
    public static Expr<long> Count() => Functions.Call<long>(SqlOp.CountAll);

    /// <summary>The number of rows where the expression is not NULL.</summary>
    public static Expr<long> Count(IExpr expression) => Functions.Call<long>(SqlOp.Count, Guard.NodeOf(expression));

    /// <summary>The number of different values other than NULL.</summary>
    public static Expr<long> CountDistinct(IExpr expression) => Functions.Call<long>(SqlOp.CountDistinct, Guard.NodeOf(expression));

    /// <summary>The sum; NULL over no values.</summary>
    public static Expr<long?> Sum<T>(Expr<T> number)
        where T : struct, IBinaryInteger<T> => Functions.CallNullable<long>(SqlOp.Sum, Functions.Number(number));

    /// <summary>The sum; NULL over no values.</summary>
    public static Expr<long?> Sum<T>(Expr<T?> number)
        where T : struct, IBinaryInteger<T> => Functions.CallNullable<long>(SqlOp.Sum, Functions.Number(number));

    /// <summary>The exact sum; NULL over no values.</summary>
    public static Expr<decimal?> Sum(Expr<decimal> number) => Functions.SumOfDecimals(number);

    /// <summary>The exact sum; NULL over no values.</summary>
    public static Expr<decimal?> Sum(Expr<decimal?> number) => Functions.SumOfDecimals(number);

    /// <summary>The sum; NULL over no values.</summary>
    public static Expr<double?> Sum(Expr<double> number) => Functions.CallNullable<double>(SqlOp.Sum, Functions.Number(number));

    /// <summary>The sum; NULL over no values.</summary>
    public static Expr<double?> Sum(Expr<double?> number) => Functions.CallNullable<double>(SqlOp.Sum, Functions.Number(number));

    /// <summary>The sum, in double precision; NULL over no values.</summary>
    public static Expr<double?> Sum(Expr<float> number) => Functions.CallNullable<double>(SqlOp.Sum, Functions.Number(number));

    /// <summary>The sum, in double precision; NULL over no values.</summary>
    public static Expr<double?> Sum(Expr<float?> number) => Functions.CallNullable<double>(SqlOp.Sum, Functions.Number(number));

    /// <summary>The mean; NULL over no values.</summary>
    public static Expr<double?> Avg<T>(Expr<T> number)
        where T : struct, INumber<T> => Functions.Average<T, double>(number);

    /// <summary>The mean; NULL over no values.</summary>
    public static Expr<double?> Avg<T>(Expr<T?> number)
        where T : struct, INumber<T> => Functions.Average<T?, double>(number);

    /// <summary>The mean, rounded to 28 places; NULL over no values.</summary>
    public static Expr<decimal?> Avg(Expr<decimal> number) => Functions.Average<decimal, decimal>(number);

    /// <summary>The mean, rounded to 28 places; NULL over no values.</summary>
    public static Expr<decimal?> Avg(Expr<decimal?> number) => Functions.Average<decimal?, decimal>(number);

    /// <summary>The least value; NULL over no values.</summary>
    public static Expr<T?> Min<T>(Expr<T> expression)
        where T : struct, IComparable => Extreme(SqlOp.Min, expression, SqlTypes.NullableValue);

    /// <summary>The least value; NULL over no values.</summary>
    public static Expr<T?> Min<T>(Expr<T?> expression)
        where T : struct, IComparable => Extreme(SqlOp.Min, expression, static type => type);

    /// <summary>The least value; NULL over no values.</summary>
    public static Expr<T?> Min<T>(IExpr<T?> expression)
        where T : class, IComparable => Extreme(SqlOp.Min, (Expr<T?>)expression, static type => type.AllowingNull());

    /// <summary>The greatest value; NULL over no values.</summary>
    public static Expr<T?> Max<T>(Expr<T> expression)
        where T : struct, IComparable => Extreme(SqlOp.Max, expression, SqlTypes.NullableValue);

    /// <summary>The greatest value; NULL over no values.</summary>
    public static Expr<T?> Max<T>(Expr<T?> expression)
        where T : struct, IComparable => Extreme(SqlOp.Max, expression, static type => type);

    /// <summary>The greatest value; NULL over no values.</summary>
    public static Expr<T?> Max<T>(IExpr<T?> expression)
        where T : class, IComparable => Extreme(SqlOp.Max, (Expr<T?>)expression, static type => type.AllowingNull());

    private static Expr<TResult> Extreme<T, TResult>(SqlOp op, Expr<T> expression, Func<SqlType<T>, SqlType<TResult>> nullable)
    {
        var node = Guard.NodeOf(expression);
        return Functions.Call(op, nullable(expression.Type), node);
    }
}
