using OrmGen.Generator.Names;
using Spelling = OrmGen.Generator.Names.Naming;

namespace OrmGen.Tool.Scaffolding;

/// <summary>Names the models and their members, and writes their files.</summary>
internal sealed class Scaffolder(string space, string databaseName, string zone, Action<string> warn)
{
    /// <summary>The enums that attributes name, which a class or a property of the same name would hide.</summary>
    private static readonly string[] AttributeEnums = ["Naming", "ReferentialAction", "Deferrable", "StorageFormat", "IndexMethod", "DatabaseDefault", "DatabaseGeneratedOption"];

    private static readonly string[] FrameworkNames =
    [
        "System", "OrmGen", "Task", "DateTime", "DateTimeOffset", "DateOnly", "TimeOnly", "TimeSpan", "TimeZoneInfo", "Guid", "IPAddress", "IPNetwork", "JsonNode",
        "Database", "Sql", "Condition", "Migration",
    ];

    private static readonly string[] ObjectMembers = ["Equals", "GetHashCode", "GetType", "ToString", "MemberwiseClone", "ReferenceEquals", "Finalize", "OrmGenMapping"];

    private readonly NameScope _types = new();
    private readonly NameScope _plurals = new();

    public List<(string Name, string Text)> Write(List<ModelDraft> models)
    {
        _types.Reserve([databaseName, .. AttributeEnums, .. FrameworkNames, .. space.Split('.')[..1]]);
        _plurals.Reserve(databaseName);
        models.ForEach(Name);
        var enums = NameEnums(models);
        foreach (var model in models)
        {
            Roles.Mark(model, zone);
            new IndexWriter(model).Choose(warn);
            ReportConstraints(model);
        }

        new AssociationFinder(models, warn).Find();

        // The spelling that explains most names spares most attributes.
        var spelling = Enum.GetValues<Spelling>().MaxBy(spelling => models.SelectMany(model => model.Properties).Count(property => spelling.Apply(property.Name) == property.Column.Name));
        return
        [
            .. models.Select(model => File(model.Name, new ModelWriter(model, spelling, new(model, space, zone)).Lines())),
            .. enums.Select(type => File(type.Name, EnumWriter.Lines(type))),
            File(databaseName, ["[Database(", string.Join(",\n", models.Select(model => $"    typeof({model.Name})")) + ")]", $"public sealed partial class {databaseName};"]),
        ];
    }

    private (string Name, string Text) File(string type, IEnumerable<string> lines) => (SourceFile.NameFor(type), SourceFile.Of(space, lines));

    private void ReportConstraints(ModelDraft model)
    {
        var table = model.Table;
        var constraints = table.Checks.Select(check => (Name: check.NameIn(table.Name.Name), check.OtherOptions)).Concat(table.ForeignKeys.Select(key => (key.Name, key.OtherOptions)));
        foreach (var (name, options) in constraints.Where(constraint => constraint.OtherOptions is not []))
        {
            warn($"Constraint \"{name}\" of \"{table.Name}\" also has {string.Join(", ", options)}, which a model cannot declare. It stays in the database.");
        }

        if (model.Key.Length < table.PrimaryKey.Count)
        {
            warn($"{model.Name} has no key, because a model cannot have the primary key of \"{table.Name}\".");
        }
    }

    /// <summary>Whether the name clashes with no attribute, and with nothing that the generator writes for another model.</summary>
    private bool CanName(string name) => _types.IsFree(name) && _types.IsFree($"{name}Columns") && _types.IsFree($"Optional{name}") && _plurals.IsFree(Plurals.Of(name))
        && !(name.EndsWith("Attribute", StringComparison.Ordinal) && SourceFile.IsAttribute(name[..^"Attribute".Length]));

    private void Name(ModelDraft model)
    {
        var table = model.Table.Name;
        var singular = Singulars.Of(CSharp.Pascal(table.Name, "Table"));
        string[] choices = [singular, table.Schema is null ? singular : CSharp.Pascal(table.Schema, "Schema") + singular, $"{singular}Row"];
        var name = model.Name = choices.Concat(Enumerable.Range(2, int.MaxValue - 2).Select(number => $"{singular}{number}")).First(CanName);
        _types.Reserve(name, $"{name}Columns", $"Optional{name}", $"Optional{name}Columns", $"{name}Extensions");
        _plurals.Reserve(Plurals.Of(name));

        // In a table with no key, a property with one of the usual names would become one.
        model.Members.Reserve([name, $"{name}Columns", $"Optional{name}Columns", .. AttributeEnums, .. ObjectMembers, .. model.Key.Length == 0 ? (string[])["Id", $"{name}Id"] : []]);
        foreach (var property in model.Properties)
        {
            var plain = CSharp.Pascal(property.Column.Name, "Column");
            property.Name = model.Members.Take(plain, $"{plain}Value");
        }
    }

    private List<PropertyType> NameEnums(List<ModelDraft> models) =>
    [
        .. models.SelectMany(model => model.Properties).Where(property => property.Type.Members is not null).GroupBy(property => property.Type.Name).ToList().Select(users =>
        {
            var plain = CSharp.Pascal(users.Key.Split('.')[^1], "Enum");
            var name = _types.Take(plain, $"{plain}Kind");
            foreach (var property in users)
            {
                property.Type = property.Type with { Name = name };
            }

            return users.First().Type;
        }),
    ];
}
