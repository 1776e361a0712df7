namespace OrmGen.Internal;

/// <summary>
/// Runs a query's lambdas over its columns. There is one columns object for each depth of nesting, so a subquery on
/// the same table has columns of its own, and building a query allocates none.
/// </summary>
internal abstract class ColumnSet<TColumns>
{
    private static ColumnSet<TColumns>? s_ofModel;

    /// <summary>The number of tables.</summary>
    public abstract int Width { get; }

    public static ColumnSet<TColumns> Of(ModelMapping model) => (ColumnSet<TColumns>)model.UntypedColumnSet;

    /// <summary>The columns of the query's model. Only one model has them, so a long query is walked to its start only once.</summary>
    public static ColumnSet<TColumns> Of(Clause clauses) => s_ofModel ??= Of(clauses.From.Model);

    public abstract (TColumns Columns, Source[] Sources) At(int depth);

    public T Run<T>(Func<TColumns, T> lambda, out Source[] sources)
    {
        ArgumentNullException.ThrowIfNull(lambda);
        ref var depth = ref LambdaNesting.Depth;
        var outside = depth;
        (var columns, sources) = At(outside);
        depth = outside + sources.Length;
        try
        {
            return lambda(columns);
        }
        finally
        {
            depth = outside;
        }
    }
}

internal static class LambdaNesting
{
    [ThreadStatic]
    private static int t_depth;

    /// <summary>How many tables the lambdas that are running on this thread have between them.</summary>
    public static ref int Depth => ref t_depth;
}

internal sealed class TableColumnSet<TColumns>(ModelMapping model, Func<Source, TColumns> create, bool isOptional) : ColumnSet<TColumns>
{
    private readonly Lock _growing = new();
    private (TColumns, Source[])[] _byDepth = [];

    public override int Width => 1;

    public override (TColumns Columns, Source[] Sources) At(int depth)
    {
        var known = _byDepth;
        return depth < known.Length ? known[depth] : Grow(depth);
    }

    private (TColumns, Source[]) Grow(int depth)
    {
        lock (_growing)
        {
            while (_byDepth.Length <= depth)
            {
                var source = new Source(model, isOptional);
                Volatile.Write(ref _byDepth, [.. _byDepth, (create(source), [source])]);
            }

            return _byDepth[depth];
        }
    }
}

internal sealed class JoinedColumnSet<TLeft, TRight>(ColumnSet<TLeft> left, ColumnSet<TRight> right) : ColumnSet<(TLeft, TRight)>
{
    public override int Width => left.Width + right.Width;

    public override ((TLeft, TRight) Columns, Source[] Sources) At(int depth)
    {
        var (first, second) = (left.At(depth), right.At(depth + left.Width));
        return ((first.Columns, second.Columns), [.. first.Sources, .. second.Sources]);
    }
}
