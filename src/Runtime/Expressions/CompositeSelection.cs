namespace OrmGen.Internal;

/// <summary>A tuple or projection.</summary>
internal sealed class CompositeSelection<T>(ISelection[] parts, string[]? names, Func<ProjectionReader, T> read)
    : Selection<T>(new RowNode(Array.ConvertAll(parts, static part => (part ?? throw Guard.NullExpression()).Node), names))
{
    internal override T Read(RowReader row) => read(new(parts, row));
}

internal sealed class MappedSelection<TInner, T>(Selection<TInner> inner, Func<TInner, T> map) : Selection<T>(inner.Node)
{
    internal override T Read(RowReader row)
    {
        var value = inner.Read(row);
        row.IsInApplicationCode = true;
        var result = map(value);
        row.IsInApplicationCode = false;
        return result;
    }
}
