using System.Globalization;
using OrmGen.Generator.Names;
using static System.FormattableString;
using static OrmGen.Tool.CSharp;
using Spelling = OrmGen.Generator.Names.Naming;

namespace OrmGen.Tool.Scaffolding;

/// <summary>Writes one model, with an attribute only where a convention does not already say it.</summary>
internal sealed class ModelWriter(ModelDraft model, Spelling spelling, string space)
{
    private const int LongestLine = 140;

    private static readonly string[] Now = ["NOW()", "CURRENT_TIMESTAMP", "CURRENT_DATE", "DATETIME('NOW')"];

    private TableName Table => model.Table.Name;

    public IEnumerable<string> Lines() =>
    [
        $"[{Attribute("Model", spelling == Spelling.AsWritten ? null : $"Naming = Naming.{spelling}", model.Table.IsView ? "IsView = true" : null)}]",
        .. Table.Schema is null && spelling.Apply(Plurals.Of(model.Name)) == Table.Name
            ? []
            : (string[])[$"[{Attribute("Table", Text(Table.Name), Table.Schema is null ? null : $"Schema = {Text(Table.Schema)}")}]"],
        .. model.Indexes.Where(index => index.Columns.Count > 1).Select(index => $"[{Index(index)}]"),
        $"public partial class {model.Name}",
        "{",
        .. model.Properties.SelectMany(Property),
        .. model.Associations.Take(1).Select(_ => ""),
        .. model.Associations.SelectMany(association => Member([Attribute(association.Kind, association.Arguments())], $"public {association.Type}? {association.Name} {{ get; set; }}")),
        "}",
    ];

    private static string Attribute(string name, params IEnumerable<string?> arguments) => Arguments(arguments) is { Length: > 0 } list ? $"{name}({list})" : name;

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
        var (initial, initializer) = column.IsIdentity || (key.Length == 1 && key[0] == property && type.IsInteger) ? (null, null) : Default(property);
        var isRequired = type.IsReference && !column.IsNullable && initializer is null;
        initializer ??= isRequired && type.IsArray ? "[]" : isRequired && generation is not null ? "null!" : null;
        var isInOrder = key.SequenceEqual(model.Properties.Where(key.Contains));
        var settings = Arguments(
            spelling.Apply(property.Name) == column.Name ? null : Text(column.Name),
            type.TypeName is null ? null : $"TypeName = {Text(type.TypeName)}",
            isInOrder || !key.Contains(property) ? null : Invariant($"Order = {Array.IndexOf(key, property)}"));
        return Member(
            [
                key.Contains(property) && !HasConventionalKey() ? "Key" : null,
                generation is null ? null : $"DatabaseGenerated(DatabaseGeneratedOption.{generation})",
                settings.Length == 0 ? null : $"Column({settings})",
                type.MaxLength == 0 ? null : Invariant($"StringLength({type.MaxLength})"),
                type.Precision is var (digits, scale) ? Invariant($"Precision({digits}, {scale})") : null,
                type.Format == StorageFormat.Default ? null : $"StoredAs(StorageFormat.{type.Format})",
                initial is null ? null : $"Default({initial})",
                .. model.Indexes.Where(index => index.Columns is [var name] && name == column.Name).Select(Index),
            ],
            $"public {(isRequired && initializer is null ? "required " : "")}{type.Text}{(column.IsNullable ? "?" : "")} {property.Name} {{ get; set; }}{(initializer is null ? "" : $" = {initializer};")}");
    }

    private bool HasConventionalKey()
    {
        PropertyDraft? Named(string name) => model.Properties.Find(property => property.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        return model.Key is [var only] && only == (Named("Id") ?? Named($"{model.Name}Id"));
    }

    /// <summary>The argument of <c>[Default]</c>, and an initializer to match it, since a property's value is always written.</summary>
    private (string? Argument, string? Initializer) Default(PropertyDraft property)
    {
        var (sql, text, type) = (property.Column.Default, property.Column.Constant, property.Type);
        var constant = text is null ? null : type.Text switch
        {
            "bool" when text is "0" or "1" or "true" or "false" => text is "1" or "true" ? "true" : "false",
            "string" when type.MaxLength == 0 || text.Length <= type.MaxLength => Text(text),
            "short" or "int" or "long" when long.TryParse(text, CultureInfo.InvariantCulture, out var whole) && (type.Name == "long" || whole == (int)whole) => Invariant($"{whole}"),
            "decimal" or "float" or "double" when decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) => Invariant($"{number}"),
            _ when !type.IsArray && type.Labels?.Contains(text) == true => $"{EnumName(type)}.{Escape(text)}",
            _ => null,
        };
        string? Unless(string hiddenBy, string expression) => model.Members.IsFree(hiddenBy) ? expression : $"System.{expression}";
        return (type.Text, constant) switch
        {
            _ when sql is null => (null, null),
            ("decimal", not null) => (Text(constant), $"{constant}m"),
            ("float" or "double", not null) => ($"{constant}{type.Name[0]}", $"{constant}{type.Name[0]}"),
            (_, not null) => (constant, constant is "0" or "false" && !property.Column.IsNullable ? null : constant),
            ("DateTime" or "DateTimeOffset", _) when Now.Contains(sql.ToUpperInvariant()) => ("DatabaseDefault.Now", Unless(type.Name, $"{type.Name}.UtcNow")),
            ("Guid", _) when sql is "gen_random_uuid()" or "uuid_generate_v4()" => ("DatabaseDefault.NewGuid", model.Key.Contains(property) ? null : Unless("Guid", "Guid.NewGuid()")),
            _ => ($"Sql = {Text(sql)}", null),
        };
    }

    /// <summary>A property of the same name hides the enum, unless it has exactly that type.</summary>
    private string EnumName(PropertyType type) =>
        model.Members.IsFree(type.Name) || model.Properties.Exists(other => other.Name == type.Name && other.Type.Text == type.Name && !other.Column.IsNullable) ? type.Name : $"global::{space}.{type.Name}";

    private string Index(IndexDescription index)
    {
        string Names(IEnumerable<string?> columns) => Arguments(model.Find(columns)!.Select(property => $"nameof({property.Name})"));
        var method = Enum.Parse<IndexMethod>(index.Method, ignoreCase: true);
        var descending = index.IsUnique ? [] : index.Descending;
        var isUsualName = index.Name == SchemaNames.Index(Table.Name, index.Columns!, index.IsUnique, method, descending, index.Where);
        return Attribute(
            index.IsUnique ? "Unique" : "Index",
            index.Columns.Count > 1 ? Names(index.Columns) : null,
            isUsualName || !TableReader.Fits(index.Name) ? null : $"Name = {Text(index.Name)}",
            descending.Count == 0 ? null : $"Descending = [{Names(descending)}]",
            index.Where is null ? null : $"Where = {Text(index.Where)}",
            method == IndexMethod.BTree ? null : $"Method = IndexMethod.{method}");
    }
}
