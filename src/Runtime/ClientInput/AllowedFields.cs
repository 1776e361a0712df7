using System.Text.Json;

namespace OrmGen.Internal;

/// <summary>The columns that a user may name. Errors mention only these, so they say nothing about the others.</summary>
internal sealed class AllowedFields
{
    private const int LongestEcho = 40;

    private readonly (string Name, ColumnNode Column)[] _fields;

    public AllowedFields(IExpr[]? allowed)
    {
        _fields = [.. (allowed ?? throw Guard.NullExpression()).Select(Field).DistinctBy(field => (field.Column.Source, field.Column.Column))];
        if (_fields.GroupBy(field => field.Name).FirstOrDefault(group => group.Count() > 1) is { } twice)
        {
            throw new InvalidQueryException($"Two allowed columns are both named '{twice.Key}'. Allow only one of them.");
        }
    }

    /// <summary>Makes a user's text fit to stand in a message.</summary>
    public static string Echo(string text) =>
        string.Concat(text.Take(LongestEcho).Select(letter => char.IsControl(letter) || char.IsSurrogate(letter) ? '?' : letter)) + (text.Length > LongestEcho ? "..." : "");

    /// <summary>Strips what an editor or a careless client puts around text.</summary>
    public static string Clean(string? text) => (text ?? "").Trim().TrimStart('\uFEFF').Trim();

    public ColumnNode Find(string name, string path) => Match(name.Trim()) ?? throw Unknown(name, path);

    /// <summary>Finds a field that may follow the name of its model, as Sequelize's $col has it.</summary>
    public ColumnNode FindColumn(string name, string path)
    {
        var own = name.Split('.', 2) is [var model, var rest] && Match(rest) is { Source.Via: null } column && AreAlike(column.Source.Model.Name, model) ? column : null;
        return Match(name.Trim()) ?? own ?? throw Unknown(name, path);
    }

    /// <summary>The field of this name or else, if only one has it, of this name in any case and with any underscores.</summary>
    public ColumnNode? Match(string name) => Array.Find(_fields, field => field.Name == name).Column
        ?? Array.Find(_fields, field => field.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).Column
        ?? (Array.FindAll(_fields, field => AreAlike(field.Name, name)) is [var only] ? only.Column : null);

    /// <summary>Finds a field that may be followed by a dotted path into its JSON.</summary>
    public (ColumnNode Column, string[] Steps) FindWithSteps(string name, string path)
    {
        name = name.Trim();
        if (Match(name) is { } whole)
        {
            return (whole, []);
        }

        var parts = name.Split('.');
        foreach (var length in _fields.Select(field => field.Name.Count('.') + 1).Where(length => length < parts.Length).Distinct())
        {
            if (Match(string.Join('.', parts[..length])) is { Storage.Kind: ValueKind.Json } document)
            {
                return (document, parts[length..]);
            }
        }

        throw Unknown(name, path);
    }

    private static bool AreAlike(string name, string given) => name.Replace("_", "").Equals(given.Replace("_", ""), StringComparison.OrdinalIgnoreCase);

    private static (string Name, ColumnNode Column) Field(IExpr expression)
    {
        var column = Guard.NodeOf(expression) as ColumnNode
            ?? throw new InvalidQueryException($"Only a column can be allowed, not {expression.Node.Description}, because a user names it by its property.");
        var name = JsonNamingPolicy.CamelCase.ConvertName(column.Column.Property);
        for (var source = column.Source; source.Via is { } association; source = source.Parent!)
        {
            name = $"{JsonNamingPolicy.CamelCase.ConvertName(association.Property)}.{name}";
        }

        return (name, column);
    }

    private FilterException Unknown(string name, string path) =>
        new(path, $"'{Echo(name)}' is not a field that can be used here. {(_fields.Length == 0 ? "There are none" : $"Expected one of {string.Join(", ", _fields.Select(field => field.Name))}")}.");
}
