namespace OrmGen;

public sealed partial class Table<TModel, TColumns>
{
    /// <summary>Inserts all the objects or none, and fills in their generated values. Their associations are not saved.</summary>
    /// <returns>The number of rows inserted.</returns>
    public Task<long> BulkCreateAsync(IEnumerable<TModel> models, CancellationToken cancellationToken) => BulkCreateAsync(models, true, false, false, cancellationToken);

    /// <summary>Inserts all the objects or none. Their associations are not saved.</summary>
    /// <param name="models">The objects. A sequence that is not a list is never held in memory whole.</param>
    /// <param name="returnKeys">Whether each object gets the values that the database generated for it.</param>
    /// <param name="ignoreDuplicates">Whether to skip an object whose unique key is taken. Its generated key then stays at its default.</param>
    /// <param name="rowHooks">Whether each object's own hooks run, as well as the bulk ones.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <returns>The number of rows inserted.</returns>
    public Task<long> BulkCreateAsync(IEnumerable<TModel> models, bool returnKeys = true, bool ignoreDuplicates = false, bool rowHooks = false, CancellationToken cancellationToken = default) =>
        Creates.ManyAsync(Database, BulkKind(returnKeys, ignoreDuplicates ? Conflict.Ignore : null), models, rowHooks, cancellationToken);

    /// <inheritdoc cref="BulkCreateAsync(IEnumerable{TModel}, CancellationToken)"/>
    public Task<long> BulkCreateAsync(IAsyncEnumerable<TModel> models, CancellationToken cancellationToken) => BulkCreateAsync(models, true, false, false, cancellationToken);

    /// <inheritdoc cref="BulkCreateAsync(IEnumerable{TModel}, bool, bool, bool, CancellationToken)"/>
    public Task<long> BulkCreateAsync(IAsyncEnumerable<TModel> models, bool returnKeys = true, bool ignoreDuplicates = false, bool rowHooks = false, CancellationToken cancellationToken = default) =>
        Creates.ManyAsync(Database, BulkKind(returnKeys, ignoreDuplicates ? Conflict.Ignore : null), models, rowHooks, cancellationToken);

    /// <summary>Upserts all the objects or none, in order, so that the last of two with the same key wins.</summary>
    /// <param name="models">The objects. A sequence that is not a list is never held in memory whole.</param>
    /// <param name="on">The columns of the key or of a <c>[Unique]</c>. By default the key.</param>
    /// <param name="update">The columns to overwrite in an existing row. By default all but the key and those of <paramref name="on"/>.</param>
    /// <param name="rowHooks">Whether each object's own hooks run, as well as the bulk ones.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <returns>The number of rows inserted or updated.</returns>
    public Task<long> BulkUpsertAsync(IEnumerable<TModel> models, Func<TColumns, IExpr[]>? on = null, Func<TColumns, IExpr[]>? update = null, bool rowHooks = false, CancellationToken cancellationToken = default) =>
        Creates.ManyAsync(Database, BulkKind(returnKeys: true, ConflictOf(on, update)), models, rowHooks, cancellationToken);

    /// <inheritdoc cref="BulkUpsertAsync(IEnumerable{TModel}, Func{TColumns, IExpr[]}, Func{TColumns, IExpr[]}, bool, CancellationToken)"/>
    public Task<long> BulkUpsertAsync(IAsyncEnumerable<TModel> models, Func<TColumns, IExpr[]>? on = null, Func<TColumns, IExpr[]>? update = null, bool rowHooks = false, CancellationToken cancellationToken = default) =>
        Creates.ManyAsync(Database, BulkKind(returnKeys: true, ConflictOf(on, update)), models, rowHooks, cancellationToken);

    /// <summary>Removes every row as quickly as the engine can, whatever its scopes and soft delete hide. Foreign keys to the table act as they do for a delete.</summary>
    /// <param name="restartKeys">Whether generated keys start from 1 again.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <exception cref="ScopeException">The model has a boundary scope.</exception>
    public async Task TruncateAsync(bool restartKeys = false, CancellationToken cancellationToken = default)
    {
        if (_model.HasBoundary)
        {
            throw new ScopeException($"Truncating {_model.Name} would remove rows outside its scope too. Use All().ForceDeleteAsync().");
        }

        await Lifecycle.AroundAsync(
            Database,
            On.BeforeBulkDelete,
            view => new(view, _model, cancellationToken),
            async context =>
            {
                await Database.Dialect.Schema.TruncateAsync(context.Database, _model, restartKeys, cancellationToken).ConfigureAwait(false);
                return 0;
            },
            cancellationToken).ConfigureAwait(false);
    }

    private InsertKind BulkKind(bool returnKeys, Conflict? conflict) => new(_model, GeneratesKey: false, returnKeys, conflict);
}
