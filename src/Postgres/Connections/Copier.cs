using System.Globalization;
using System.Runtime.CompilerServices;
using Npgsql;

namespace OrmGen.Postgres;

/// <summary>Runs one kind of plain insert as a binary COPY, on tables where that has the same effect.</summary>
internal sealed class Copier
{
    // Binary COPY converts nothing, so each column must have the type that is written. It also ignores rules and refuses row security.
    private const string Fits = """
        FROM pg_class c WHERE c.oid = to_regclass($1) AND c.relkind IN ('r', 'p') AND NOT c.relrowsecurity AND NOT c.relhasrules
        AND $3 = (SELECT count(*) FROM pg_attribute WHERE attrelid = c.oid AND attname || ' ' || format_type(atttypid, NULL) = ANY($2))
        """;

    private const string Check = $"SELECT ARRAY[]::bigint[], {CopyCanceller.Transaction} {Fits}";

    // COPY cannot return keys, so they are drawn first, which unlike an insert takes rights to the sequence and the column.
    // That is the same only if the key comes straight from its own sequence, no other default looks at a sequence's state,
    // and no trigger before each inserted row (bits 1, 2 and 4) could replace it.
    private const string CheckAndDrawKeys = $"""
        SELECT ARRAY(SELECT nextval(s.name) FROM (SELECT pg_get_serial_sequence($1, $4)::regclass AS name OFFSET 0) s, generate_series(1, $5)
                     WHERE has_sequence_privilege(s.name::oid, 'USAGE, UPDATE')), {CopyCanceller.Transaction}
        {Fits} AND EXISTS (
            SELECT FROM pg_attribute a, format('nextval(%L::regclass)', pg_get_serial_sequence($1, $4)::regclass) AS draw
            WHERE a.attrelid = c.oid AND a.attname = $4 AND has_column_privilege(c.oid, a.attnum, 'INSERT')
            AND (a.attidentity <> '' OR draw = (SELECT pg_get_expr(adbin, adrelid) FROM pg_attrdef WHERE adrelid = c.oid AND adnum = a.attnum))
            AND NOT EXISTS (SELECT FROM pg_attrdef, pg_get_expr(adbin, adrelid) AS other
                            WHERE adrelid = c.oid AND adnum <> a.attnum AND (other ~ 'currval|lastval' OR strpos(other, draw) > 0)))
        AND NOT EXISTS (SELECT FROM pg_trigger WHERE tgtype & 7 = 7 AND (tgrelid = c.oid OR tgrelid IN (SELECT relid FROM pg_partition_tree(c.oid))))
        """;

    private static readonly ConditionalWeakTable<InsertPlan, Copier> ByPlan = [];

    private readonly string _table;
    private readonly ColumnMapping? _returnedKey;
    private readonly ColumnMapping[] _columns;
    private readonly string[] _acceptedColumns;
    private readonly string _copy;
    private readonly ColumnMapping? _chosenKey;

    private Copier(InsertPlan plan)
    {
        var (model, dialect) = (plan.Kind.Model, PostgresDialect.Instance);
        (_table, _returnedKey, _columns) = (dialect.Table(model), plan.Returned.SingleOrDefault(), [.. plan.Returned, .. plan.Written]);
        _acceptedColumns = [.. _columns.SelectMany(column => PostgresTypes.WithSameBinaryForm(column.Storage).Select(type => $"{column.Name} {type}"))];
        _copy = $"COPY {_table} ({string.Join(", ", _columns.Select(column => SqlDialect.Quote(column.Name)))}) FROM STDIN (FORMAT BINARY)";
        _chosenKey = plan.Kind.GeneratesKey ? null : model.GeneratedIntegerKey;
    }

    public static Copier For(InsertPlan plan) => ByPlan.GetValue(plan, static key => new(key));

    /// <summary>Returns the number of rows written; or null, with none written, if the table cannot take a COPY.</summary>
    public async ValueTask<long?> TryRunAsync(PostgresSession session, InsertCommand command, CancellationToken cancellationToken)
    {
        var connection = session.Connection;
        var keyCount = _returnedKey is null ? 0 : command.Count;
        if (await CheckAsync(connection, keyCount, cancellationToken).ConfigureAwait(false) is not var (keys, transaction) || keys.Length != keyCount)
        {
            return null;
        }

        var written = await CopyCanceller.RunAsync(
            session, transaction, hangUp => CopyAsync(session, command, keys, hangUp, cancellationToken), cancellationToken).ConfigureAwait(false);
        if (_chosenKey is not null)
        {
            using var advance = new NpgsqlCommand($"SELECT {PostgresDialect.Instance.ContinueKeysAfter(_chosenKey, "$1")}", connection);
            advance.Parameters.Add(new NpgsqlParameter<long> { TypedValue = Largest(_chosenKey, command) });
            await advance.ExecuteNonQueryAsync(cancellationToken).ConfigureAwait(false);
        }

        return written;
    }

    /// <summary>It is taken from the objects, since the role may have no right to read the table.</summary>
    private static long Largest(ColumnMapping key, InsertCommand command) =>
        command.Models.Max(key.IntegerGetter() ?? (model => Convert.ToInt64(key.StoredForm(key.GetValue(model)), CultureInfo.InvariantCulture)));

    private async Task<long> CopyAsync(PostgresSession session, InsertCommand command, long[] keys, CancellationToken hangUp, CancellationToken stop)
    {
        var importer = await session.Connection.BeginBinaryImportAsync(_copy, hangUp).ConfigureAwait(false);
        await using (importer.ConfigureAwait(false))
        {
            var (writer, keyReader, encoding) = (new PostgresWriter(importer), new KeyReader(), session.Settings.Encoding);
            for (command.Current = 0; command.Current < command.Count; command.Current++)
            {
                stop.ThrowIfCancellationRequested();
                EncodableText.Require(command, encoding);
                if (_returnedKey is not null)
                {
                    keyReader.Key = keys[command.Current];
                    command.Deliver(keyReader);
                }

                var model = command.CurrentModel;
                await importer.StartRowAsync(hangUp).ConfigureAwait(false);
                foreach (var column in _columns)
                {
                    column.Store(writer, model);
                    await writer.LastWrite.ConfigureAwait(false);
                }
            }

            return (long)await importer.CompleteAsync(hangUp).ConfigureAwait(false);
        }
    }

    /// <summary>The keys that were drawn and the <see cref="CopyCanceller.Transaction"/>, or null if the table does not fit.</summary>
    private async ValueTask<(long[] Keys, string Transaction)?> CheckAsync(NpgsqlConnection connection, int keyCount, CancellationToken cancellationToken)
    {
        using var check = new NpgsqlCommand(_returnedKey is null ? Check : CheckAndDrawKeys, connection);
        check.Parameters.Add(new NpgsqlParameter<string> { TypedValue = _table });
        check.Parameters.Add(new NpgsqlParameter<string[]> { TypedValue = _acceptedColumns });
        check.Parameters.Add(new NpgsqlParameter<int> { TypedValue = _columns.Length });
        if (_returnedKey is not null)
        {
            check.Parameters.Add(new NpgsqlParameter<string> { TypedValue = _returnedKey.Name });
            check.Parameters.Add(new NpgsqlParameter<int> { TypedValue = keyCount });
        }

        var reader = await check.ExecuteReaderAsync(cancellationToken).ConfigureAwait(false);
        await using (reader.ConfigureAwait(false))
        {
            return await reader.ReadAsync(cancellationToken).ConfigureAwait(false) ? (reader.GetFieldValue<long[]>(0), reader.GetString(1)) : null;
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
