using System.Numerics;
using System.Runtime.CompilerServices;

namespace OrmGen;

public partial class Query<TResult, TColumns>
{
    /// <summary>Deletes the query's rows, softly if the model has a <c>[DeletedAt]</c>, honouring its order and paging. Without a filter it needs <see cref="All"/>.</summary>
    /// <returns>The number of rows deleted.</returns>
    public Task<long> DeleteAsync(CancellationToken cancellationToken = default) => SetWrites.CountAsync(Database, Clauses, SetWrite.Delete, cancellationToken);

    /// <summary>Removes the query's rows even if the model has a <c>[DeletedAt]</c>, soft-deleted ones included.</summary>
    /// <returns>The number of rows removed.</returns>
    public Task<long> ForceDeleteAsync(CancellationToken cancellationToken = default) => SetWrites.CountAsync(Database, Clauses, SetWrite.ForceDelete, cancellationToken);

    /// <summary>Undoes the soft delete of the rows that match. Without a filter it needs <see cref="All"/>.</summary>
    /// <returns>The number of rows restored.</returns>
    public Task<long> RestoreAsync(CancellationToken cancellationToken = default) => SetWrites.CountAsync(Database, Clauses, SetWrite.Restore, cancellationToken);

    /// <summary>Makes an update, delete or restore load the rows and write them one by one, with each object's validation and hooks.</summary>
    public Query<TResult, TColumns> WithRowHooks() => With(QueryOptions.RowHooks);

    /// <summary>Deletes as <see cref="DeleteAsync"/> does, and returns what the query selects from the deleted rows, in no particular order.</summary>
    public Task<List<TResult>> DeleteReturningAsync(CancellationToken cancellationToken = default) =>
        SetWrites.ReturningAsync(Database, Clauses, SetWrite.Delete, Selection, cancellationToken);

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
