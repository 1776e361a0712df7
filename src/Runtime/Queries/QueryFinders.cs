namespace OrmGen;

/// <summary><c>FindOneAsync</c>, which has a form for each kind of row so that no row is always null.</summary>
public static class QueryFinders
{
    /// <summary>The first row, or null if there is none.</summary>
    public static Task<TResult?> FindOneAsync<TResult, TColumns>(this Query<TResult, TColumns> query, CancellationToken cancellationToken = default)
        where TResult : class? => First(query, cancellationToken);

    /// <summary>The first row, or null if there is none.</summary>
    public static Task<TResult?> FindOneAsync<TResult, TColumns>(this Query<TResult?, TColumns> query, CancellationToken cancellationToken = default)
        where TResult : struct => First(query, cancellationToken);

    internal static Task<TResult?> First<TResult, TColumns>(Query<TResult, TColumns> query, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(query);
        return Finders.ValueAsync(query.Database, Purpose.First, query.Clauses, query.Selection, cancellationToken)!;
    }
}

/// <summary><c>FindOneAsync</c> for rows that are value types. C# needs it in a class of its own.</summary>
public static class ValueQueryFinders
{
    /// <summary>The first row, or null if there is none.</summary>
    public static Task<TResult?> FindOneAsync<TResult, TColumns>(this Query<TResult, TColumns> query, CancellationToken cancellationToken = default)
        where TResult : struct
    {
        ArgumentNullException.ThrowIfNull(query);
        return QueryFinders.First(query.Map<TResult?>(static row => row), cancellationToken);
    }
}
