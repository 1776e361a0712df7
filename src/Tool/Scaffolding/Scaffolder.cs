using OrmGen.Generator.Names;
using Spelling = OrmGen.Generator.Names.Naming;

namespace OrmGen.Tool.Scaffolding;

/// <summary>Names the models and their members, and writes their files.</summary>
internal sealed class Scaffolder(string space, string databaseName, Action<string> warn)
{
    /// <summary>The enums that attributes name, which a class or a property of the same name would hide.</summary>
    private static readonly string[] AttributeEnums = ["Naming", "ReferentialAction", "Deferrable", "StorageFormat", "IndexMethod", "DatabaseDefault", "DatabaseGeneratedOption"];

    private static readonly string[] FrameworkNames = ["System", "OrmGen", "Task", "DateTime", "DateTimeOffset", "DateOnly", "TimeOnly", "TimeSpan", "Guid", "JsonNode", "Database", "Sql", "Condition", "Migration"];
    private static readonly string[] ObjectMembers = ["Equals", "GetHashCode", "GetType", "ToString", "MemberwiseClone", "ReferenceEquals", "Finalize", "OrmGenMapping"];

    private readonly NameScope _types = new();
    private readonly NameScope _plurals = new();

    public List<(string Name, string Text)> Write(List<ModelDraft> models)
    {
        _types.Reserve([databaseName, .. AttributeEnums, .. FrameworkNames, .. space.Split('.')[..1]]);
        _plurals.Reserve(databaseName);
        models.ForEach(Name);
        var enums = NameEnums(models);
        models.ForEach(ChooseIndexes);
        new AssociationFinder(models, warn).Find();

        // The spelling that explains most names spares most attributes.
        var spelling = Enum.GetValues<Spelling>().MaxBy(spelling => models.SelectMany(model => model.Properties).Count(property => spelling.Apply(property.Name) == property.Column.Name));
        return
        [
            .. models.Select(model => ($"{model.Name}.cs", SourceFile.Of(space, new ModelWriter(model, spelling, space).Lines()))),
            .. enums.Select(type => ($"{type.Name}.cs", SourceFile.Of(space, ["[ByName]", $"public enum {type.Name}", "{", .. type.Labels!.Select(label => $"    {CSharp.Escape(label)},"), "}"]))),
            ($"{databaseName}.cs", SourceFile.Of(space, ["[Database(", string.Join(",\n", models.Select(model => $"    typeof({model.Name})")) + ")]", $"public sealed partial class {databaseName};"])),
        ];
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
        .. models.SelectMany(model => model.Properties).Where(property => property.Type.Labels is not null).GroupBy(property => property.Type.Name).ToList().Select(users =>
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

    private void ChooseIndexes(ModelDraft model)
    {
        foreach (var index in model.Table.Indexes)
        {
            var types = model.Find(index.Columns)?.Select(property => property.Type).ToList();
            var canDeclare = types is not null && index.Columns.Distinct().Count() == types.Count && index.Method switch
            {
                "btree" => true,
                "gin" => types.TrueForAll(type => type.IsArray || type.Name == "JsonNode"),
                "gist" => types.TrueForAll(type => type.Name.StartsWith("Range<", StringComparison.Ordinal)),
                _ => false,
            };
            if (canDeclare && !model.Indexes.Exists(other => other.Name.Equals(index.Name, StringComparison.OrdinalIgnoreCase)))
            {
                model.Indexes.Add(index);
                if (index.Sql is not null || index.OtherOptions.Length > 0)
                {
                    warn($"Index \"{index.Name}\" of \"{model.Table.Name}\" has a collation, an exclusion or a rule for NULLs that a model cannot declare. Add that to the first migration as SQL.");
                }
            }
            else
            {
                warn($"Index \"{index.Name}\" of \"{model.Table.Name}\" was left out, because a model cannot declare it. It stays in the database.");
            }
        }

        if (model.Key.Length < model.Table.PrimaryKey.Count)
        {
            warn($"{model.Name} has no key, because a model cannot have the primary key of \"{model.Table.Name}\".");
        }
    }
}
