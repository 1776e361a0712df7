namespace OrmGen;

/// <summary>Something that a query can select: an expression, a whole model or a projection.</summary>
public interface ISelection
{
    internal Node Node { get; }
}

/// <summary>Something that a query can select, read as <typeparamref name="T"/>.</summary>
/// <typeparam name="T">The type of the result.</typeparam>
public interface ISelection<out T> : ISelection
{
    internal T Read(RowReader row);
}

/// <summary>Something that a query can select, read as <typeparamref name="T"/>.</summary>
/// <typeparam name="T">The type of the result.</typeparam>
public abstract class Selection<T> : ISelection<T>
{
    private protected Selection(Node node) => Node = node;

    internal Node Node { get; }

    Node ISelection.Node => Node;

    T ISelection<T>.Read(RowReader row) => Read(row);

    internal abstract T Read(RowReader row);
}
