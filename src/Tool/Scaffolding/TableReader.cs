using System.Text;

namespace OrmGen.Tool.Scaffolding;

/// <summary>Reads the tables to scaffold, and gives each column a type.</summary>
internal sealed class TableReader(Database database, Action<string> warn, CancellationToken cancellationToken)
{
    private static readonly string[] Histories = [MigrationHistory.Table, "__EFMigrationsHistory", "__EFMigrationsLock", "SequelizeMeta"];

    private readonly SchemaConnection _connection = new(cancellationToken) { Database = database };

    private SchemaCatalog Catalog => database.Dialect.Schema.Catalog;

    private bool IsSqlite => database.Dialect.Schema.Migrations.Engine == DatabaseEngine.Sqlite;

    /// <summary>Whether a model may have this name, which must suit both engines.</summary>
    public static bool Fits(string name) => name.Length > 0 && Encoding.UTF8.GetByteCount(name) <= 63;

    public async Task<List<ModelDraft>> ReadAsync(string[] tables, string[] schemas)
    {
        var names = await ChooseAsync(tables, schemas);
        var models = await (IsSqlite ? ReadSqliteAsync(names) : ReadPostgresAsync(names));
        return models.OfType<ModelDraft>().ToList() is [_, ..] found ? found : throw new ToolException("The database has no tables to write models for.");
    }

    /// <summary>The time zone in which the database works out its defaults.</summary>
    public async Task<string> ReadZoneAsync() => IsSqlite ? "UTC" : (await _connection.ValueAsync("SELECT current_setting('TimeZone')"))!;

    public Task<IEnumerable<string>> DescribeOthersAsync(List<ModelDraft> models) => OtherObjects.DescribeAsync(_connection, IsSqlite, models);

    private async Task<List<ModelDraft?>> ReadSqliteAsync(List<TableName> names)
    {
        List<(TableDescription Table, string[][] Shapes)> found = [];
        foreach (var name in names)
        {
            try
            {
                if (await Catalog.DescribeAsync(_connection, name) is { } table)
                {
                    var shapes = await SqliteShapes.ReadAsync(_connection, table);
                    found.Add((table, table.IsView ? Array.ConvertAll(shapes, SqliteTypes.InView) : shapes));
                }
            }
            catch (DatabaseException error) when (error.GetType() == typeof(DatabaseException))
            {
                // A view can be broken, and a virtual table can need an extension.
                warn($"\"{name}\" was left out, because it cannot be read. {error.Message}");
            }
        }

        var isDjango = await Catalog.DescribeAsync(_connection, "django_migrations") is not null;
        var types = new SqliteTypes([.. found.SelectMany(entry => entry.Table.Columns.Zip(entry.Shapes))], isDjango);
        return found.ConvertAll(entry => Draft(entry.Table, entry.Table.Columns.Zip(entry.Shapes, types.Of)));
    }

    private async Task<List<ModelDraft?>> ReadPostgresAsync(List<TableName> names)
    {
        List<ModelDraft?> models = [];
        foreach (var table in (await Catalog.DescribeAllAsync(_connection, names)).OfType<TableDescription>())
        {
            var oddities = await PostgresOddities.ReadAsync(_connection, database.Dialect, table);
            foreach (var (column, _) in table.Columns.Zip(oddities).Where(pair => pair.Second == Oddity.Unreadable))
            {
                warn($"Column \"{column.Name}\" of \"{table.Name}\" became a string, because {PostgresTypes.Of(column, Oddity.None).Text} cannot hold all its values.");
            }

            models.Add(Draft(table, table.Columns.Zip(oddities, PostgresTypes.Of)));
        }

        return models;
    }

    private async Task<List<TableName>> ChooseAsync(string[] tables, string[] schemas)
    {
        if (IsSqlite && schemas.Length > 0)
        {
            throw new ToolException("SQLite has no schemas. Choose its tables with --table.", ExitCode.Usage);
        }

        // A table on the search path is listed without its schema.
        var visible = IsSqlite ? [] : (await _connection.QueryAsync(
            "SELECT relname::text, nspname::text FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace WHERE pg_table_is_visible(c.oid)")).ToDictionary(row => row[0]!, row => row[1]);
        string? SchemaOf(TableName name) => name.Schema ?? visible.GetValueOrDefault(name.Name);
        bool Matches(TableName name, string text) => Catalog.Names.Equals(text, name.ToString()) || text == $"{SchemaOf(name)}.{name.Name}";

        var all = (await Catalog.ListAsync(_connection)).Select(entry => entry.Name).Where(name => schemas.Length == 0 || schemas.Contains(SchemaOf(name))).ToList();
        var unknown = tables.Where(text => !all.Exists(name => Matches(name, text))).Concat(schemas.Where(schema => !all.Exists(name => SchemaOf(name) == schema))).FirstOrDefault();
        return unknown is null
            ? all.FindAll(name => tables.Length == 0 ? !Histories.Contains(name.Name) : tables.Any(text => Matches(name, text)))
            : throw new ToolException($"The database has no table, or no schema with tables, named \"{unknown}\".");
    }

    private ModelDraft? Draft(TableDescription table, IEnumerable<PropertyType> types)
    {
        List<PropertyDraft> properties = [];
        var names = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var (column, type) in table.Columns.Zip(types))
        {
            var subject = $"Column \"{column.Name}\" of \"{table.Name}\"";
            if (!Fits(column.Name) || !names.Add(column.Name))
            {
                var effect = column is { IsNullable: false, Default: null, IsIdentity: false, IsComputed: false } ? " It is required, so the model cannot create rows." : "";
                warn($"{subject} was left out, because its name is too long, or differs from another only in case.{effect}");
                continue;
            }

            properties.Add(new(column, type));
            if (IsSqlite && SqliteTypes.IsJudgedByValues(column, type))
            {
                warn($"{subject} became {type.Name}, judging by its values. Make it a string if it can hold other text.");
            }

            if (IsSqlite && !table.IsView && SqliteTypes.MayRound(column, type))
            {
                warn($"{subject} is declared {column.Type}, so SQLite keeps only {SqliteTypes.DigitsOfDouble} digits of a new value. Give it a [Precision] that fits, or make the column TEXT.");
            }

            if (!table.IsView && (column.IsComputed || (column.IsIdentity && !table.PrimaryKey.SequenceEqual([column.Name]))))
            {
                warn($"{subject} is filled by the database in a way that a model cannot declare.");
            }
        }

        if (properties.Count == 0 || !Fits(table.Name.Name))
        {
            warn($"\"{table.Name}\" was left out, because {(properties.Count == 0 ? "none of its columns can be mapped" : "its name is longer than 63 bytes")}.");
            return null;
        }

        return new(table, properties);
    }
}
