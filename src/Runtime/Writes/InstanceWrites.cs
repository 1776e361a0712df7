namespace OrmGen.Internal;

/// <summary>Updates of one object.</summary>
internal static class InstanceWrites
{
    public static ColumnMapping[] RequireWritable(ColumnMapping[] columns) => Array.Find(columns, column => !column.IsWritable) is { } generated
        ? throw new InvalidQueryException($"{generated.Description} is [DatabaseGenerated], so it cannot be written. Leave it out.")
        : columns;

    /// <summary>Returns false if a tracked object turned out to have nothing to write.</summary>
    public static async Task<bool> UpdateAsync(Database database, RowOf row, ObjectUpdate update, CancellationToken cancellationToken)
    {
        if (HasHooks(database, row.Model))
        {
            return await database.AtomicallyAsync(view => UpdateWithHooksAsync(view, row, update, cancellationToken), cancellationToken).ConfigureAwait(false);
        }

        Lifecycle.Validate(database, row.Model, row.Instance, update.Columns, update.InputRules);
        return await WriteAsync(database, row, update.Columns ?? row.Model.Updatable, update.Given, cancellationToken).ConfigureAwait(false);
    }

    public static bool HasHooks(Database database, ModelMapping model) => Lifecycle.HasHooks(database, model, On.BeforeUpdate, validates: true);

    /// <summary>Gives a column a value that the database works out, and reads it back. Nothing can be lost that way, so the version is not checked.</summary>
    public static async Task ComputeAsync(Database database, RowOf row, ColumnMapping column, Node value, CancellationToken cancellationToken)
    {
        var (computed, now) = (RequireWritable([column]), database.Core.Time.GetUtcNow());

        // Only a current object takes the version that the database gives its row. A stale one must stay stale.
        if (row.Model.HasGeneratedCheck && await ChangeAsync(database, row, row.Unchanged.Set(column, value), computed, now, cancellationToken).ConfigureAwait(false))
        {
            return;
        }

        if (!await ChangeAsync(database, row, row.ByKey.Set(column, value), computed, now, cancellationToken, isCurrent: false).ConfigureAwait(false))
        {
            throw row.NotFound("updated");
        }
    }

    /// <summary>Runs an update of the object's row, and brings the object's stamps and <paramref name="computed"/> columns up to date. False if no row matched.</summary>
    public static async Task<bool> ChangeAsync(
        Database database, RowOf row, Clause update, ColumnMapping[] computed, DateTimeOffset now, CancellationToken cancellationToken, bool isCurrent = true)
    {
        var (model, instance) = (row.Model, row.Instance);
        var stamped = Stamps.OnUpdate(update, now);
        bool IsReadBack(ColumnMapping column) => column.IsGeneratedCheck ? isCurrent : column.Generation == ValueGeneration.OnInsertOrUpdate || column == model.UpdatedAt;
        ColumnMapping[] returned = [.. computed, .. model.Columns.Where(IsReadBack)];
        if (await RowWrite.UpdateAsync(database, stamped, returned, cancellationToken).ConfigureAwait(false) is not { } values)
        {
            return false;
        }

        // The version is not read back: after an increment that would make a stale object look current.
        Undo.Assign(database, instance, returned, values);
        row.Stored?.Retake(returned);
        if (model.Version is { } version && !computed.Contains(version))
        {
            Undo.Assign(database, instance, [version], [Stamps.NextVersion(version, instance)]);
            row.Stored?.Retake([version]);
        }

        return true;
    }

    private static async Task<bool> UpdateWithHooksAsync(Database database, RowOf row, ObjectUpdate update, CancellationToken cancellationToken)
    {
        var (model, instance) = (row.Model, row.Instance);
        var edits = new HookEdits { TrackedInputs = update.TrackedInputs };
        var context = new HookContext(database, model, cancellationToken) { Model = instance, Columns = update.Columns ?? model.Updatable, Edits = edits };
        void AddEdits() => context.Columns = [.. context.Columns.Union(edits.Of(instance))];

        var run = new ValidationRun(model, database.Services);
        await Lifecycle.ValidateAsync(context, run, () =>
        {
            AddEdits();
            run.Check(instance, update.Columns is null ? null : context.Columns, update.InputRules);
        }).ConfigureAwait(false);
        run.ThrowIfFailed();

        var edited = await edits.RunAsync(On.BeforeUpdate, context).ConfigureAwait(false);
        await Lifecycle.ValidateEditsAsync(context, edited).ConfigureAwait(false);
        AddEdits();

        var given = update.Given?.ExceptBy(edits.Of(instance), pair => pair.Key).ToDictionary();
        var wrote = await WriteAsync(database, row, context.Columns, given, cancellationToken).ConfigureAwait(false);
        await edits.RunAsync(On.AfterUpdate, context).ConfigureAwait(false);
        return wrote;
    }

    private static async Task<bool> WriteAsync(
        Database database, RowOf row, ColumnMapping[] columns, Dictionary<ColumnMapping, ValueNode>? given, CancellationToken cancellationToken)
    {
        if (columns.Length == 0 && row.Stored is not null)
        {
            return false;
        }

        // An object's own version says what it has seen. Only a query's Set gives the column a value.
        var written = Array.FindAll(columns, column => column.Role != ColumnRole.Version || given?.ContainsKey(column) == true);
        var update = given is null ? new OptionClause(row.Unchanged, QueryOptions.SavesObject) : row.Unchanged;
        foreach (var column in written)
        {
            update = update.Set(column, given?.GetValueOrDefault(column) ?? column.Parameter(column.GetValue(row.Instance), storing: true));
        }

        // With nothing else to write, writing the key still shows whether the row is there. A generated one may refuse that.
        var isStamped = (row.Model.UpdatedAt ?? row.Model.Version) is not null;
        if (written.Length == 0 && !isStamped)
        {
            if (Array.Exists(row.Model.Key, static column => column.Generation != ValueGeneration.None))
            {
                return await IsStoredAsync(database, row, [], cancellationToken).ConfigureAwait(false) ? true : throw row.Missed("updated");
            }

            update = update.Set(row.Model.Key, row.Key);
        }

        row.Stored?.Retake(written);
        var readBack = Array.FindAll(written, static column => column.IsRoundedCheck || column.Role == ColumnRole.Version);
        return await ChangeAsync(database, row, update, readBack, database.Core.Time.GetUtcNow(), cancellationToken).ConfigureAwait(false)
            || (!isStamped && await IsStoredAsync(database, row, written, cancellationToken).ConfigureAwait(false))
            ? true
            : throw row.Missed("updated");
    }

    /// <summary>Whether the row is there with the object's values, as it is after a trigger has skipped an update that changes nothing.</summary>
    private static async Task<bool> IsStoredAsync(Database database, RowOf row, ColumnMapping[] columns, CancellationToken cancellationToken) =>
        await row.Unchanged.ReadAsync(database, Purpose.First, [.. columns, row.Model.Key[0]], cancellationToken).ConfigureAwait(false) is [var stored]
        && columns.Zip(stored).All(pair => KeptValue.AreSame(pair.First, pair.Second, pair.First.GetValue(row.Instance)));
}

/// <summary>What an update of one object writes: these columns or, given null, all that the application owns.</summary>
internal readonly record struct ObjectUpdate(ColumnMapping[]? Columns)
{
    /// <summary>The validators of other properties that run although only some columns are written.</summary>
    public PropertyRules[]? InputRules { get; init; }

    /// <inheritdoc cref="HookEdits.TrackedInputs"/>
    public InputSnapshot? TrackedInputs { get; init; }

    /// <summary>Values to store as they are, and not as the object's properties give them back, unless a hook changes those.</summary>
    public Dictionary<ColumnMapping, ValueNode>? Given { get; init; }
}
