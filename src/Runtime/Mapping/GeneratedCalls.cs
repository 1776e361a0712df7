using System.ComponentModel;

namespace OrmGen.Infrastructure;

/// <summary>What generated finders, joins and projections call. Not for applications.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class GeneratedCalls
{
    /// <summary>Narrows a query to the rows whose column has the value. Null matches no row.</summary>
    public static Query<TResult, TColumns> WhereKey<TResult, TColumns, T>(Query<TResult, TColumns> query, ColumnMapping<T> column, T value)
    {
        ArgumentNullException.ThrowIfNull(query);
        var sources = column.Model.OwnSource;
        var condition = new CompareNode(SqlOp.Equal, sources[0].Node(column), new ValueNode<T>(column.Type, value, column));
        return query.With(new FilterClause(query.Clauses, sources, condition));
    }

    /// <summary>Joins a table whose rows can be missing, and are seen through <typeparamref name="TOptional"/>.</summary>
    public static Query<(TResult, TModel?), (TColumns, TOptional)> LeftJoin<TResult, TColumns, TModel, TOther, TOptional>(
        Query<TResult, TColumns> query, Query<TModel, TOther> other, Func<TColumns, TOther, Expr<bool>> on, Func<Source, TOptional> createOptional)
        where TModel : class
        where TOther : ModelColumns<TModel, TOther>
        where TOptional : ModelColumns<TModel?, TOther> => Joins.Left(query, other, on, createOptional);

    /// <summary>The table behind a model's columns, so that a scope of its base model can see it through the base's columns.</summary>
    public static Source SourceOf<TModel, TColumns>(ModelColumns<TModel, TColumns> columns)
        where TModel : class => columns.Source;

    /// <summary>Writes a property through the column of the base model that declares it.</summary>
    public static void SetInherited<T>(ColumnMapping<T> column, object model, T value) => column.Set(model, value);

    /// <summary>Applies a scope from query to query, whatever the query selects.</summary>
    public static Query<TResult, TColumns> Scope<TResult, TModel, TColumns>(Query<TResult, TColumns> query, Func<Query<TModel, TColumns>, Query<TModel, TColumns>> scope)
        where TModel : class
        where TColumns : ModelColumns<TModel, TColumns> => query.With(ScopeSteps.Apply(query.Clauses, scope));

    /// <summary>Applies a scope from query to query to the rows of an association.</summary>
    public static ToMany<TModel, TColumns> Scope<TModel, TColumns>(ToMany<TModel, TColumns> rows, Func<Query<TModel, TColumns>, Query<TModel, TColumns>> scope)
        where TModel : class
        where TColumns : ModelColumns<TModel, TColumns> => new(ScopeSteps.Apply(rows.Clauses, scope));

    /// <summary>Applies a scope from query to query to an included to-one association, given as its columns or as a <see cref="ToOne{TColumns}"/>.</summary>
    public static ToOne<TColumns> ScopeToOne<TModel, TColumns>(IIncludable row, Func<Query<TModel, TColumns>, Query<TModel, TColumns>> scope)
        where TModel : class
        where TColumns : ModelColumns<TModel, TColumns> => new(ScopeSteps.Apply(row.Clauses, scope));

    /// <summary>Selects the parts, under their members' names, and builds a <typeparamref name="T"/> from them.</summary>
    public static Selection<T> Project<T>(string[] names, ISelection[] parts, Func<ProjectionReader, T> read) =>
        new CompositeSelection<T>(parts, names, read);

    /// <summary>Tells raw queries how to read a <typeparamref name="T"/>: by column name, or in order when <paramref name="names"/> is null.</summary>
    public static void RegisterRow<T>(string[]? names, int width, Func<RowReader, T> read) => RawRow<T>.Register(names, width, read);

    /// <summary>Tells raw queries how to read a model.</summary>
    public static void RegisterModel<T>(Func<ModelMapping> model)
        where T : class => RawRow<T>.Register(model);
}

/// <summary>Reads the parts of a projection. They must be read in order. For generated code, not for applications.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct ProjectionReader
{
    private readonly ISelection[] _parts;
    private readonly RowReader? _row;
    private readonly Queue<object?>? _leaves;

    internal ProjectionReader(ISelection[] parts, RowReader row) => (_parts, _row) = (parts, row);

    internal ProjectionReader(ISelection[] parts, Queue<object?> leaves) => (_parts, _leaves) = (parts, leaves);

    /// <summary>Reads the part at <paramref name="index"/>.</summary>
    public T Read<T>(int index)
    {
        if (_row is null)
        {
            return ((ISelection<T>)_parts[index]).Build(_leaves!);
        }

        return _parts[index] is Selection<T> exact ? exact.Read(_row) : ((ISelection<T>)_parts[index]).Read(_row);
    }
}

/// <summary>A projection's argument for a nullable member, which also takes a value that is never null. Applications do not name it.</summary>
/// <typeparam name="T">The member's underlying type.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct NullableSelection<T>
    where T : struct
{
    private NullableSelection(Selection<T?> selection) => Selection = selection;

    /// <summary>The argument, as a nullable selection.</summary>
    public Selection<T?> Selection { get; }

    /// <summary>Takes a nullable selection as it is.</summary>
    public static implicit operator NullableSelection<T>(Selection<T?> selection) => new(selection);

    /// <summary>Widens a selection that is never null.</summary>
    public static implicit operator NullableSelection<T>(Selection<T> selection) => new(new MappedSelection<T, T?>(selection, static value => value));
}
