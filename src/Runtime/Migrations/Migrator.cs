namespace OrmGen.Internal;

/// <summary>Works out which migrations a database needs, and runs them.</summary>
internal sealed class Migrator(Database database, NamedMigration[] migrations)
{
    private readonly MigrationDialect _dialect = database.Dialect.Schema.Migrations;

    /// <summary>Is told the name of each migration as it starts, and whether it is being applied.</summary>
    public Action<string, bool>? Starting { get; init; }

    /// <inheritdoc cref="SchemaConnection.Waiting"/>
    public Action? Waiting { get; init; }

    /// <summary>Takes the warnings that would otherwise be logged.</summary>
    public Action<string>? Warning { get; init; }

    public async Task<IReadOnlyList<MigrationStatus>> ListAsync(CancellationToken cancellationToken)
    {
        var applied = (await ReadHistoryAsync(cancellationToken).ConfigureAwait(false)).ToDictionary(row => row.Name, row => row.AppliedAt);
        var known = migrations.Select(migration => migration.Name).ToHashSet();
        return
        [
            .. known.Union(applied.Keys).Order(StringComparer.Ordinal).Select(name => applied.TryGetValue(name, out var time)
                ? new MigrationStatus(name, known.Contains(name) ? MigrationState.Applied : MigrationState.Unknown, time)
                : new MigrationStatus(name, MigrationState.Pending, null)),
        ];
    }

    public async Task<IReadOnlyList<string>> MigrateAsync(string? to, CancellationToken cancellationToken)
    {
        RequireNoTransaction();
        var applied = await PatientlyAsync(() => ReadHistoryAsync(cancellationToken), cancellationToken).ConfigureAwait(false);
        return await RunAsync(Plan(to, applied), cancellationToken).ConfigureAwait(false);
    }

    /// <summary>What takes a database from the migrations that it has had, in their order, to the named one or the last.</summary>
    public (SchemaChange Change, bool IsUp)[] Plan(string? to, List<HistoryRow> applied)
    {
        var target = to is null ? null : NamedMigration.Find(migrations, to);
        var undone = applied.Where(row => target is not null && string.CompareOrdinal(row.Name, target.Name) > 0).Reverse();
        var pending = migrations.Where(migration => !migration.IsAfter(target) && !applied.Exists(row => row.Name == migration.Name));
        return [.. undone.Select(Undoing), .. pending.Select(migration => (migration.Up().Checked(), true))];
    }

    public async Task<IReadOnlyList<string>> UndoAsync(bool all, CancellationToken cancellationToken)
    {
        RequireNoTransaction();
        var applied = await PatientlyAsync(() => ReadHistoryAsync(cancellationToken), cancellationToken).ConfigureAwait(false);
        return await RunAsync([.. Enumerable.Reverse(applied).Take(all ? applied.Count : 1).Select(Undoing)], cancellationToken).ConfigureAwait(false);
    }

    public Task ChangeAsync(SchemaChange change, CancellationToken cancellationToken)
    {
        RequireNoTransaction();
        return RunAsync(change.Steps.Count == 0 ? [] : [(change.Checked(), true)], cancellationToken);
    }

    public async Task<IReadOnlyList<string>> BaselineAsync(string to, CancellationToken cancellationToken)
    {
        RequireNoTransaction();
        var target = NamedMigration.Find(migrations, to);
        var covered = Array.FindAll(migrations, migration => !migration.IsAfter(target));
        List<string> recorded = [];

        // With nothing to record, reading is all that the caller must be allowed to do.
        var applied = await PatientlyAsync(() => ReadHistoryAsync(cancellationToken), cancellationToken).ConfigureAwait(false);
        if (covered.ExceptBy(applied.Select(row => row.Name), migration => migration.Name).Any())
        {
            await OnConnectionAsync(connection => _dialect.ExclusivelyAsync(connection, inTransaction: true, () => RecordAsync(connection)), cancellationToken).ConfigureAwait(false);
        }

        return recorded;

        async Task RecordAsync(SchemaConnection connection)
        {
            var history = new MigrationHistory(_dialect, connection);
            recorded.AddRange(covered.Select(migration => migration.Name).Except((await history.ReadAsync().ConfigureAwait(false)).Select(row => row.Name)));
            foreach (var table in TablesMadeBy(covered.Where(migration => recorded.Contains(migration.Name))))
            {
                if (await database.Dialect.Schema.Catalog.DescribeAsync(connection, table).ConfigureAwait(false) is null)
                {
                    throw new MigrationException(
                        $"The database has no table \"{table}\", which the migrations up to {target.Name} create, so nothing was recorded. Migrate it instead, or baseline an earlier migration.", target.Name);
                }
            }

            await history.CreateAsync().ConfigureAwait(false);
            foreach (var name in recorded)
            {
                await history.AddAsync(name, isBaselined: true).ConfigureAwait(false);
            }
        }
    }

    private static HashSet<TableName> TablesMadeBy(IEnumerable<NamedMigration> migrations)
    {
        HashSet<TableName> tables = [];
        foreach (var step in migrations.SelectMany(migration => migration.Up().Steps))
        {
            switch (step)
            {
                case CreateTable create: tables.Add(create.Table.FullName); break;
                case DropTables drop: tables.ExceptWith(drop.Tables); break;
                case RenameTable rename when tables.Remove(rename.Table): tables.Add(rename.NewName); break;
            }
        }

        return tables;
    }

    private (SchemaChange, bool) Undoing(HistoryRow row) => row.IsBaselined ? throw new MigrationException($"Nothing was undone. {MigrationHistory.CannotUndo(row.Name)}", row.Name)
        : Array.Find(migrations, migration => migration.Name == row.Name) is { } known ? (known.Down().Checked(), false)
        : throw new MigrationException($"The database has had migration {row.Name}, which this application lacks, so nothing was undone. Undo it with the version or branch that has it.", row.Name);

    /// <summary>The caller has built every change already, so a refusal comes before the first of them runs.</summary>
    private async Task<IReadOnlyList<string>> RunAsync((SchemaChange Change, bool IsUp)[] plan, CancellationToken cancellationToken)
    {
        List<string> done = [];
        await (plan.Length == 0 ? Task.CompletedTask : OnConnectionAsync(RunEachAsync, cancellationToken)).ConfigureAwait(false);
        return done;

        async Task RunEachAsync(SchemaConnection connection)
        {
            var runner = new MigrationRunner(_dialect, connection) { Warning = Warning ?? database.Core.Warn };
            for (var i = 0; i < plan.Length; i++)
            {
                var (change, isUp) = plan[i];
                if (await runner.RunAsync(change, isUp, plan.Skip(i + 1).Select(entry => entry.Change), () => Starting?.Invoke(change.Migration!, isUp)).ConfigureAwait(false) && change.Migration is { } name)
                {
                    done.Add(name);
                }
            }

            // Only raw SQL can make a type, whether this runner ran it or waited for another that did.
            if (plan.Any(entry => entry.Change.Steps.Any(step => step is RawSql)))
            {
                await _dialect.RefreshAsync(connection).ConfigureAwait(false);
            }
        }
    }

    private async Task OnConnectionAsync(Func<SchemaConnection, Task> work, CancellationToken cancellationToken)
    {
        var session = await PatientlyAsync(() => database.OpenAsync(Access.Write, cancellationToken).AsTask(), cancellationToken).ConfigureAwait(false);
        await using (session.ConfigureAwait(false))
        {
            await work(new(cancellationToken) { Session = session, Waiting = Waiting }).ConfigureAwait(false);
        }
    }

    /// <summary>Another migrator may hold a lock, or the only connection, for far longer than any timeout allows.</summary>
    private async Task<T> PatientlyAsync<T>(Func<Task<T>> attempt, CancellationToken cancellationToken)
    {
        // A caller that has stepped out of its own transaction could be waiting for itself.
        var mayWait = database.Core.Ambient.Value?.OrOuterIfNeverBegun() is null;
        for (var isFirst = true; ; isFirst = false)
        {
            try
            {
                return await attempt().ConfigureAwait(false);
            }
            catch (DatabaseException error) when (mayWait && IsBusy(error))
            {
                if (isFirst)
                {
                    Waiting?.Invoke();
                }

                await Task.Delay(100, cancellationToken).ConfigureAwait(false);
            }
        }
    }

    private static bool IsBusy(DatabaseException error) =>
        error is TransactionConflictException or LockUnavailableException or CommandTimeoutException
            or ConnectionException { Failure: ConnectionFailure.PoolExhausted };

    private Task<List<HistoryRow>> ReadHistoryAsync(CancellationToken cancellationToken) =>
        new MigrationHistory(_dialect, new(cancellationToken) { Database = database }).ReadAsync();

    /// <summary>SQLite cannot turn foreign keys off inside a transaction, and rebuilding a table would then delete the rows that refer to it.</summary>
    private void RequireNoTransaction()
    {
        if (database.CurrentTransaction is not null)
        {
            throw new TransactionStateException("The schema is changed in a transaction of its own, so it cannot be changed inside another or on a shared connection. Make this call outside it.");
        }
    }
}
