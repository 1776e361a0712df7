namespace OrmGen;

public abstract partial class Database
{
    /// <summary>Runs raw SQL and reads its rows. Models and projections find their columns by name; scalars and tuples take them in order.</summary>
    /// <typeparam name="T">A model, a projection, a column type, or a tuple of column types.</typeparam>
    public async Task<List<T>> QueryAsync<T>(SqlText sql, CancellationToken cancellationToken = default)
    {
        var command = new RawCommand<T>(Planner.Prepare(this, sql), RawRow<T>.For(this)) { IsLone = CurrentTransaction is null };
        await ExecuteAsync(command, cancellationToken).ConfigureAwait(false);
        return command.Rows;
    }

    /// <summary>Runs raw SQL and yields its rows as they arrive, read as by <see cref="QueryAsync"/>.</summary>
    /// <typeparam name="T">A model, a projection, a column type, or a tuple of column types.</typeparam>
    public IAsyncEnumerable<T> StreamAsync<T>(SqlText sql, CancellationToken cancellationToken = default) =>
        Streaming.RawRowsAsync(this, Planner.Prepare(this, sql), RawRow<T>.For(this), cancellationToken);

    /// <summary>Runs raw SQL and returns the number of rows that it changed. SQL without parameters may hold several statements, which are atomic.</summary>
    public async Task<long> ExecuteAsync(SqlText sql, CancellationToken cancellationToken = default)
    {
        var (plan, values) = Planner.Prepare(this, sql);
        var command = new Command(plan.Statement, values) { IsLone = CurrentTransaction is null };
        return await ExecuteAsync(command, cancellationToken).ConfigureAwait(false);
    }
}
