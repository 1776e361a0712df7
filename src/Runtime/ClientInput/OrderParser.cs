using System.Text.Json;

namespace OrmGen.Internal;

/// <summary>One field of a user's order.</summary>
internal sealed record OrderTerm(ColumnNode Column, bool? Descending, Nulls Nulls = Nulls.Default);

/// <summary>Reads an order such as <c>-rank,title</c>, <c>rank desc, title</c> or Sequelize's <c>[["rank","DESC"],"title"]</c>.</summary>
internal static class OrderParser
{
    private const string Place = "order";
    private const string Forms = "a field with at most one direction, such as title, -title, title desc or title desc nulls last";
    private const StringSplitOptions Tidily = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;

    public static List<OrderTerm> Parse(string? text, AllowedFields fields, FilterLimits limits)
    {
        if (text?.Length > limits.Size)
        {
            throw new FilterException(Place, $"Expected at most {limits.Size} characters.");
        }

        List<OrderTerm> terms = [];
        text = AllowedFields.Clean(text);
        foreach (var given in text.StartsWith('[') ? TermsOfList(text, fields) : text.Split(',', Tidily))
        {
            // A list that JavaScript has turned into text has the direction after a comma.
            if (terms is [.., { Descending: null } last] && fields.Match(given) is null && Direction(given.Split(' ', Tidily)) is var (descending, nulls))
            {
                terms[^1] = new(last.Column, descending, nulls);
                continue;
            }

            var term = Term(given, fields);
            terms.Add(terms.Exists(earlier => earlier.Column == term.Column)
                ? throw new FilterException(Place, $"'{AllowedFields.Echo(given)}' names a field twice. Expected each field at most once.")
                : term);
        }

        return terms;
    }

    private static OrderTerm Term(string text, AllowedFields fields)
    {
        bool? signed = text is ['-' or '+', ..] ? text[0] == '-' : null;
        var words = (signed is null ? text : text[1..]).Split([' ', '\t', '\r', '\n', ':', '+'], Tidily);
        if (words is [var only] && fields.Match(only) is null && only.LastIndexOf('.') is > 0 and var dot && Direction([only[(dot + 1)..]]) is not null)
        {
            words = [only[..dot], only[(dot + 1)..]];
        }

        var column = fields.Find(words.FirstOrDefault(""), Place);
        if (words.Length == 1)
        {
            return new(column, signed);
        }

        return Direction(words[1..]) is var (descending, nulls) && (signed is null || descending is null)
            ? new(column, signed ?? descending, nulls)
            : throw new FilterException(Place, $"'{AllowedFields.Echo(text)}' is not an order. Expected {Forms}.");
    }

    /// <summary>Null if the words are not a direction, a place for nulls, or both.</summary>
    private static (bool? Descending, Nulls Nulls)? Direction(string[] words)
    {
        var upper = Array.ConvertAll(words, word => word.ToUpperInvariant());
        bool? descending = upper switch { ["DESC" or "DESCENDING", ..] => true, ["ASC" or "ASCENDING", ..] => false, _ => null };
        return upper[(descending is null ? 0 : 1)..] switch
        {
            [] when descending is not null => (descending, Nulls.Default),
            ["NULLS", "FIRST"] => (descending, Nulls.First),
            ["NULLS", "LAST"] => (descending, Nulls.Last),
            _ => null,
        };
    }

    private static string[] TermsOfList(string text, AllowedFields fields)
    {
        try
        {
            var items = new Input(JsonElement.Parse(text, new() { MaxDepth = 2 }), null, Place).Items(int.MaxValue);
            return [.. items.Select(item => item.Kind == JsonValueKind.Array ? TermOfList(item, fields) : item.Text("").Trim())];
        }
        catch (Exception error) when (error is JsonException or ArgumentException or FilterException)
        {
            throw new FilterException(Place, "Expected a list such as [[\"rank\",\"DESC\"],\"title\"].");
        }
    }

    /// <summary>The names of any associations, that of the field, and perhaps a direction.</summary>
    private static string TermOfList(Input list, AllowedFields fields)
    {
        var parts = list.Items(int.MaxValue).ConvertAll(part => part.Text("").Trim());
        var whole = string.Join('.', parts);
        return parts.Count < 2 || fields.Match(whole) is not null ? whole : $"{string.Join('.', parts[..^1])} {parts[^1]}";
    }
}
