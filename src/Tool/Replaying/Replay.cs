using OrmGen.Infrastructure;
using OrmGen.Tool.Commands;

namespace OrmGen.Tool.Replaying;

/// <summary>
/// Runs the migrations on an empty SQLite database and compares the outcome with the models, which finds the branches that
/// clash. Right migrations may hold what SQLite cannot run, so a table that such a step touches is no longer judged there.
/// </summary>
internal sealed class Replay
{
    private static readonly string[] Duplicates = ["already has", "already exists", "duplicate column"];
    private static readonly string[] Absences = ["has no column", "no such column", "There is no table", "no such table", "no such index", "no such foreign key"];

    private readonly Database _database;
    private readonly TableSchema[] _models;
    private readonly ColumnLedger _columns = new();

    /// <summary>The SQL about tables, indexes and views that was not run.</summary>
    private readonly List<SqlOutline> _skipped = [];

    /// <summary>The tables that a migration was seen to make, and those of them that may have missed a step.</summary>
    private readonly HashSet<TableName> _made = [], _doubtful = [];

    /// <summary>The tables that SQLite has in a form of its own, whose defaults, checks and indexes say nothing about PostgreSQL's.</summary>
    private readonly HashSet<TableName> _standIns = [];

    private Replay(Database database, TableSchema[] models) => (_database, _models) = (database, models);

    public List<string> Problems { get; } = [];

    /// <summary>What could not be replayed or compared.</summary>
    public List<string> Notes { get; } = [];

    public static async Task<Replay> RunAsync(NamedMigration[] migrations, ModelMapping[] models, CancellationToken cancellationToken)
    {
        await using var database = Connection.Blank(DatabaseEngine.Sqlite).Open(models);
        var replay = new Replay(database, ModelSchemas.Of(models));
        foreach (var migration in migrations.TakeWhile(_ => replay.Problems.Count == 0))
        {
            await replay.ApplyAsync(migration.Up(), cancellationToken);
        }

        if (replay.Problems.Count == 0)
        {
            await replay.CompareAsync(cancellationToken);
        }

        return replay;
    }

    private static TableName[] TablesOf(SchemaStep step) => step switch
    {
        CreateTable create => [create.Table.FullName],
        DropTables drop => drop.Tables,
        RenameTable rename => [rename.Table, rename.NewName],
        TableStep other => [other.Table],
        _ => [],
    };

    /// <summary>The tables that must be there for the step to work.</summary>
    private static IEnumerable<TableName> Needs(SchemaStep step) => step switch
    {
        CreateTable create => create.Table.ForeignKeys.Select(key => key.Target).Except([create.Table.FullName]),
        AddForeignKey add => [add.Table, add.Key.Target],
        RenameTable rename => [rename.Table],
        _ => TablesOf(step),
    };

    /// <summary>Whether it holds SQL, which may be meant for PostgreSQL, or concerns an index that SQLite may have skipped.</summary>
    private static bool MayBeForPostgres(SchemaStep step) => step switch
    {
        CreateTable create => Array.Exists(create.Table.Columns, column => column.Default?.Sql is not null),
        AddColumn add => add.Column.Default?.Sql is not null,
        ChangeColumn change => (change.Convert ?? change.To.Default?.Sql) is not null,
        AddIndex add => (add.Index.Where ?? add.Index.Sql) is not null,
        _ => step is RawSql or AddCheck or DropIndex or RenameIndex,
    };

    private static bool IsExtraDefault(SchemaDifference difference, TableSchema table) =>
        Array.Exists(table.Columns, column => column.Name == difference.Name && column.Default is null) && difference.ToString().Contains("has the default", StringComparison.Ordinal);

    private async Task ApplyAsync(SchemaChange change, CancellationToken cancellationToken)
    {
        // Most migrations run whole. The others go step by step, to find those steps that cannot.
        var isDone = await TryAsync(change, change.Steps, cancellationToken) is null;
        List<string> missed = [];
        foreach (var step in change.Steps)
        {
            var failure = isDone ? null : await TryAsync(change, [step], cancellationToken);
            if ((_columns.Follow(step, change.Subject) ?? (failure is not null && IsFault(step, failure) ? $"SQLite says: {failure}" : null)) is { } problem)
            {
                Problems.Add($"{change.Subject} cannot {step.Description} after the migrations before it. {problem}");
                return;
            }

            if (failure is not null || step is RawSql { Engine: DatabaseEngine.Postgres })
            {
                missed.Add(step.Description);
                _doubtful.UnionWith(TablesOf(step));
                _skipped.AddRange(step is RawSql raw ? SqlOutline.Of(raw.Text).Where(statement => statement.ShapesTables) : []);
            }
            else
            {
                await FollowAsync(step, cancellationToken);
            }
        }

        if (missed.Count > 0)
        {
            Notes.Add($"Not replayed on SQLite: the step of {change.Migration} to {missed[0]}{(missed.Count > 1 ? $", and {missed.Count - 1} more" : "")}.");
        }
    }

    private async Task FollowAsync(SchemaStep step, CancellationToken cancellationToken)
    {
        if (step is RenameTable rename && !IsKnown(rename.Table))
        {
            _doubtful.Add(rename.NewName);
        }

        if (step is CreateTable { OnlyOn: DatabaseEngine.Sqlite } || (step is RenameTable moved && _standIns.Contains(moved.Table)))
        {
            _standIns.Add(TablesOf(step)[^1]);
        }

        _made.UnionWith(step is RawSql ? await _database.Schema.ListTablesAsync(cancellationToken) : step is CreateTable or RenameTable ? TablesOf(step) : []);
    }

    /// <summary>The reason why the steps fail; null if they ran.</summary>
    private async Task<string?> TryAsync(SchemaChange change, IReadOnlyList<SchemaStep> steps, CancellationToken cancellationToken)
    {
        try
        {
            await new Migrator(_database, []).ChangeAsync(change with { Migration = null, Steps = steps }, cancellationToken);
            return null;
        }
        catch (MigrationException error)
        {
            return (error.InnerException ?? error).Message;
        }
    }

    /// <summary>Whether PostgreSQL would refuse the step too.</summary>
    private bool IsFault(SchemaStep step, string failure) => step is RawSql raw
        ? failure.Contains("duplicate column", StringComparison.Ordinal) && _made.Where(table => SqlOutline.Of(raw.Text).Exists(statement => statement.Names(table.Name))).All(IsKnown)
        : Needs(step).All(IsKnown) && ((Array.Exists(Duplicates, failure.Contains) && TablesOf(step).All(IsUntouched)) || (Array.Exists(Absences, failure.Contains) && !MayBeForPostgres(step)));

    private bool IsKnown(TableName table) => (_made.Contains(table) || _made.Contains(table.ToString())) && IsUntouched(table);

    // DROP INDEX and ALTER INDEX do not say which table they change.
    private bool IsUntouched(TableName table) => !_doubtful.Contains(table) && !_skipped.Exists(statement => statement.Names(table.Name) || statement.ChangesUnplacedIndex);

    private bool IsJudged(SchemaDifference difference, TableSchema table) =>
        !_standIns.Contains(table.FullName) || (Array.Exists(table.Columns, column => column.Name == difference.Name) && !difference.ToString().Contains(" default", StringComparison.Ordinal));

    private async Task CompareAsync(CancellationToken cancellationToken)
    {
        var known = _models.Where(table => IsKnown(table.FullName)).ToDictionary(table => table.FullName);
        Problems.AddRange(_models.SelectMany(_columns.Differences));
        foreach (var difference in await _database.Schema.CompareAsync(cancellationToken))
        {
            // A migration may make more than the models declare, such as an index, a default, or a column that a later release drops.
            if (known.TryGetValue(difference.Table, out var table) && difference.Kind != SchemaDifferenceKind.Extra && !IsExtraDefault(difference, table) && IsJudged(difference, table))
            {
                Problems.Add($"After all migrations, on SQLite: {difference}");
            }
        }

        if (_models.Where(table => !known.ContainsKey(table.FullName)).Select(table => $"\"{table.FullName}\"").ToList() is [_, ..] unknown)
        {
            Notes.Add($"Not compared with the models, since the replay does not make all of them: {string.Join(", ", unknown)}. Migrate a test database and run: dotnet ormgen compare");
        }
    }
}
