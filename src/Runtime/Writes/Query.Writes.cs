using System.Numerics;
using System.Runtime.CompilerServices;

namespace OrmGen;

public partial class Query<TResult, TColumns>
{
    /// <summary>Deletes the query's rows, honouring its order and paging. Without a filter it needs <see cref="All"/>.</summary>
    /// <returns>The number of rows deleted.</returns>
    public Task<long> DeleteAsync(CancellationToken cancellationToken = default) => Clauses.WriteAsync(Database, Purpose.Delete, cancellationToken);

    /// <summary>Deletes as <see cref="DeleteAsync"/> does, and returns what the query selects from the deleted rows, in no particular order.</summary>
    public Task<List<TResult>> DeleteReturningAsync(CancellationToken cancellationToken = default) =>
        QueryRunner.ListAsync(Database, Clauses, Selection, cancellationToken, Purpose.DeleteReturning);

    /// <inheritdoc cref="UpdateQuery{TResult, TColumns}.Set{T}(Func{TColumns, Expr{T}}, Operand{T})"/>
    [OverloadResolutionPriority(2)]
    public UpdateQuery<TResult, TColumns> Set<T>(Func<TColumns, Expr<T>> column, Operand<T> value) => new UpdateQuery<TResult, TColumns>(this).Set(column, value);

    /// <inheritdoc cref="UpdateQuery{TResult, TColumns}.Set{T}(Func{TColumns, Expr{T}}, Func{TColumns, IExpr{T}})"/>
    [OverloadResolutionPriority(1)]
    public UpdateQuery<TResult, TColumns> Set<T>(Func<TColumns, Expr<T>> column, Func<TColumns, IExpr<T?>> value) => new UpdateQuery<TResult, TColumns>(this).Set(column, value);

    /// <inheritdoc cref="UpdateQuery{TResult, TColumns}.Set{T}(Func{TColumns, Expr{T}}, Func{TColumns, IExpr{T}})"/>
    [OverloadResolutionPriority(1)]
    public UpdateQuery<TResult, TColumns> Set<T>(Func<TColumns, Expr<T?>> column, Func<TColumns, Expr<T>> value)
        where T : struct => new UpdateQuery<TResult, TColumns>(this).Set(column, value);

    /// <inheritdoc cref="UpdateQuery{TResult, TColumns}.Set{T}(Func{TColumns, Expr{T}}, Func{TColumns, NullableNumber{T}})"/>
    public UpdateQuery<TResult, TColumns> Set<T>(Func<TColumns, Expr<T>> column, Func<TColumns, NullableNumber<T>> value)
        where T : struct, INumber<T> => new UpdateQuery<TResult, TColumns>(this).Set(column, value);

    /// <inheritdoc cref="UpdateQuery{TResult, TColumns}.Set{T}(Func{TColumns, Expr{T}}, Func{TColumns, NullableNumber{T}})"/>
    public UpdateQuery<TResult, TColumns> Set<T>(Func<TColumns, Expr<T?>> column, Func<TColumns, NullableNumber<T>> value)
        where T : struct, INumber<T> => new UpdateQuery<TResult, TColumns>(this).Set(column, value);
}
