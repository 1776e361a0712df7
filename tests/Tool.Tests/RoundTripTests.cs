namespace OrmGen.Tool.Tests;

/// <summary>
/// Takes over a database that OrmGen did not make, and finds it undamaged at each step. ORMGEN_ROUND_TRIP names a SQL script to use
/// in place of the fixture, in which case the steps that know the fixture are left out.
/// </summary>
public sealed class RoundTripTests : ToolTest
{
    private const string SaveEveryRow = """
        foreach (var property in db.GetType().GetProperties().Where(property => property.PropertyType.Name.StartsWith("Table`")))
        {
            dynamic table = property.GetValue(db)!;
            foreach (var row in await table.FindAllAsync())
            {
                try
                {
                    await table.UpdateAsync(row);
                    seen.Add(property.Name);
                }
                catch (InvalidQueryException error) when (error.Message.Contains("no key"))
                {
                }
            }
        }
        """;

    private static readonly string? OwnScript = Environment.GetEnvironmentVariable("ORMGEN_ROUND_TRIP");

    [Theory, On(Engine.Sqlite), On(Engine.Postgres)]
    public async Task A_database_is_scaffolded_saved_adopted_and_migrated_without_damage(Engine engine)
    {
        var (original, rebuilt) = (await CreateStoreAsync(engine, wholeDatabase: true), await CreateStoreAsync(engine, wholeDatabase: true));
        await original.ExecuteAsync(OwnScript is null ? Workspace.Fixture($"Harbour.{engine.ToString().ToLowerInvariant()}.sql") : await File.ReadAllTextAsync(OwnScript));
        var (schema, data) = (await Dumps.SchemaAsync(original), await Dumps.DataAsync(original));

        var scaffolded = await Project.RunBareAsync(["scaffold", .. Workspace.Naming(original), "--output", "Models", "--namespace", "App", "--name", "HarbourDb"]);
        Assert.DoesNotContain("Column", scaffolded.Expect(0).Errors.Split('\n').Where(line => line.Contains("left out")).Select(line => line.Split(' ')[1]));
        await Project.BuildAsync();
        (await Project.RunAsync(["compare", "--values", .. Workspace.Naming(original)])).Expect(0);

        Assert.NotEmpty(await Project.ExecuteAsync(original, "HarbourDb", SaveEveryRow));
        Assert.Equal(data, await Dumps.DataAsync(original));

        await Project.AddAsync(["Initial", "--adopt", .. Workspace.Naming(original)]);
        (await Project.RunAsync(["migrate", .. Workspace.Naming(rebuilt)])).Expect(0);
        Assert.Equal(schema, await Dumps.SchemaAsync(rebuilt));
        (await Project.RunAsync("check")).Expect(0);

        if (OwnScript is null)
        {
            await ChangeAsync(original, rebuilt, schema);
        }
    }

    /// <summary>Renames a column that indexes use, and changes the type of one that a check uses.</summary>
    private async Task ChangeAsync(Store original, Store rebuilt, string schema)
    {
        (await Project.RunAsync(["baseline", "Initial", .. Workspace.Naming(original)])).Expect(0);
        Project.Edit("Ship.cs", "OwnerEmail", "Contact");
        Project.Edit("Ship.cs", "owner_email", "contact");
        Project.Edit("Berth.cs", original.Engine == Engine.Sqlite ? "public int Number" : "public short Number", "public long Number");
        await Project.AddAsync("Change", "--rename-column", "ships.owner_email=contact");

        foreach (var store in (Store[])[original, rebuilt])
        {
            (await Project.RunAsync(["migrate", .. Workspace.Naming(store)])).Expect(0);
            (await Project.RunAsync(["compare", .. Workspace.Naming(store)])).Expect(0);
            var expected = schema.Replace("owner_email", "contact").Replace("number smallint", "number bigint");
            Assert.Equal(Words(expected), Words(WithoutNewNames(await Dumps.SchemaAsync(store))));
        }
    }

    /// <summary>Two constraints that had no name of their own show one after the rename: on PostgreSQL 18, and on SQLite.</summary>
    private static string WithoutNewNames(string schema) =>
        schema.Replace("CONSTRAINT ships_owner_email_not_null", "").Replace("CONSTRAINT \"ships_contact_key\"", "");

    /// <summary>SQLite quotes the names that it rewrites, and a table that is rebuilt has other blanks and another kind of comment.</summary>
    private static string Words(string schema) => string.Concat(schema.ToUpperInvariant().Where(letter => !" \n\",-/*".Contains(letter)));
}
