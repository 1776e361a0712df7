namespace OrmGen.Internal;

/// <summary>What a selection does with whole models.</summary>
internal enum ModelUse
{
    None,

    /// <summary>They reach the caller as they are, perhaps in a tuple.</summary>
    Returned,

    /// <summary>They go to a lambda or a projection's constructor first.</summary>
    Shaped,
}

/// <summary>A tuple or, with <paramref name="names"/>, a projection.</summary>
internal sealed class CompositeSelection<T>(ISelection[] parts, string[]? names, Func<ProjectionReader, T> read)
    : Selection<T>(new RowNode(Array.ConvertAll(parts, static part => (part ?? throw Guard.NullExpression()).Node), names))
{
    private readonly bool _isProjection = names is not null;

    internal override ModelUse ModelUse
    {
        get
        {
            var most = ModelUse.None;
            foreach (var part in parts)
            {
                var use = part.ModelUse;
                most = use > most ? use : most;
            }

            return _isProjection && most != ModelUse.None ? ModelUse.Shaped : most;
        }
    }

    internal override T Read(RowReader row) => read(new(parts, row));

    internal override void ReadLeaves(RowReader row, Queue<object?> leaves)
    {
        foreach (var part in parts)
        {
            part.ReadLeaves(row, leaves);
        }
    }

    internal override T Build(Queue<object?> leaves) => read(new(parts, leaves));
}

internal sealed class MappedSelection<TInner, T>(Selection<TInner> inner, Func<TInner, T> map) : Selection<T>(inner.Node)
{
    internal override ModelUse ModelUse => inner.ModelUse == ModelUse.None ? ModelUse.None : ModelUse.Shaped;

    internal override T Read(RowReader row)
    {
        var value = inner.Read(row);
        row.IsInApplicationCode = true;
        var result = map(value);
        row.IsInApplicationCode = false;
        return result;
    }

    internal override void ReadLeaves(RowReader row, Queue<object?> leaves) => inner.ReadLeaves(row, leaves);

    internal override T Build(Queue<object?> leaves) => map(inner.Build(leaves));
}
