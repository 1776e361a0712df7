namespace OrmGen.Internal;

/// <summary>Where schema statements go: to a database, into a script, or both.</summary>
internal sealed class SchemaConnection(CancellationToken token)
{
    /// <summary>Set when the schema is only read, which can happen in the caller's transaction.</summary>
    public Database? Database { get; init; }

    /// <summary>Set when the schema is changed, which needs one connection throughout.</summary>
    public Session? Session { get; init; }

    /// <summary>Receives each statement that changes something.</summary>
    public List<string>? Script { get; init; }

    /// <summary>Is told when another connection is found to be changing the schema.</summary>
    public Action? Waiting { get; init; }

    public CancellationToken Token => token;

    public async Task ExecuteAsync(params IEnumerable<string> statements)
    {
        foreach (var text in statements)
        {
            await RunAsync(new(text) { Writes = true, HasNoTimeout = true }, token).ConfigureAwait(false);
        }
    }

    /// <summary>Runs the application's own SQL, which may hold several statements.</summary>
    public Task ExecuteRawAsync(string text) => RunAsync(new(text) { Writes = true, IsRaw = true, HasNoTimeout = true }, token);

    /// <summary>Puts back a setting of the connection, even after cancellation.</summary>
    public Task RestoreAsync(string text) => RunAsync(new(text), CancellationToken.None);

    /// <summary>Reads rows whose values are all text or NULL. On SQLite, numbers count as text.</summary>
    public async Task<List<string?[]>> QueryAsync(string text)
    {
        var command = new TextCommand(text);
        _ = Session is null ? await Database!.ExecuteAsync(command, token).ConfigureAwait(false) : await Session.ExecuteAsync(command, token).ConfigureAwait(false);
        return command.Rows;
    }

    public async Task<string?> ValueAsync(string text) => await QueryAsync(text).ConfigureAwait(false) is [[var value, ..], ..] ? value : null;

    private async Task RunAsync(Statement statement, CancellationToken cancellationToken)
    {
        Script?.Add(statement.Text);
        if (Session is not null)
        {
            await Session.ExecuteAsync(new(statement), cancellationToken).ConfigureAwait(false);
        }
    }

    private sealed class TextCommand(string text) : RowsCommand<string?[]>(new(text) { HasNoTimeout = true }, [])
    {
        private string[] _columns = [];

        public override void Start(RowReader row)
        {
            base.Start(row);
            _columns = row.ColumnNames();
        }

        protected override void Read(RowReader row) => Rows.Add(Array.ConvertAll(_columns, _ => row.TrySkipNull() ? null : row.ReadText()));

        protected override string Describe(int position) => $"column \"{_columns[position]}\"";
    }
}
