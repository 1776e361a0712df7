using System.Globalization;
using OrmGen.Generator.Migrations;
using OrmGen.Tool.Adopting;
using OrmGen.Tool.Projects;

namespace OrmGen.Tool.Authoring;

internal sealed record MigrationRequest(string Name, string[] RenamedTables, string[] RenamedColumns, bool AllowsDataLoss, bool IsEmpty, string? Folder);

/// <summary>Writes a project's next migration and keeps its snapshot.</summary>
internal sealed class MigrationAuthor(Terminal terminal, UserProject project)
{
    private const string Stamp = "yyyyMMddHHmmss";

    private string SnapshotName => project.Class.Name + SnapshotLine.Extension;

    public List<string> Check()
    {
        var (_, snapshot) = ReadSnapshot();
        List<string> problems = [.. Missing(snapshot), .. SchemaDiffer.Steps(snapshot.Tables, Models(snapshot), Renames.None).Select(step => $"No migration does this: {step.Description}.")];
        foreach (var migration in project.Migrations)
        {
            try
            {
                migration.Up().Checked();
            }
            catch (MigrationException refusal)
            {
                problems.Add(refusal.Message);
            }
        }

        return problems;
    }

    public void Add(MigrationRequest request)
    {
        var file = Plan(request.Name);
        var (path, snapshot) = ReadSnapshot();
        if (Missing(snapshot).FirstOrDefault() is { } missing)
        {
            throw new ToolException(missing);
        }

        var models = request.IsEmpty ? snapshot.Tables : Models(snapshot);
        var renames = Renames.Parse(request.RenamedTables, request.RenamedColumns, snapshot.Tables, models);
        var up = SchemaDiffer.Steps(snapshot.Tables, models, renames).ConvertAll(step => step with { AllowsDataLoss = request.AllowsDataLoss });
        var updated = snapshot with { Tables = models };
        if (up.Count == 0 && !request.IsEmpty)
        {
            // An index can pass from declared to implied with nothing to do for the database.
            if (path is not null && updated.ToText() != snapshot.ToText())
            {
                File.WriteAllText(path, updated.ToText());
            }

            terminal.Output.WriteLine("The models have no changes, so no migration was written. For one to fill in by hand, use --empty.");
            return;
        }

        if (!request.AllowsDataLoss)
        {
            RefusePossibleRenames(up);
        }

        // Undoing a migration is asking for what it added to go.
        var down = SchemaDiffer.Steps(models, snapshot.Tables, renames.Inverse).ConvertAll(step => step with { AllowsDataLoss = true });
        var adopted = AdoptedNames.Align(snapshot.Adopted, renames, up, down);
        Write(Folder(request, path), file.Name, file.ToText(up, down), path, updated with { Migrations = [.. snapshot.Migrations, file.Name], Adopted = adopted });
        WarnAbout(up);
    }

    /// <summary>Writes the first migration from a database that was opened with the project's models. It only reads that database.</summary>
    public async Task AdoptAsync(MigrationRequest request, Database database, CancellationToken cancellationToken)
    {
        if (project.Migrations.Length > 0 || ReadSnapshot() is not (var path, { Migrations: [] } snapshot))
        {
            throw new ToolException($"--adopt writes a first migration, and {project.Class.Name} has one already. To start again, delete its migrations and {SnapshotName}.", ExitCode.Usage);
        }

        var (file, models) = (Plan(request.Name), Models(snapshot));
        var adoption = await Adoption.ReadAsync(database, cancellationToken);
        var members = await AdoptingMigration.MembersAsync(adoption, models, terminal.Warn, cancellationToken);
        Write(Folder(request, path), file.Name, file.ToText(members), path, new(models, [file.Name]) { Adopted = adoption.Notes });
        terminal.Output.WriteLine($"The database was not changed. On it, and on each copy of it, record that it has this migration already: dotnet ormgen baseline {file.Class}");
    }

    /// <summary>The snapshot's notes. A deployed assembly has its migrations and no snapshot.</summary>
    public AdoptedObject[] Adopted() => project.Migrations.Length > 0 && SnapshotPaths().Count == 1 ? ReadSnapshot().Snapshot.Adopted : [];

    private static void RefusePossibleRenames(List<SchemaStep> steps)
    {
        var tables = from drop in steps.OfType<DropTables>()
                     from create in steps.OfType<CreateTable>()
                     select $"--rename-table {drop.Tables[0]}={create.Table.FullName}";
        var columns = from drop in steps.OfType<DropColumn>()
                      from add in steps.OfType<AddColumn>()
                      where add.Table == drop.Table
                      select $"--rename-column {drop.Table}.{drop.Column}={add.Column.Name}";
        if (tables.Concat(columns).ToList() is [_, ..] options)
        {
            throw new ToolException(string.Join(Environment.NewLine,
            [
                "Nothing was written, because something is gone and something is new, which may be a rename. Declare each rename that applies:",
                .. options.Select(option => $"  {option}"),
                "If the rest really is to be dropped with its data, add --allow-data-loss.",
            ]));
        }
    }

    /// <summary>Passing through the snapshot's text gives constants the form that those from a snapshot have. It does not hold enum names, which fills need.</summary>
    private TableSchema[] Models(SchemaSnapshot snapshot)
    {
        var tables = ProjectSchema.Of(project.Models, snapshot.Tables);
        var stored = SchemaSnapshot.Parse(new SchemaSnapshot(tables, []).ToText()).Tables.ToDictionary(table => table.FullName);
        return Array.ConvertAll(tables, table => table with
        {
            Columns = Array.ConvertAll(table.Columns, column => column with { Default = stored[table.FullName].Columns.First(other => other.Name == column.Name).Default }),
        });
    }

    private IEnumerable<string> Missing(SchemaSnapshot snapshot) => snapshot.Migrations.Except(project.Migrations.Select(migration => migration.Name)).Select(name =>
        $"{SnapshotName} includes the changes of migration {name}, which the built project lacks. Build it again; or, if that migration was deleted, restore the snapshot from before it.");

    private string Folder(MigrationRequest request, string? snapshotPath) => request.Folder is { } chosen
        ? terminal.FullPath(chosen)
        : Path.GetDirectoryName(snapshotPath) ?? Path.Combine(project.Folder, "Migrations", project.HasSeveralDatabases ? project.Class.Name : "");

    private List<string> SnapshotPaths() => [.. Directory.EnumerateFiles(project.Folder, SnapshotName, new EnumerationOptions { RecurseSubdirectories = true })
        .Where(path => Path.GetRelativePath(project.Folder, path).Split(Path.DirectorySeparatorChar)[0] is not ("bin" or "obj"))];

    private (string? Path, SchemaSnapshot Snapshot) ReadSnapshot()
    {
        var found = SnapshotPaths();
        try
        {
            return found switch
            {
                [var path] => (path, SchemaSnapshot.Parse(File.ReadAllText(path))),
                [] when project.Migrations.Length == 0 => (null, SchemaSnapshot.Empty),
                [] => throw new ToolException(
                    $"{project.Class.Name} has migrations, but {project.Folder} has no {SnapshotName}. Restore that file, or rename it if the class was renamed. If there never was one, "
                    + $"create it with the line \"{SnapshotLine.Header}{SnapshotLine.Version}\", and delete from the next migration the steps that the earlier ones cover."),
                _ => throw new ToolException($"There are several snapshots of {project.Class.Name}: {string.Join(", ", found.Select(terminal.ShortPath))}. Keep one."),
            };
        }
        catch (FormatException error)
        {
            throw new ToolException($"{terminal.ShortPath(found[0])} cannot be read. {error.Message}.");
        }
    }

    private MigrationFile Plan(string given)
    {
        var (label, database) = (CSharp.Pascal(given, ""), project.Class);
        var own = database.Namespace is null ? "" : $"{database.Namespace}.";
        var space = $"{own}{(project.HasSeveralDatabases ? database.Name : "")}Migrations";
        var reference = database.FullName![own.Length..].Replace('+', '.');
        if (!CSharp.IsIdentifier(label) || MigrationFile.UsedNames.Concat(AdoptingMigration.MethodNames).Contains(label) || label is "Up" or "Down" or "System" || label == reference.Split('.')[0]
            || Array.Exists(project.Types, type => type.FullName == $"{space}.{label}") || Array.Exists(project.Migrations, migration => migration.Name.EndsWith($"_{label}", StringComparison.OrdinalIgnoreCase)))
        {
            throw new ToolException($"A migration cannot be named \"{given}\": the name is taken, or does not start with a letter. Say what it does, as in AddPosts.", ExitCode.Usage);
        }

        // It must sort last, even if this clock is behind the one that made the one before.
        var time = project.Migrations
            .Select(migration => DateTime.TryParseExact(migration.Name.Split('_')[0], Stamp, CultureInfo.InvariantCulture, DateTimeStyles.None, out var earlier) ? earlier.AddSeconds(1) : default)
            .Append(DateTime.UtcNow).Max();
        var name = $"{time.ToString(Stamp, CultureInfo.InvariantCulture)}_{label}";
        if (Array.Find(project.Migrations, migration => string.CompareOrdinal(migration.Name, name) > 0) is { } later)
        {
            terminal.Warn($"{name} sorts before {later.Name}, and so would run before it. Change the name in its [Migration] and in {SnapshotName}.");
        }

        return new(string.Join('.', space.Split('.').Select(CSharp.Escape)), label, name, reference)
        {
            NeedsInnerUsing = Array.Exists(project.Types, type => MigrationFile.UsedNames.Contains(type.Name)),
        };
    }

    private void Write(string folder, string name, string source, string? snapshotPath, SchemaSnapshot snapshot)
    {
        if (Path.GetRelativePath(project.Folder, folder).Split(Path.DirectorySeparatorChar)[0] is ".." or "bin" or "obj")
        {
            throw new ToolException($"The migration would not be part of the project in {folder}. Choose a folder inside {project.Folder}.", ExitCode.Usage);
        }

        Directory.CreateDirectory(folder);
        var (path, attributes) = (Path.Combine(folder, $"{name}.cs"), Path.Combine(folder, ".gitattributes"));
        File.WriteAllText(path, source);
        File.WriteAllText(snapshotPath ?? Path.Combine(folder, SnapshotName), snapshot.ToText());
        if (snapshotPath is null && !File.Exists(attributes))
        {
            File.WriteAllText(attributes, $"# Each line of a snapshot stands alone, so a merge keeps the lines of both branches.\n*{SnapshotLine.Extension} merge=union\n");
        }

        terminal.Output.WriteLine($"Wrote {terminal.ShortPath(path)}");
    }

    private void WarnAbout(List<SchemaStep> steps)
    {
        foreach (var step in steps)
        {
            var advice = step switch
            {
                ChangeColumn { IsPossible: false } => "has no built-in conversion, and is refused until it is given SQL in convert",
                ChangeColumn { Convert: null, From.Storage.Kind: ValueKind.Text, To.Storage.IsInteger: true } =>
                    "can lose data, and reads the text as digits. If it holds the names of an enum, give it a CASE in convert, in Up and in Down",
                { LosesData: true, AllowsDataLoss: false } => "can lose data, and is refused until its allowDataLoss is true",
                { LosesData: true } => "can lose data",
                AddColumn { NeedsEmptyTable: true } => "fails if the table has rows, unless it is given a fill",
                _ => null,
            };
            if (advice is not null)
            {
                terminal.Warn($"The step to {step.Description} {advice}.");
            }
            else if (step is Remark remark)
            {
                terminal.Warn(string.Join(' ', remark.Sentences));
            }
        }
    }
}
