namespace OrmGen;

/// <summary>Any query, for use inside another.</summary>
public interface IQuery
{
    internal Clause Clauses { get; }

    internal ISelection Selection { get; }
}

/// <summary>A query whose rows are of type <typeparamref name="T"/>, for use inside another.</summary>
/// <typeparam name="T">The type of a row.</typeparam>
public interface IQuery<out T> : IQuery;
