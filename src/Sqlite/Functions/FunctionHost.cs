using System.Runtime.CompilerServices;
using System.Text;
using SQLitePCL;

namespace OrmGen.Sqlite;

/// <summary>
/// Gives a connection the functions that make SQLite answer as PostgreSQL does. Only queries name them, never a schema,
/// and none replaces a built-in. Each is NULL when an argument is.
/// </summary>
internal sealed class FunctionHost
{
    public const string Prefix = "ormgen_";

    private const int Flags = raw.SQLITE_UTF8 | raw.SQLITE_DETERMINISTIC;

    // The driver's pool can hand the application the same native connection many times.
    private static readonly ConditionalWeakTable<sqlite3, FunctionHost> Hosts = [];

    private readonly Call _call = new();
    private readonly List<Action> _forgetters = [];

    /// <summary>Set only while functions are added. SQLitePCLRaw roots them, so a connection that they referred to would never be collected.</summary>
    private readonly sqlite3? _handle;

    private FunctionHost(sqlite3 handle)
    {
        _handle = handle;
        TextFunctions.AddTo(this);
        NumberFunctions.AddTo(this);
        CastFunctions.AddTo(this);
        SpellingFunctions.AddTo(this);
        Aggregates.AddTo(this);
        ArrayFunctions.AddTo(this);
        RangeFunctions.AddTo(this);
        JsonFunctions.AddTo(this);
        _handle = null;
    }

    /// <summary>What a function threw in the running statement, if that is what stopped it.</summary>
    public Exception? Failure { get; private set; }

    public static FunctionHost On(sqlite3 handle) => Hosts.GetValue(handle, static handle => new(handle));

    public void Begin(CancellationToken cancellationToken) => (_call.Token, Failure) = (cancellationToken, null);

    public void End()
    {
        (_call.Token, Failure) = (default, null);
        _forgetters.ForEach(static forget => forget());
    }

    /// <summary>Keeps what is made of an argument while the statement runs.</summary>
    public LatestArgument<T> Latest<T>(int index, Func<Call, int, T> read)
    {
        var latest = new LatestArgument<T>(index, read);
        _forgetters.Add(latest.Forget);
        return latest;
    }

    public void Add(string name, int arity, Action<Call> function) =>
        raw.sqlite3_create_function(_handle, Prefix + name, arity, Flags, null, (context, _, arguments) => Invoke(context, arguments, function));

    /// <summary>Adds an aggregate, which skips NULLs and is NULL when there is nothing else.</summary>
    public void Add<TState>(string name, int arity, Action<TState, Call> step, Action<TState, Call> finish)
        where TState : class, new() => raw.sqlite3_create_function(
            _handle,
            Prefix + name,
            arity,
            Flags,
            null,
            (context, _, arguments) => Invoke(context, arguments, call => step((TState)(context.state ??= new TState()), call)),
            (context, _) => Invoke(context, [], call =>
            {
                if (context.state is TState state)
                {
                    finish(state, call);
                }
            }));

    private void Invoke(sqlite3_context context, sqlite3_value[] arguments, Action<Call> function)
    {
        if (Array.Exists(arguments, static argument => raw.sqlite3_value_type(argument) == raw.SQLITE_NULL))
        {
            return;
        }

        try
        {
            // SQLite counts a call as one instruction, however long it takes.
            _call.Token.ThrowIfCancellationRequested();
            _call.Start(context, arguments);
            function(_call);
        }
        catch (Exception error)
        {
            // An exception must not unwind through native code.
            Failure ??= error;
            raw.sqlite3_result_error(context, error.Message);
        }
    }
}

/// <summary>The arguments of one call of a function, and the writer of its result, which is NULL if nothing is written.</summary>
internal sealed class Call : CellWriter
{
    private sqlite3_context _context = null!;
    private sqlite3_value[] _arguments = [];

    public CancellationToken Token { get; set; }

    public Cell this[int index] => _arguments[index] is var value && raw.sqlite3_value_type(value) is var type && type == raw.SQLITE_INTEGER ? new(raw.sqlite3_value_int64(value))
        : type == raw.SQLITE_FLOAT ? new(raw.sqlite3_value_double(value))
        : type == raw.SQLITE_BLOB ? new(CellType.Blob, raw.sqlite3_value_blob(value))
        : new(CellType.Text, Encoding.UTF8.GetBytes(raw.sqlite3_value_text(value).utf8_to_string()));

    public void Start(sqlite3_context context, sqlite3_value[] arguments) => (_context, _arguments) = (context, arguments);

    /// <summary>An argument as it is stored, without a copy.</summary>
    public ReadOnlySpan<byte> Bytes(int index) => raw.sqlite3_value_blob(_arguments[index]);

    /// <summary>An argument that the dialect wrote with <see cref="StorageCodes.Of"/>.</summary>
    public Storage Storage(int index) => StorageCodes.Read(this[index].Integer);

    /// <summary>Converts an argument that may have come from a column, whose name the error will then get.</summary>
    public T Stored<T>(int index, ValueKind kind, Func<Cell, T> convert)
    {
        try
        {
            return convert(this[index]);
        }
        catch (Exception error) when (error is InvalidCastException or FormatException)
        {
            throw new MalformedValueException(kind, error.Message);
        }
    }

    public override void Write(Cell cell)
    {
        switch (cell.Type)
        {
            case CellType.Null: raw.sqlite3_result_null(_context); break;
            case CellType.Integer: raw.sqlite3_result_int64(_context, cell.Integer); break;
            case CellType.Real: raw.sqlite3_result_double(_context, cell.Real); break;
            case CellType.Blob when cell.Bytes.IsEmpty: raw.sqlite3_result_zeroblob(_context, 0); break;
            case CellType.Blob: raw.sqlite3_result_blob(_context, cell.Bytes); break;
            case CellType.Text when cell.Bytes.IsEmpty: raw.sqlite3_result_text(_context, ""); break;
            default: raw.sqlite3_result_text(_context, cell.Bytes); break;
        }
    }
}

/// <summary>A function met a stored value that is not of its column's kind.</summary>
internal sealed class MalformedValueException(ValueKind kind, string reason) : Exception(reason)
{
    public ValueKind Kind => kind;
}

/// <summary>Passes a type from the dialect to a function, as an integer in the SQL.</summary>
internal static class StorageCodes
{
    private const int HasPrecision = 1 << 20, HasOffset = 1 << 21;

    public static string Of(Storage storage)
    {
        var flags = (storage.Precision > 0 ? HasPrecision : 0) | (storage is { HasOffset: true, Format: StorageFormat.DateTimeMixed } ? HasOffset : 0);
        return FormattableString.Invariant($"{(int)storage.Kind | (int)storage.Format << 5 | storage.Scale << 10 | flags | (int)storage.Address << 22}");
    }

    /// <summary>Of the precision, only whether there is one comes through.</summary>
    public static Storage Read(long code) => new((ValueKind)(code & 31))
    {
        Format = (StorageFormat)(code >> 5 & 31),
        Scale = (int)(code >> 10 & 1023),
        Precision = (code & HasPrecision) == 0 ? 0 : 1000,
        HasOffset = (code & HasOffset) != 0,
        Address = (AddressKind)(code >> 22),
    };
}
