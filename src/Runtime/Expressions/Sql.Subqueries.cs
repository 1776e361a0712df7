namespace OrmGen;

public static partial class Sql
{
    /// <summary>Whether the query has a row. It may use the columns of the queries around it.</summary>
    public static Condition Exists(IQuery query)
    {
        ArgumentNullException.ThrowIfNull(query);
        return new(new SubqueryNode(SubqueryKind.Exists, query.Clauses, Storage.Predicate));
    }

    /// <summary>The value in the query's first row; NULL if there is none.</summary>
    public static Expr<T?> Scalar<T, TColumns>(Query<T, TColumns> query)
        where T : struct => Scalar(query, SqlTypes.NullableValue(SelectedType<T>(query)));

    /// <summary>The value in the query's first row; NULL if there is none.</summary>
    public static Expr<T?> Scalar<T, TColumns>(Query<T?, TColumns> query)
        where T : struct => Scalar(query, SelectedType<T?>(query));

    /// <summary>The value in the query's first row; NULL if there is none.</summary>
    public static Expr<T?> Scalar<T>(IQuery<T?> query)
        where T : class => Scalar(query, SelectedType<T?>(query).AllowingNull());

    private static Expr<T> Scalar<T>(IQuery query, SqlType<T> type) => new(new SubqueryNode(SubqueryKind.Scalar, query.Clauses, type.Storage), type);

    private static SqlType<T> SelectedType<T>(IQuery query)
    {
        ArgumentNullException.ThrowIfNull(query);
        return (query.Selection as Expr<T>)?.Type
            ?? throw new InvalidQueryException($"Sql.Scalar needs one value, but its query on {query.Clauses.From.Model.Name} selects more. Use Select(x => x.Column).");
    }
}
