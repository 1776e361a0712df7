using System.Numerics;

namespace OrmGen;

/// <summary>A query for all of a model's rows, with the writes that take objects. A write to an object goes by its key.</summary>
/// <typeparam name="TModel">The model.</typeparam>
/// <typeparam name="TColumns">Its generated columns.</typeparam>
public sealed partial class Table<TModel, TColumns> : Query<TModel, TColumns>
    where TModel : class
    where TColumns : ModelColumns<TModel, TColumns>
{
    private readonly ModelMapping _model;

    internal Table(Database database, ModelMapping<TModel, TColumns> model)
        : base(database, model.ColumnSet, model.From, model.ColumnSet.At(0).Columns)
    {
        _model = model;
    }

    /// <summary>Inserts the object, with any new objects in its associations, and fills in generated values.</summary>
    /// <returns>The same object.</returns>
    public async Task<TModel> CreateAsync(TModel model, CancellationToken cancellationToken = default)
    {
        await GraphCreator.CreateAsync(Database, _model, Own(model), [], cancellationToken).ConfigureAwait(false);
        return model;
    }

    /// <summary>Writes every column of the object.</summary>
    /// <exception cref="RowNotFoundException">No row has its key.</exception>
    public Task UpdateAsync(TModel model, CancellationToken cancellationToken = default) =>
        InstanceWrites.UpdateAsync(Database, RowOf(model), new(null), cancellationToken);

    /// <summary>Writes the named columns of the object, as in <c>p => [p.Title]</c>.</summary>
    /// <exception cref="RowNotFoundException">No row has its key.</exception>
    public Task UpdateAsync(TModel model, Func<TColumns, IExpr[]> columns, CancellationToken cancellationToken = default)
    {
        var row = RowOf(model);

        // A hook may turn an input into a column that is then written too.
        var inputRules = _model.InputRules is not [] && InstanceWrites.HasHooks(Database, _model) ? InputSnapshot.RulesOfGiven(_model, model) : null;
        return InstanceWrites.UpdateAsync(Database, row, new(InstanceWrites.RequireWritable(Columns.Named(columns))) { InputRules = inputRules }, cancellationToken);
    }

    /// <summary>Deletes the object's row or, if the model has a <c>[DeletedAt]</c>, marks it as deleted.</summary>
    /// <exception cref="RowNotFoundException">No row has its key.</exception>
    public Task DeleteAsync(TModel model, CancellationToken cancellationToken = default) => new Deletes(cancellationToken).DeleteAsync(Database, RowOf(model), force: false);

    /// <summary>Removes the object's row even if the model has a <c>[DeletedAt]</c>.</summary>
    /// <exception cref="RowNotFoundException">No row has its key.</exception>
    public Task ForceDeleteAsync(TModel model, CancellationToken cancellationToken = default) => new Deletes(cancellationToken).DeleteAsync(Database, RowOf(model), force: true);

    /// <summary>Undoes the soft delete of the object's row.</summary>
    /// <exception cref="RowNotFoundException">No soft-deleted row has its key.</exception>
    public Task RestoreAsync(TModel model, CancellationToken cancellationToken = default) => Deletes.RestoreAsync(Database, RowOf(model), cancellationToken);

    /// <summary>Overwrites the object's columns with those of its row, and loads again the associations that it holds.</summary>
    /// <exception cref="RowNotFoundException">No row has its key.</exception>
    public Task ReloadAsync(TModel model, CancellationToken cancellationToken = default) => Reloads.ReloadAsync(Database, RowOf(model), cancellationToken);

    /// <summary>Validates the object as a write would, with the validation hooks, and writes nothing.</summary>
    /// <returns>The messages by property, as <c>Results.ValidationProblem</c> takes them. It is empty if the object is valid.</returns>
    public async Task<IDictionary<string, string[]>> ValidateAsync(TModel model, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        var run = new ValidationRun(_model, Database.Services);
        await Lifecycle.ValidateAsync(new(Database, _model, cancellationToken) { Model = model }, run, () => run.Check(model, null)).ConfigureAwait(false);
        return ModelValidationException.Group(run.Failures);
    }

    /// <summary>Adds to a column in SQL, so that no concurrent change is lost, and reads the result into the object. The step is 1 by default.</summary>
    public Task IncrementAsync<T>(TModel model, Func<TColumns, Expr<T>> column, T? by = null, CancellationToken cancellationToken = default)
        where T : struct, INumber<T> => StepAsync(model, column, SqlOp.Add, by ?? T.One, cancellationToken);

    /// <summary>Adds to a column in SQL, so that no concurrent change is lost, and reads the result into the object. NULL stays NULL.</summary>
    public Task IncrementAsync<T>(TModel model, Func<TColumns, Expr<T?>> column, T? by = null, CancellationToken cancellationToken = default)
        where T : struct, INumber<T> => StepAsync(model, column, SqlOp.Add, by ?? T.One, cancellationToken);

    /// <summary>Subtracts from a column in SQL, so that no concurrent change is lost, and reads the result into the object. The step is 1 by default.</summary>
    public Task DecrementAsync<T>(TModel model, Func<TColumns, Expr<T>> column, T? by = null, CancellationToken cancellationToken = default)
        where T : struct, INumber<T> => StepAsync(model, column, SqlOp.Subtract, by ?? T.One, cancellationToken);

    /// <summary>Subtracts from a column in SQL, so that no concurrent change is lost, and reads the result into the object. NULL stays NULL.</summary>
    public Task DecrementAsync<T>(TModel model, Func<TColumns, Expr<T?>> column, T? by = null, CancellationToken cancellationToken = default)
        where T : struct, INumber<T> => StepAsync(model, column, SqlOp.Subtract, by ?? T.One, cancellationToken);

    /// <summary>Remembers the object as it is now, so that saving it later writes only what changed.</summary>
    public Tracked<TModel, TColumns> Track(TModel model) => new(Database, _model, Own(model));

    /// <summary>Inserts the object or, if a row has the same unique key, updates that row. Either way the object gets the row's key.</summary>
    /// <param name="model">The object.</param>
    /// <param name="on">The columns of the key or of a <c>[Unique]</c>. By default the key.</param>
    /// <param name="update">The columns to overwrite in an existing row. By default all but the key and those of <paramref name="on"/>.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <returns>The same object.</returns>
    public async Task<TModel> UpsertAsync(TModel model, Func<TColumns, IExpr[]>? on = null, Func<TColumns, IExpr[]>? update = null, CancellationToken cancellationToken = default)
    {
        await Creates.OneAsync(Database, _model, Own(model), ConflictOf(on, update), cancellationToken).ConfigureAwait(false);
        return model;
    }

    /// <summary>
    /// Finds the first row that matches, or creates one. Racing callers get the same row, provided that a unique key
    /// covers the filter, and a transaction around the call stays usable.
    /// </summary>
    /// <exception cref="UniqueConstraintException">The new object collides with a row that the filter does not match.</exception>
    public async Task<(TModel Model, bool Created)> FindOrCreateAsync(Func<TColumns, Expr<bool>> filter, Func<TModel> create, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(create);
        var query = Where(filter).ReadFrom(OrmGen.ReadFrom.Primary);
        if (await query.FindOneAsync(cancellationToken).ConfigureAwait(false) is { } found)
        {
            return (found, false);
        }

        try
        {
            var model = Own(create());
            await Database.AtomicallyAsync(view => GraphCreator.CreateAsync(view, _model, model, [], cancellationToken), cancellationToken).ConfigureAwait(false);
            return (model, true);
        }
        catch (UniqueConstraintException)
        {
            if (await query.FindOneAsync(cancellationToken).ConfigureAwait(false) is { } winner)
            {
                return (winner, false);
            }

            throw;
        }
    }

    private TModel Own(TModel model)
    {
        ArgumentNullException.ThrowIfNull(model);
        _model.RequireOwn(Database, model);
        return model;
    }

    private RowOf RowOf(TModel model) => new(_model, Own(model));

    private Task StepAsync<T>(TModel model, Func<TColumns, Expr<T>> lambda, SqlOp op, T step, CancellationToken cancellationToken)
    {
        var expression = Columns.Run(lambda, out var sources);
        var column = Steps.OwnColumn(expression, sources[0]);
        Functions.Number(expression);
        return InstanceWrites.ComputeAsync(Database, RowOf(model), column, new CallNode(op, column.Storage, column.Own(), expression.ValueBeside(step)), cancellationToken);
    }

    private Conflict ConflictOf(Func<TColumns, IExpr[]>? on, Func<TColumns, IExpr[]>? update)
    {
        var target = on is null ? _model.RequireKey("an upsert without 'on'") : Columns.Named(on);
        if (!_model.Key.ToHashSet().SetEquals(target) && !_model.Indexes.Any(index => index.IsUnique && index.Columns.ToHashSet().SetEquals(target)) || target.Length == 0)
        {
            throw new InvalidQueryException(
                $"{_model.Name} has no unique key on exactly ({string.Join(", ", target.Select(column => column.Property))}), so an upsert cannot tell which row is meant. Declare one with [Unique].");
        }

        return new(target, update is null ? [.. _model.Updatable.Except(target)] : InstanceWrites.RequireWritable(Columns.Named(update)));
    }
}
