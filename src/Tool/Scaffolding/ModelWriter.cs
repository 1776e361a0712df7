using OrmGen.Generator.Names;
using static System.FormattableString;
using static OrmGen.Tool.CSharp;
using Spelling = OrmGen.Generator.Names.Naming;

namespace OrmGen.Tool.Scaffolding;

/// <summary>Writes one model, with an attribute only where a convention does not already say it.</summary>
internal sealed class ModelWriter(ModelDraft model, Spelling spelling, Defaults defaults)
{
    private const int LongestLine = 140;

    private readonly IndexWriter _indexes = new(model);

    private TableName Table => model.Table.Name;

    public IEnumerable<string> Lines() =>
    [
        $"[{Attribute("Model", spelling == Spelling.AsWritten ? null : $"Naming = Naming.{spelling}", model.Table.IsView ? "IsView = true" : null)}]",
        .. Table.Schema is null && spelling.Apply(Plurals.Of(model.Name)) == Table.Name
            ? []
            : (string[])[$"[{Attribute("Table", Text(Table.Name), Table.Schema is null ? null : $"Schema = {Text(Table.Schema)}")}]"],
        .. _indexes.OnClass().Concat(Checks()).Select(attribute => $"[{attribute}]"),
        $"public partial class {model.Name}",
        "{",
        .. model.Properties.SelectMany(Property),
        .. model.Associations.Take(1).Select(_ => ""),
        .. model.Associations.SelectMany(association => Member([Attribute(association.Kind, association.Arguments())], $"public {association.Type}? {association.Name} {{ get; set; }}")),
        "}",
    ];

    private static string[] Member(IEnumerable<string?> attributes, string declaration) => Arguments(attributes) switch
    {
        "" => [$"    {declaration}"],
        var list when list.Length + declaration.Length < LongestLine => [$"    [{list}] {declaration}"],
        var list => [$"    [{list}]", $"    {declaration}"],
    };

    private string[] Property(PropertyDraft property)
    {
        var (column, type) = (property.Column, property.Type);
        var key = model.Key;
        var generation = column.IsComputed ? "Computed"
            : key is [var only] && only == property && type.IsInteger ? (column.IsIdentity || column.Default is not null || model.Referring.Contains(property) ? null : "None")
            : column.IsIdentity ? "Identity"
            : null;
        var initial = column.IsIdentity || (key.Length == 1 && key[0] == property && type.IsInteger) ? new(null) : defaults.Of(property);

        // OrmGen fills its own columns, and keeps a time that an initializer gave.
        initial = property.Role is null ? initial : new(initial.Argument, property.Role == "Version" ? initial.Initializer : null);
        var needsValue = type.IsReference && !column.IsNullable;
        var initializer = initial.Initializer
            ?? (needsValue && type.IsArray && !initial.IsRequired ? "[]" : needsValue && generation is not null ? "null!" : null);
        var isRequired = (needsValue || initial.IsRequired) && initializer is null;
        var isInOrder = key.SequenceEqual(model.Properties.Where(key.Contains));
        var settings = Arguments(
            spelling.Apply(property.Name) == column.Name ? null : Text(column.Name),
            type.TypeName is null ? null : $"TypeName = {Text(type.TypeName)}",
            isInOrder || !key.Contains(property) ? null : Invariant($"Order = {Array.IndexOf(key, property)}"));
        return Member(
            [
                key.Contains(property) && !HasConventionalKey() ? "Key" : null,
                property.Role,
                generation is null ? null : $"DatabaseGenerated(DatabaseGeneratedOption.{generation})",
                settings.Length == 0 ? null : $"Column({settings})",
                type.MaxLength == 0 ? null : Invariant($"StringLength({type.MaxLength})"),
                type.Precision is var (digits, scale) ? Invariant($"Precision({digits}, {scale})") : null,
                type.Format == StorageFormat.Default ? null : $"StoredAs(StorageFormat.{type.Format})",
                initial.Argument is null ? null : $"Default({initial.Argument})",
                .. _indexes.On(property),
            ],
            $"public {(isRequired ? "required " : "")}{type.Text}{(column.IsNullable ? "?" : "")} {property.Name} {{ get; set; }}{(initializer is null ? "" : $" = {initializer};")}");
    }

    private bool HasConventionalKey()
    {
        PropertyDraft? Named(string name) => model.Properties.Find(property => property.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        return model.Key is [var only] && only == (Named("Id") ?? Named($"{model.Name}Id"));
    }

    private IEnumerable<string> Checks() =>
        model.Table.Checks.Where(check => check.IsEnforced).DistinctBy(check => check.NameIn(Table.Name)).Select(check => Attribute("Check", Text(check.NameIn(Table.Name)), Text(check.Condition)));
}
