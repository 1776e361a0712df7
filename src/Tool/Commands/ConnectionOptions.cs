using System.CommandLine;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace OrmGen.Tool.Commands;

/// <summary>What to do when a SQLite file does not exist.</summary>
internal enum MissingFile
{
    Refuse,
    Create,
    TreatAsEmpty,
}

/// <summary>The options that name a database.</summary>
internal sealed class ConnectionOptions(Terminal terminal)
{
    public const string SqliteVariable = "ORMGEN_SQLITE";
    public const string PostgresVariable = "ORMGEN_POSTGRES";

    private readonly Option<string> _sqlite = new("--sqlite") { HelpName = "TEXT", Description = $"A SQLite connection string or file. Default: the variable {SqliteVariable}." };
    private readonly Option<string> _postgres = new("--postgres") { HelpName = "TEXT", Description = $"An Npgsql connection string. Default: the variable {PostgresVariable}." };

    public Option[] All => [_sqlite, _postgres];

    public bool IsOnCommandLine(ParseResult parsed) => (parsed.GetValue(_sqlite) ?? parsed.GetValue(_postgres)) is not null;

    public Connection Require(ParseResult parsed, MissingFile missing) => Find(parsed, missing)
        ?? throw new ToolException($"Name the database with --sqlite or --postgres, or in the variable {SqliteVariable} or {PostgresVariable}.", ExitCode.Usage);

    public Connection? Find(ParseResult parsed, MissingFile missing)
    {
        var (sqlite, postgres) = IsOnCommandLine(parsed) ? (parsed.GetValue(_sqlite), parsed.GetValue(_postgres)) : (terminal.Variable(SqliteVariable), terminal.Variable(PostgresVariable));
        try
        {
            return (sqlite, postgres) switch
            {
                (null, null) => null,
                (_, null) => Sqlite(sqlite, missing),
                (null, _) => Postgres(postgres),
                _ => throw new ToolException("Both a SQLite and a PostgreSQL database are named. Give one of --sqlite and --postgres.", ExitCode.Usage),
            };
        }
        catch (Exception error) when (error is ArgumentException or FormatException or OverflowException or KeyNotFoundException)
        {
            // The driver's message quotes the text.
            var example = sqlite is null ? "Host=localhost;Database=shop;Username=app" : "Data Source=shop.db";
            throw new ToolException($"The connection string is not valid, and is not shown in case it holds a password. Write it as \"{example}\".", ExitCode.Usage);
        }
    }

    private Connection Sqlite(string text, MissingFile missing)
    {
        var settings = text.Contains('=') || text.Contains("://") ? new SqliteConnectionStringBuilder(text) : new() { DataSource = text };
        terminal.KeepSecret(settings.Password);
        ArgumentException.ThrowIfNullOrEmpty(settings.DataSource);
        var name = settings.DataSource;
        if (name != ":memory:" && settings.Mode != SqliteOpenMode.Memory && !name.StartsWith("file:", StringComparison.Ordinal))
        {
            var path = terminal.FullPath(name);
            settings.DataSource = File.Exists(path) || missing == MissingFile.Create ? path
                : missing == MissingFile.TreatAsEmpty ? ":memory:"
                : throw new ToolException($"There is no SQLite database at {path}.");
        }

        return new($"SQLite database {name}", options => options.UseSqlite(settings.ConnectionString));
    }

    private Connection Postgres(string text)
    {
        var settings = new NpgsqlConnectionStringBuilder(text);
        terminal.KeepSecret(settings.Password);
        terminal.KeepSecret(settings.SslPassword);
        ArgumentException.ThrowIfNullOrEmpty(settings.Host);
        return new($"PostgreSQL database {settings.Database ?? settings.Username} on {settings.Host}", options => options.UsePostgres(text));
    }
}
