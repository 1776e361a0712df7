using Npgsql;

namespace OrmGen.Postgres;

/// <summary>Inserts many rows inside a transaction: by binary COPY when it can, and otherwise in batches of single inserts.</summary>
internal static class BulkInserter
{
    /// <summary>Below this, the extra round trip of a COPY costs more than it saves.</summary>
    private const int FewestToCopy = 20;

    private const int BatchSize = 500;

    // COPY cannot return keys, so they are drawn from the sequence first. Binary COPY converts nothing, so the real
    // column types are fetched too, and it ignores rules and refuses row security, so such tables have none here. Nor has
    // one with a trigger before each inserted row (bits 1, 2 and 4), which could replace the key that was drawn.
    private const string Preparation = """
        SELECT (SELECT array_agg(a.attname || ' ' || format_type(a.atttypid, NULL)) FROM pg_attribute a JOIN pg_class c ON c.oid = a.attrelid
                WHERE c.oid = to_regclass($1) AND c.relkind IN ('r', 'p') AND NOT c.relrowsecurity AND NOT c.relhasrules
                AND NOT EXISTS (SELECT FROM pg_trigger WHERE $3 > 0 AND tgrelid = c.oid AND tgtype & 7 = 7)),
               (SELECT array_agg(nextval(s.name)) FROM (SELECT pg_get_serial_sequence($1, $2)::regclass AS name OFFSET 0) s, generate_series(1, $3) WHERE s.name IS NOT NULL)
        """;

    public static async ValueTask<long> RunAsync(NpgsqlConnection connection, InsertCommand command, CancellationToken cancellationToken)
    {
        var plan = command.Plan;
        if (plan is { IsPlain: true, Written.Length: > 0 } && command.Count >= FewestToCopy)
        {
            var (types, keys) = await PrepareAsync(connection, command, cancellationToken).ConfigureAwait(false);
            if (plan.Written.Concat(plan.Returned).All(column => PostgresTypes.Accepts(types, column)) && keys.Length == (plan.Returned.Length == 0 ? 0 : command.Count))
            {
                return await CopyAsync(connection, command, keys, cancellationToken).ConfigureAwait(false);
            }
        }

        var written = 0L;
        for (var start = 0; start < command.Count; start += BatchSize)
        {
            written += await BatchAsync(connection, command, start, Math.Min(start + BatchSize, command.Count), cancellationToken).ConfigureAwait(false);
        }

        return written;
    }

    private static async Task<(string[] Types, long[] Keys)> PrepareAsync(NpgsqlConnection connection, InsertCommand command, CancellationToken cancellationToken)
    {
        var plan = command.Plan;
        using var query = new NpgsqlCommand(Preparation, connection);
        var parameters = new PostgresWriter(query.Parameters);
        parameters.WriteText(PostgresDialect.Instance.Table(plan.Kind.Model));
        parameters.WriteText((plan.Returned is [var key] ? key : plan.Written[0]).Name);
        parameters.WriteInt32(plan.Returned.Length == 0 ? 0 : command.Count);
        var reader = await query.ExecuteReaderAsync(cancellationToken).ConfigureAwait(false);
        await using (reader.ConfigureAwait(false))
        {
            await reader.ReadAsync(cancellationToken).ConfigureAwait(false);
            return (reader.IsDBNull(0) ? [] : reader.GetFieldValue<string[]>(0), reader.IsDBNull(1) ? [] : reader.GetFieldValue<long[]>(1));
        }
    }

    private static async Task<long> CopyAsync(NpgsqlConnection connection, InsertCommand command, long[] keys, CancellationToken cancellationToken)
    {
        var (plan, dialect) = (command.Plan, PostgresDialect.Instance);
        var table = dialect.Table(plan.Kind.Model);
        var names = string.Join(", ", plan.Returned.Concat(plan.Written).Select(column => SqlDialect.Quote(column.Name)));
        var importer = await connection.BeginBinaryImportAsync($"COPY {table} ({names}) FROM STDIN (FORMAT BINARY)", cancellationToken).ConfigureAwait(false);
        long written;
        await using (importer.ConfigureAwait(false))
        {
            var (writer, keyReader) = (new PostgresWriter(importer), new KeyReader());
            for (command.Current = 0; command.Current < command.Count; command.Current++)
            {
                await importer.StartRowAsync(cancellationToken).ConfigureAwait(false);
                if (plan.Returned is [var key])
                {
                    keyReader.Key = keys[command.Current];
                    command.Deliver(keyReader);
                    key.Store(writer, command.CurrentModel);
                }

                command.Bind(writer);
            }

            written = (long)await importer.CompleteAsync(cancellationToken).ConfigureAwait(false);
        }

        if (!plan.Kind.GeneratesKey && plan.Kind.Model.GeneratedIntegerKey is { } chosen)
        {
            using var advance = new NpgsqlCommand($"SELECT {dialect.ContinueKeysAfter(chosen, "last")} FROM (SELECT max({SqlDialect.Quote(chosen.Name)}) AS last FROM {table}) AS t", connection);
            await advance.ExecuteNonQueryAsync(cancellationToken).ConfigureAwait(false);
        }

        return written;
    }

    // One statement for each row, because the order of RETURNING is not defined and an upsert may hit a key twice.
    private static async Task<long> BatchAsync(NpgsqlConnection connection, InsertCommand command, int start, int end, CancellationToken cancellationToken)
    {
        using var batch = new NpgsqlBatch(connection);
        for (command.Current = start; command.Current < end; command.Current++)
        {
            var insert = new NpgsqlBatchCommand(command.Statement.Text);
            command.Bind(new PostgresWriter(insert.Parameters));
            batch.BatchCommands.Add(insert);
        }

        var reader = await batch.ExecuteReaderAsync(cancellationToken).ConfigureAwait(false);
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

    private sealed class KeyReader() : ItemReader([])
    {
        public long Key { get; set; }

        internal override short ReadInt16() => checked((short)ReadInt64());

        internal override int ReadInt32() => checked((int)ReadInt64());

        internal override long ReadInt64()
        {
            Next();
            return Key;
        }
    }
}
