using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;
using OrmGen.Infrastructure;

namespace OrmGen.Tool.Projects;

/// <summary>The models and migrations of one database class, read from its assembly without starting the application.</summary>
internal sealed class UserProject
{
    private readonly Database _database;

    private UserProject(string folder, Type[] types, Type chosen)
    {
        (Folder, Types, Class) = (folder, types, chosen);

        // The generated lists use no state, and the constructor may need the application's services.
        _database = (Database)RuntimeHelpers.GetUninitializedObject(chosen);
    }

    public string Folder { get; }

    public Type[] Types { get; }

    public Type Class { get; }

    public bool HasSeveralDatabases => Types.Count(IsDatabase) > 1;

    public ModelMapping[] Models => _database.DeclaredModels;

    public NamedMigration[] Migrations => field ??= _database.Migrations;

    public static UserProject Load(string folder, string path, string? name)
    {
        var assembly = Open(path);
        var own = typeof(Database).Assembly.GetName();

        // The project's generated code runs against the tool's copy of the runtime.
        if (Array.Find(assembly.GetReferencedAssemblies(), reference => reference.Name == own.Name)?.Version is { } version && version != own.Version)
        {
            throw new ToolException(
                $"The project uses OrmGen {version.ToString(3)}, and this tool is {own.Version!.ToString(3)}. Make them the same: dotnet tool update OrmGen.Tool --version {version.ToString(3)} --allow-downgrade");
        }

        var types = TypesOf(assembly);
        var all = Array.FindAll(types, IsDatabase);
        var names = string.Join(", ", all.Select(type => type.FullName));
        return Array.FindAll(all, type => name is null || name == type.Name || name == type.FullName) switch
        {
            [var only] when all.Count(type => type.Name == only.Name) == 1 => new(folder, types, only),
            [var only] => throw new ToolException($"Two [Database] classes are named {only.Name}, and a snapshot is found by that name. Rename one."),
            _ when all.Length == 0 => throw new ToolException($"{Path.GetFileName(path)} has no [Database] class. Name the project that has it with --project."),
            _ => throw new ToolException($"Choose one of {names} with --class.", ExitCode.Usage),
        };
    }

    private static bool IsDatabase(Type type) => !type.IsAbstract && type.IsSubclassOf(typeof(Database)) && type.IsDefined(typeof(DatabaseAttribute), inherit: false);

    private static Assembly Open(string path)
    {
        try
        {
            using var file = File.Exists(path) ? File.OpenRead(path) : throw new ToolException($"There is no assembly at {path}. Build the project first.");
            return new ProjectContext(path).LoadFromStream(file);
        }
        catch (BadImageFormatException)
        {
            throw new ToolException($"{path} is not a .NET assembly for this machine. Name the project's .dll file.");
        }
    }

    /// <summary>Types that need something which the tool cannot load are of no interest, unless they are the database.</summary>
    private static Type[] TypesOf(Assembly assembly)
    {
        try
        {
            return assembly.GetTypes();
        }
        catch (ReflectionTypeLoadException error)
        {
            return [.. error.Types.OfType<Type>()];
        }
    }

    /// <summary>Shares the runtime with the tool, and finds the rest beside the assembly or in ASP.NET Core's shared framework.</summary>
    private sealed class ProjectContext : AssemblyLoadContext
    {
        private readonly string _folder;

        public ProjectContext(string path)
        {
            _folder = Path.GetDirectoryName(path)!;
            Resolving += (_, name) => FrameworkFolders().Select(folder => LoadFrom(folder, name)).FirstOrDefault(found => found is not null);
        }

        protected override Assembly? Load(AssemblyName assemblyName) =>
            assemblyName.Name is "OrmGen" or "OrmGen.Sqlite" or "OrmGen.Postgres" || File.Exists(Path.Combine(CoreFolder, $"{assemblyName.Name}.dll")) ? null : LoadFrom(_folder, assemblyName);

        private static string CoreFolder => Path.GetDirectoryName(typeof(object).Assembly.Location)!;

        private static IEnumerable<string> FrameworkFolders() => Path.Combine(CoreFolder, "..", "..", "Microsoft.AspNetCore.App") is var root && Directory.Exists(root)
            ? Directory.GetDirectories(root, $"{Environment.Version.Major}.*").OrderDescending(StringComparer.Ordinal)
            : [];

        private Assembly? LoadFrom(string folder, AssemblyName name) => Path.Combine(folder, $"{name.Name}.dll") is var file && File.Exists(file) ? LoadFromAssemblyPath(file) : null;
    }
}
