using System.Globalization;

namespace OrmGen.Internal;

/// <summary>The row that an object stands for, as the object last knew it: its key and its concurrency checks.</summary>
internal sealed class RowOf
{
    private readonly object?[] _key;
    private object?[] _checks;

    /// <summary>Takes the object's values now or, given <paramref name="saved"/>, those that it had earlier.</summary>
    public RowOf(ModelMapping model, object instance, Snapshot? saved = null)
    {
        (Model, Instance) = (model, instance);

        // The version is always the object's own, since a web application sets it to the one that its client saw.
        object? Known(ColumnMapping column) => saved is null || column == model.Version ? column.GetValue(instance) : saved[column].Value;
        _key = Array.ConvertAll(model.RequireKey("a write to an object"), Known);
        _checks = Array.ConvertAll(model.ConcurrencyChecks, Known);
    }

    public ModelMapping Model { get; }

    public object Instance { get; }

    public object?[] Key => _key;

    /// <summary>For a tracked object, the values of its row, which an update brings up to date.</summary>
    public Snapshot? Stored { get; init; }

    /// <summary>Whether this transaction has read the row under a lock. What has happened to it since is no conflict.</summary>
    public bool IsLocked
    {
        init => _checks = value ? [] : _checks;
    }

    /// <summary>The boundaries that were lifted from the query that found the row.</summary>
    public string[] Lifted { get; init; } = [];

    /// <summary>The row, whatever its state. Only boundaries can hide it.</summary>
    public Clause ByKey => Model.AnyRow.Lift(Lifted).Where(Model.Key, _key);

    /// <summary>The row, if nobody has changed it since the object was read.</summary>
    public Clause Unchanged => Model.ConcurrencyChecks.Zip(_checks).Aggregate(OnlyByKey, (row, check) => row.Where(check.Second is null
        ? Condition.Call(SqlOp.IsNull, check.First.Own()).Node
        : new CompareNode(SqlOp.Equal, check.First.Own(), check.First.AsWritten(check.Second))));

    /// <summary>Another program's keys can differ by less than a filter on a time or a float tells apart. A write must then reach neither row.</summary>
    private Clause OnlyByKey => Array.Exists(Model.Key, column => column.Storage.Kind is ValueKind.Instant or ValueKind.WallClock or ValueKind.Time or ValueKind.Interval or ValueKind.Single)
        ? ByKey.Where(Condition.Call(SqlOp.Not, new SubqueryNode(SubqueryKind.Exists, new PageClause(ByKey, isLimit: false, 1), Storage.Predicate)).Node)
        : ByKey;

    public string Description => $"{Model.Name} with {string.Join(" and ", Model.Key.Zip(_key, (column, value) => string.Create(CultureInfo.InvariantCulture, $"{column.Property} = {value}")))}";

    /// <summary>Locks the row if it is unchanged. What then happens to it in this transaction is no conflict, so the checks are dropped.</summary>
    public async Task ClaimAsync(Database database, CancellationToken cancellationToken)
    {
        if (_checks.Length > 0 && (await new OptionClause(Unchanged, QueryOptions.AsUpdate).ReadAsync(database, Purpose.First, Model.Key, cancellationToken).ConfigureAwait(false)).Count > 0)
        {
            _checks = [];
        }
    }

    public RowNotFoundException NotFound(string outcome) => new(
        $"No {Description} that can be {outcome} is in table \"{Model.Table}\". It was deleted, is outside the current scope, or was never created with CreateAsync; "
        + "or a trigger, rule or policy of the table skipped the write.");

    /// <summary>The error for a write to <see cref="Unchanged"/> that matched no row.</summary>
    public RowNotFoundException Missed(string outcome) => _checks.Length == 0 ? NotFound(outcome) : new OptimisticLockException(
        $"The {Description} was not {outcome}, because its row is gone or its {string.Join(" or ", Model.ConcurrencyChecks.Select(column => column.Property))} has changed since it was read. "
        + $"Reload it and try again{(Model.ConcurrencyChecks is [{ Role: ColumnRole.Version }] ? "" : "; to change a [ConcurrencyCheck] property, use Track")}.");
}
