namespace OrmGen.Internal;

/// <summary>An update or delete of one object's row.</summary>
internal sealed class RowWrite(Prepared prepared, ColumnMapping[] returned) : Command(prepared.Plan.Statement, prepared.Values)
{
    private object?[] _values = [];

    public override bool NeedsRow => true;

    // The time that has just been written can always be read back.
    public override bool MayRejectRows => returned is not ([] or [{ Role: ColumnRole.UpdatedAt }]);

    /// <summary>The new values of the <paramref name="returned"/> columns, or null if no row was changed.</summary>
    public static async Task<object?[]?> UpdateAsync(Database database, Clause update, ColumnMapping[] returned, CancellationToken cancellationToken)
    {
        var prepared = returned is [] ? Planner.Prepare(database, Purpose.Update, update) : Planner.Prepare(database, Purpose.UpdateReturning, update.Select(returned));
        var command = new RowWrite(prepared, returned);
        return await database.ExecuteAsync(command, cancellationToken).ConfigureAwait(false) > 0 ? command._values : null;
    }

    public static ValueTask<long> DeleteAsync(Database database, Clause row, CancellationToken cancellationToken) =>
        database.ExecuteAsync(new RowWrite(Planner.Prepare(database, Purpose.Delete, row), []), cancellationToken);

    protected override void Read(RowReader row) => _values = Array.ConvertAll(returned, column => column.ReadValue(row));
}
