namespace OrmGen;

/// <summary>One page of a query's rows.</summary>
/// <typeparam name="T">The type of a row.</typeparam>
/// <param name="Items">The rows, in the query's order.</param>
/// <param name="Next">The cursor of the page after this one; null if there is none.</param>
/// <param name="Previous">The cursor of the page before this one; null on the first page.</param>
public sealed record Page<T>(IReadOnlyList<T> Items, string? Next, string? Previous);
