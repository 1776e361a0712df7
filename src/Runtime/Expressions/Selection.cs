namespace OrmGen;

/// <summary>Something that a query can select: an expression, a whole model or a projection.</summary>
public interface ISelection
{
    internal Node Node { get; }

    internal ModelUse ModelUse { get; }

    internal void ReadLeaves(RowReader row, Queue<object?> leaves);
}

/// <summary>Something that a query can select, read as <typeparamref name="T"/>.</summary>
/// <typeparam name="T">The type of the result.</typeparam>
public interface ISelection<out T> : ISelection
{
    internal T Read(RowReader row);

    internal T Build(Queue<object?> leaves);
}

/// <summary>Something that a query can select, read as <typeparamref name="T"/>.</summary>
/// <typeparam name="T">The type of the result.</typeparam>
public abstract class Selection<T> : ISelection<T>
{
    private protected Selection(Node node) => Node = node;

    internal Node Node { get; }

    internal virtual ModelUse ModelUse => Node is ModelNode ? ModelUse.Returned : ModelUse.None;

    Node ISelection.Node => Node;

    ModelUse ISelection.ModelUse => ModelUse;

    T ISelection<T>.Read(RowReader row) => Read(row);

    void ISelection.ReadLeaves(RowReader row, Queue<object?> leaves) => ReadLeaves(row, leaves);

    T ISelection<T>.Build(Queue<object?> leaves) => Build(leaves);

    internal abstract T Read(RowReader row);

    /// <summary>Reads the values and models of a row, and leaves the application's lambdas and constructors to <see cref="Build"/>.</summary>
    internal virtual void ReadLeaves(RowReader row, Queue<object?> leaves) => leaves.Enqueue(Read(row));

    internal virtual T Build(Queue<object?> leaves) => (T)leaves.Dequeue()!;
}
