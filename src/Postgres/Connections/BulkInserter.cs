using Npgsql;

namespace OrmGen.Postgres;

/// <summary>Inserts many rows inside a transaction: by binary COPY when it can, and otherwise in batches of single inserts.</summary>
internal static class BulkInserter
{
    /// <summary>Below this, the extra round trip of a COPY costs more than it saves.</summary>
    private const int FewestToCopy = 20;

    private const int BatchSize = 500;

    public static async ValueTask<long> RunAsync(PostgresSession session, InsertCommand command, CancellationToken cancellationToken)
    {
        if (command is { Plan: { IsPlain: true, Written.Length: > 0 }, Count: >= FewestToCopy }
            && await Copier.For(command.Plan).TryRunAsync(session, command, cancellationToken).ConfigureAwait(false) is { } copied)
        {
            return copied;
        }

        var written = 0L;
        for (var start = 0; start < command.Count; start += BatchSize)
        {
            written += await BatchAsync(session, command, start, Math.Min(start + BatchSize, command.Count), cancellationToken).ConfigureAwait(false);
        }

        return written;
    }

    // One statement for each row, because the order of RETURNING is not defined and an upsert may hit a key twice.
    private static async Task<long> BatchAsync(PostgresSession session, InsertCommand command, int start, int end, CancellationToken cancellationToken)
    {
        using var batch = new NpgsqlBatch(session.Connection);
        for (command.Current = start; command.Current < end; command.Current++)
        {
            var insert = new NpgsqlBatchCommand(session.Provider.Types.Fill(command.Statement.Text));
            session.Bind(command, insert.Parameters);
            batch.BatchCommands.Add(insert);
        }

        var reader = await session.SendAsync(batch, cancellationToken).ConfigureAwait(false);
        await using (reader.ConfigureAwait(false))
        {
            var row = new PostgresRowReader(reader);
            command.Current = start;
            do
            {
                while (await reader.ReadAsync(cancellationToken).ConfigureAwait(false))
                {
                    command.Deliver(row);
                }

                command.Current++;
            }
            while (await reader.NextResultAsync(cancellationToken).ConfigureAwait(false));
            return reader.RecordsAffected;
        }
    }
}
