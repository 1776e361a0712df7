using System.Text.Json;
using OrmGen.Internal;
using OrmGen.Tool.Authoring;
using OrmGen.Tool.Commands;
using static OrmGen.Tool.Tests.RandomSchemas;

namespace OrmGen.Tool.Tests;

/// <summary>The migrations are written as C# and compiled. What they lead to is compared with a database that was created that way from the start.</summary>
public sealed class RandomMigrationTests : ToolTest
{
    private const int Pairs = 20;

    [Theory, On(Engine.Sqlite), On(Engine.Postgres)]
    public async Task A_populated_database_migrates_to_a_random_schema_and_back(Engine engine)
    {
        var cases = Enumerable.Range(engine == Engine.Sqlite ? 0 : Pairs, Pairs).ToDictionary(seed => $"Seed{seed}", seed => new RandomSchemas(seed));
        Project.Write("Models.cs", Blog);
        foreach (var (name, pair) in cases)
        {
            var text = new MigrationFile("App.Migrations", name, name, "BlogDb").ToText(Steps(pair.From, pair.To, pair.Renames), Steps(pair.To, pair.From, pair.Renames.Inverse));
            File.WriteAllText(Path.Combine(Project.Folder, $"{name}.cs"), text);
        }

        await Project.BuildAsync();
        var (store, reference) = (await CreateStoreAsync(engine), await CreateStoreAsync(engine));
        await using Database db = new Connection("", store.Configure).Open(), fresh = new Connection("", reference.Configure).Open();
        foreach (var migration in Projects.UserProject.Load(Project.Folder, Project.AssemblyPath, null).Migrations)
        {
            var (pair, migrator) = (cases[migration.Name], new Migrator(db, [migration]));
            var shared = pair.From.Select(table => pair.Renames.Of(table.Name).Name).Intersect(pair.To.Select(table => table.Name)).ToHashSet();
            bool IsShared(Draft table) => shared.Contains(pair.Renames.Of(table.Name).Name);
            await CreateAsync(db, pair.From);
            await CreateAsync(fresh, pair.To);
            var before = await StateAsync(db, store, pair.From, IsShared);

            await migrator.MigrateAsync(null, default);
            Assert.Equal($"{migration.Name}\n{await StateAsync(fresh, reference, pair.To, IsShared)}", $"{migration.Name}\n{await StateAsync(db, store, pair.To, IsShared)}");

            await migrator.UndoAsync(all: false, default);
            Assert.Equal($"{migration.Name}\n{before}", $"{migration.Name}\n{await StateAsync(db, store, pair.From, IsShared)}");
            Assert.Null(await db.Schema.DescribeTableAsync(pair.To.Find(table => !pair.From.Exists(other => other.Name == table.Name))?.Name ?? "none"));
            await DropAsync(db, pair.From);
            await DropAsync(fresh, pair.To);
        }
    }

    private static List<SchemaStep> Steps(List<Draft> from, List<Draft> to, Renames renames)
    {
        static TableSchema[] Stored(List<Draft> tables) => SchemaSnapshot.Parse(new SchemaSnapshot([.. tables.Select(table => table.Schema)], []).ToText()).Tables;
        return SchemaDiffer.Steps(Stored(from), Stored(to), renames).ConvertAll(step => step with { AllowsDataLoss = true });
    }

    /// <summary>Creates the tables the way that <c>SyncAsync</c> does, which shares no step with a migration.</summary>
    private static async Task CreateAsync(Database db, List<Draft> tables)
    {
        var dialect = db.Dialect.Schema;
        string Literal(ColumnSchema column, object? value) => value is null ? "NULL" : dialect.Value(StoredConstants.ToDefault(value, column.Storage, ""), column.Storage);
        string Insert(Draft table, int n) => $"INSERT INTO {SqlDialect.Quote(table.Name)} VALUES ({string.Join(", ", table.Columns.Select(entry => Literal(entry.Column, entry.Value(n))))})";
        var schemas = tables.ConvertAll(table => table.Schema);
        await db.ExecuteAsync(Sql.Unsafe(string.Join(";\n",
        [
            .. schemas.SelectMany(table => dialect.CreateTable(table).Concat(table.Indexes.SelectMany(index => dialect.CreateIndex(table, index, "")))),
            .. schemas.SelectMany(dialect.AddForeignKeys),
            .. tables.SelectMany(table => Enumerable.Range(1, 3).Select(n => Insert(table, n))),
        ])));
    }

    private static Task DropAsync(Database db, List<Draft> tables) =>
        db.Schema.ChangeAsync(schema => schema.Steps.Add(new DropTables([.. tables.Select(table => new TableName(table.Name))], IfExists: false) { AllowsDataLoss = true }));

    private static async Task<string> StateAsync(Database db, Store store, List<Draft> tables, Func<Draft, bool> hasRows)
    {
        List<object> lines = [];
        foreach (var table in tables)
        {
            var found = (await db.Schema.DescribeTableAsync(table.Name))!;
            lines.AddRange([found.Name, found.PrimaryKey, .. found.Columns.OrderBy(column => column.Name), .. found.Indexes, .. found.ForeignKeys.OrderBy(key => key.Name)]);
            var columns = string.Join(", ", table.Columns.Where(entry => entry.Survives).Select(entry => SqlDialect.Quote(entry.Column.Name)));
            var rows = hasRows(table) ? await store.RowsAsync($"SELECT {columns} FROM {SqlDialect.Quote(table.Name)} ORDER BY code") : [];
            lines.AddRange(rows.Select(row => Array.ConvertAll(row, value => value is decimal number ? Decimals.Trim(number) : value)));
        }

        // A description does not show the second index on decimals, or AUTOINCREMENT.
        lines.AddRange(store.Engine == Engine.Sqlite
            ? await store.RowsAsync("SELECT name, sql LIKE '%AUTOINCREMENT%' FROM sqlite_master WHERE sql IS NOT NULL AND name NOT IN ('ormgen_migrations', 'sqlite_sequence') ORDER BY name")
            : []);
        return string.Join('\n', lines.Select(line => JsonSerializer.Serialize(line)));
    }
}
