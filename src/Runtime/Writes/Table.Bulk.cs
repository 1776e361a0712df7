namespace OrmGen;

public sealed partial class Table<TModel, TColumns>
{
    /// <summary>Inserts all the objects or none, and fills in their generated values. Their associations are not saved.</summary>
    /// <returns>The number of rows inserted.</returns>
    public Task<long> BulkCreateAsync(IEnumerable<TModel> models, CancellationToken cancellationToken) => BulkCreateAsync(models, true, false, cancellationToken);

    /// <summary>Inserts all the objects or none. Their associations are not saved.</summary>
    /// <param name="models">The objects. A sequence that is not a list is never held in memory whole.</param>
    /// <param name="returnKeys">Whether each object gets the values that the database generated for it.</param>
    /// <param name="ignoreDuplicates">Whether to skip an object whose unique key is taken. Its generated key then stays at its default.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <returns>The number of rows inserted.</returns>
    public Task<long> BulkCreateAsync(IEnumerable<TModel> models, bool returnKeys = true, bool ignoreDuplicates = false, CancellationToken cancellationToken = default) =>
        Inserts.ManyAsync(Database, BulkKind(returnKeys, ignoreDuplicates ? Conflict.Ignore : null), models, cancellationToken);

    /// <inheritdoc cref="BulkCreateAsync(IEnumerable{TModel}, CancellationToken)"/>
    public Task<long> BulkCreateAsync(IAsyncEnumerable<TModel> models, CancellationToken cancellationToken) => BulkCreateAsync(models, true, false, cancellationToken);

    /// <inheritdoc cref="BulkCreateAsync(IEnumerable{TModel}, bool, bool, CancellationToken)"/>
    public Task<long> BulkCreateAsync(IAsyncEnumerable<TModel> models, bool returnKeys = true, bool ignoreDuplicates = false, CancellationToken cancellationToken = default) =>
        Inserts.ManyAsync(Database, BulkKind(returnKeys, ignoreDuplicates ? Conflict.Ignore : null), models, cancellationToken);

    /// <summary>Upserts all the objects or none, in order, so that the last of two with the same key wins.</summary>
    /// <param name="models">The objects. A sequence that is not a list is never held in memory whole.</param>
    /// <param name="on">The columns of the key or of a <c>[Unique]</c>. By default the key.</param>
    /// <param name="update">The columns to overwrite in an existing row. By default all but the key and those of <paramref name="on"/>.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <returns>The number of rows inserted or updated.</returns>
    public Task<long> BulkUpsertAsync(IEnumerable<TModel> models, Func<TColumns, IExpr[]>? on = null, Func<TColumns, IExpr[]>? update = null, CancellationToken cancellationToken = default) =>
        Inserts.ManyAsync(Database, BulkKind(returnKeys: true, ConflictOf(on, update)), models, cancellationToken);

    /// <inheritdoc cref="BulkUpsertAsync(IEnumerable{TModel}, Func{TColumns, IExpr[]}, Func{TColumns, IExpr[]}, CancellationToken)"/>
    public Task<long> BulkUpsertAsync(IAsyncEnumerable<TModel> models, Func<TColumns, IExpr[]>? on = null, Func<TColumns, IExpr[]>? update = null, CancellationToken cancellationToken = default) =>
        Inserts.ManyAsync(Database, BulkKind(returnKeys: true, ConflictOf(on, update)), models, cancellationToken);

    /// <summary>Removes every row as quickly as the engine can. Foreign keys to the table act as they do for a delete.</summary>
    /// <param name="restartKeys">Whether generated keys start from 1 again.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    public Task TruncateAsync(bool restartKeys = false, CancellationToken cancellationToken = default) => Database.AtomicallyAsync(
        async view =>
        {
            await Database.Dialect.Schema.TruncateAsync(view, _model, restartKeys, cancellationToken).ConfigureAwait(false);
            return true;
        },
        cancellationToken);

    private InsertKind BulkKind(bool returnKeys, Conflict? conflict) => new(_model, GeneratesKey: false, returnKeys, conflict);
}
