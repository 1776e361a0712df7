using System.Numerics;
using System.Runtime.CompilerServices;

namespace OrmGen;

/// <summary>An update of a query's rows that has not run yet. Like a query, it is immutable.</summary>
/// <typeparam name="TResult">What the query selects.</typeparam>
/// <typeparam name="TColumns">The columns that lambdas are given.</typeparam>
public sealed class UpdateQuery<TResult, TColumns>
{
    private readonly Query<TResult, TColumns> _query;

    internal UpdateQuery(Query<TResult, TColumns> query) => _query = query;

    /// <summary>Gives a column a value.</summary>
    [OverloadResolutionPriority(2)]
    public UpdateQuery<TResult, TColumns> Set<T>(Func<TColumns, Expr<T>> column, Operand<T> value)
    {
        var target = _query.Columns.Run(column, out var sources);
        return With(sources, target, new StoredValueNode<T>((target ?? throw Guard.NullExpression()).Type, value.Value!, target.Node));
    }

    /// <summary>Gives a column the value of an expression over the row as it was before the update.</summary>
    [OverloadResolutionPriority(1)]
    public UpdateQuery<TResult, TColumns> Set<T>(Func<TColumns, Expr<T>> column, Func<TColumns, IExpr<T?>> value) => With(column, value, Guard.NodeOf);

    /// <summary>Gives a column the value of an expression over the row as it was before the update.</summary>
    [OverloadResolutionPriority(1)]
    public UpdateQuery<TResult, TColumns> Set<T>(Func<TColumns, Expr<T?>> column, Func<TColumns, Expr<T>> value)
        where T : struct => With(column, value, Guard.NodeOf);

    /// <summary>Gives a column a number of another type, which is rounded if the column has fewer digits after the point.</summary>
    public UpdateQuery<TResult, TColumns> Set<T>(Func<TColumns, Expr<T>> column, Func<TColumns, NullableNumber<T>> value)
        where T : struct, INumber<T> => With(column, value, static number => number.Node);

    /// <summary>Gives a column a number of another type, which is rounded if the column has fewer digits after the point.</summary>
    public UpdateQuery<TResult, TColumns> Set<T>(Func<TColumns, Expr<T?>> column, Func<TColumns, NullableNumber<T>> value)
        where T : struct, INumber<T> => With(column, value, static number => number.Node);

    /// <summary>Updates the query's rows, honouring its order and paging. Without a filter the query needs <c>All()</c>.</summary>
    /// <returns>The number of rows that matched, whether or not their values changed.</returns>
    public Task<long> UpdateAsync(CancellationToken cancellationToken = default) => SetWrites.CountAsync(_query.Database, _query.Clauses, SetWrite.Update, cancellationToken);

    /// <summary>Updates as <see cref="UpdateAsync"/> does, and returns what the query selects from the new rows, in no particular order.</summary>
    public Task<List<TResult>> UpdateReturningAsync(CancellationToken cancellationToken = default) =>
        SetWrites.ReturningAsync(_query.Database, _query.Clauses, SetWrite.Update, _query.Selection, cancellationToken);

    /// <summary>The SQL and parameters of <see cref="UpdateAsync"/>, without running it.</summary>
    public SqlStatement ToSql() => SqlStatement.Of(Planner.Prepare(_query.Database, Purpose.Update, SetWrites.Statement(_query.Database, _query.Clauses, SetWrite.Update).Clauses));

    /// <summary>SQLite does not round the items of a computed list, so the values that one is chosen from are rounded beforehand.</summary>
    private static Node WithFittedLists(Node node, ColumnMapping column) =>
        node is CallNode { Op: SqlOp.Coalesce or SqlOp.Case, Storage.Kind: ValueKind.Array } choice ? WithFittedOperands(choice, column) : node;

    private static CallNode WithFittedOperands(CallNode choice, ColumnMapping column)
    {
        Guard.RoomToNest();
        Node Fitted(Node operand) => operand is ValueNode { Storage.Kind: ValueKind.Array } value ? value.StoredIn(column) : WithFittedLists(operand, column);
        return new(choice.Op, choice.Storage, Array.ConvertAll(choice.Operands, Fitted));
    }

    private UpdateQuery<TResult, TColumns> With<TValue>(Func<TColumns, IExpr> column, Func<TColumns, TValue> value, Func<TValue, Node> nodeOf)
    {
        ArgumentNullException.ThrowIfNull(column);
        ArgumentNullException.ThrowIfNull(value);
        var (target, node) = _query.Columns.Run(columns => (column(columns), nodeOf(value(columns))), out var sources);
        return With(sources, target, ConvertedValues.Beside(Guard.NodeOf(target), node));
    }

    private UpdateQuery<TResult, TColumns> With(Source[] sources, IExpr target, Node value)
    {
        var column = InstanceWrites.RequireWritable([Steps.OwnColumn(target, sources[0])])[0];
        return new(_query.With(new SetClause(_query.Clauses, sources, column, WithFittedLists(value, column))));
    }
}
