using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace OrmGen.Sqlite;

/// <summary>Prepares, caches and steps the statements of one connection.</summary>
internal sealed class StatementRunner : IDisposable
{
    public const int Capacity = 256;

    /// <summary>A prepared statement grows with its text, so the cache is bounded by that too.</summary>
    public const int MostText = 512 * 1024;

    private readonly sqlite3 _handle;
    private readonly nint _direct;
    private readonly nint _mutex;

    /// <summary>Nothing may be left behind on a connection that the application will close.</summary>
    private readonly bool _isBorrowed;
    private readonly Dictionary<Statement, PreparedStatement> _cache = [];
    private readonly Queue<Statement> _byAge = new();
    private readonly ParameterBinder _binder = new();
    private readonly StatementReader _reader = new();
    private readonly StopSignal _stop = new();
    private FunctionHost? _functions;
    private int _textLength;

    public StatementRunner(sqlite3 handle, bool isBorrowed)
    {
        (_handle, _isBorrowed) = (handle, isBorrowed);
        _direct = Native.IsAvailable && !isBorrowed ? handle.DangerousGetHandle() : 0;
        _mutex = _direct != 0 ? Native.MutexOf(_direct) : 0;
        Scope = new(this, keepsStatements: !isBorrowed);
    }

    public sqlite3 Handle => _handle;

    public WriteScope Scope { get; }

    /// <summary>Whether an error has shown that the connection had better not be used again.</summary>
    public bool IsSuspect { get; private set; }

    public int Count => _cache.Count;

    /// <summary>How many statements that may change the schema have been prepared.</summary>
    public int Definitions { get; private set; }

    /// <summary>Why the last attempt returned null, if it was that another connection holds a lock.</summary>
    public SqliteException? Busy { get; private set; }

    public bool IsAutocommit => (_direct != 0 ? Native.GetAutocommit(_direct) : raw.sqlite3_get_autocommit(_handle)) != 0;

    public long Changes => _direct != 0 ? Native.Changes(_direct) : raw.sqlite3_changes(_handle);

    public long LastRowId => _direct != 0 ? Native.LastInsertRowId(_direct) : raw.sqlite3_last_insert_rowid(_handle);

    /// <summary>Whether it is raw SQL that must not even be prepared without a look at what it does.</summary>
    public bool MustRunAsScript(Statement statement) =>
        statement.IsRaw && !_cache.ContainsKey(statement) && StatementHead.Of(statement.Text).Kind is not (StatementKind.Plain or StatementKind.None);

    public PreparedStatement? Prepare(Command command) => Prepare(command.Statement, command.ParameterCount);

    /// <summary>Returns a statement that must be released after use, or null if the database is busy.</summary>
    public PreparedStatement? Prepare(Statement statement, int parameterCount)
    {
        Busy = null;
        if (_cache.TryGetValue(statement, out var cached))
        {
            return cached;
        }

        if (Compile(statement, parameterCount) is not { } prepared)
        {
            return null;
        }

        if (!_isBorrowed && !prepared.HasMore && statement.Text.Length <= MostText / 2)
        {
            Keep(statement, prepared);
        }

        return prepared;
    }

    /// <summary>Prepares the first statement of the text without caching it, or returns null if the database is busy.</summary>
    public PreparedStatement? Compile(Statement statement, int parameterCount)
    {
        var text = new ScriptReader(statement.Text);
        if (Compile(statement, text, out var length) is not { } prepared)
        {
            return null;
        }

        text.Skip(length);
        prepared.HasMore = statement.IsRaw && text.HasMore;
        if (statement.IsRaw && (prepared.HasMore ? parameterCount > 0 : prepared.ParameterCount != parameterCount))
        {
            prepared.Dispose();
            throw SqliteErrors.MisusedParameters(prepared.HasMore);
        }

        return prepared;
    }

    /// <summary>Prepares the next statement of the text, which is <paramref name="length"/> bytes long; or returns null if the database is busy.</summary>
    public PreparedStatement? Compile(Statement statement, ScriptReader text, out int length)
    {
        if (text.CallsOurFunctions)
        {
            _functions ??= FunctionHost.On(_handle);
        }

        var code = raw.sqlite3_prepare_v2(_handle, text.Rest, out var handle, out var rest);
        length = text.Rest.Length - Math.Max(rest.Length, 1);
        if (code != raw.SQLITE_OK)
        {
            handle.Dispose();
        }

        var kind = text.Next.Kind;
        Definitions += kind == StatementKind.Other ? 1 : 0;
        return Check(code, statement) ? new(handle, _direct != 0) { ChangesRows = kind == StatementKind.Plain } : null;
    }

    /// <summary>Prepares a statement of our own, or returns null on any error.</summary>
    public PreparedStatement? TryCompile(string text)
    {
        if (raw.sqlite3_prepare_v2(_handle, text, out var handle) == raw.SQLITE_OK)
        {
            return new(handle, _direct != 0);
        }

        handle.Dispose();
        return null;
    }

    /// <summary>Runs a pragma and returns its first value, or null if it has none or fails.</summary>
    public string? Ask(string pragma)
    {
        using var statement = TryCompile(pragma);
        return statement?.Step() == raw.SQLITE_ROW && !statement.IsNull(0) ? statement.Column(0).ToText() : null;
    }

    /// <summary>True for success, and false for a lock that waiting can get past. Any other error is thrown.</summary>
    public bool Check(int code, Statement statement)
    {
        if (code == raw.SQLITE_OK)
        {
            Busy = null;
            return true;
        }

        var error = SqliteErrors.Read(_handle, code);
        IsSuspect |= SqliteErrors.CastsDoubtOnFile(error);
        Busy = SqliteErrors.CanWaitFor(error) ? error : throw SqliteErrors.Translate(error, statement, _functions?.Failure, _stop.Token);
        return false;
    }

    /// <summary>Runs a statement to its end, and returns the number of changed rows; or null, with nothing changed, if the database is busy.</summary>
    public long? Run(PreparedStatement statement, Command command, CancellationToken cancellationToken, bool delivers = true)
    {
        var countsChanges = statement.MayWrite;
        var before = countsChanges && command.Statement.IsRaw ? raw.sqlite3_total_changes(_handle) : -1;

        // Each value that is bound or read takes the connection's mutex, which costs far less for a thread that already has it.
        if (_mutex != 0)
        {
            Native.Enter(_mutex);
        }

        try
        {
            Bind(statement, command);
            return Fetch(statement, command, int.MaxValue, isStarted: false, cancellationToken, delivers) is null ? null

                // The count is that of the last insert, update or delete, which raw SQL need not be.
                : countsChanges && (before < 0 || before != raw.sqlite3_total_changes(_handle)) ? Changes : 0;
        }
        finally
        {
            if (_mutex != 0)
            {
                Native.Leave(_mutex);
            }

            statement.Reset();
        }
    }

    public void Bind(PreparedStatement statement, Command command)
    {
        _binder.Start(statement);
        command.Bind(_binder);
    }

    /// <summary>Delivers up to <paramref name="rows"/> rows. Returns whether there may be more, or null if the database is busy.</summary>
    public bool? Fetch(PreparedStatement statement, Command command, int rows, bool isStarted, CancellationToken cancellationToken, bool delivers = true)
    {
        _stop.Watch(_handle, statement, cancellationToken);
        _functions?.Begin(cancellationToken);
        try
        {
            _reader.Start(statement);

            // A caller that wants columns objects to a statement without any before it has written.
            var startsAtFirstRow = !isStarted && delivers && statement.HasColumns;
            if (!isStarted && delivers && !startsAtFirstRow)
            {
                command.Start(_reader);
            }

            for (var count = 0; count < rows; count++)
            {
                var code = statement.Step();
                if (code is not (raw.SQLITE_ROW or raw.SQLITE_DONE))
                {
                    Check(code, command.Statement);
                    return null;
                }

                if (count == 0 && startsAtFirstRow)
                {
                    command.Start(_reader);
                }

                if (code == raw.SQLITE_DONE)
                {
                    return false;
                }

                // SQLite asks the signal by its own work, which says nothing of how long the rows take to read.
                cancellationToken.ThrowIfCancellationRequested();
                if (delivers)
                {
                    command.Deliver(_reader);
                }
            }

            return true;
        }
        finally
        {
            Unwatch();
        }
    }

    public void Dispose()
    {
        foreach (var statement in _cache.Values)
        {
            statement.Dispose();
        }

        _cache.Clear();
        Scope.Dispose();
    }

    private void Keep(Statement statement, PreparedStatement prepared)
    {
        // Second chance: a statement that was used since it last came up goes to the back of the queue.
        while (_cache.Count >= Capacity || _textLength + statement.Text.Length > MostText)
        {
            var oldest = _byAge.Dequeue();
            if (_cache[oldest].TakeWasUsed())
            {
                _byAge.Enqueue(oldest);
            }
            else
            {
                _cache.Remove(oldest, out var evicted);
                evicted!.Dispose();
                _textLength -= oldest.Text.Length;
            }
        }

        prepared.IsCached = true;
        _textLength += statement.Text.Length;
        _cache.Add(statement, prepared);
        _byAge.Enqueue(statement);
    }

    private void Unwatch()
    {
        _stop.Unwatch();
        _functions?.End();
        _reader.Clear();
        if (_isBorrowed)
        {
            _stop.Uninstall(_handle);
        }
    }
}
