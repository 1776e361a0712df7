namespace OrmGen.Postgres;

/// <summary>How one of PostgreSQL's types goes to and from the text that a <c>string</c> holds.</summary>
/// <param name="Input">The type under any domains, with no length. A cast to it cuts nothing, and the assignment after it refuses what is too long.</param>
/// <param name="Compared">The type that values are compared as: <c>text</c> for text, enums and whatever has no order.</param>
internal sealed record TextForm(string Input, string Compared)
{
    public static readonly TextForm Text = new("text", "text");

    /// <summary>A cast of an inet to text adds a mask. One to name goes through the type's output.</summary>
    public string Shown => IsOfItems ? (Input == "inet[]" ? "name[]" : "text[]") : Input == "inet" ? "name" : "text";

    /// <summary>The input of these types drops what does not fit.</summary>
    public bool Cuts => Input.TrimEnd('[', ']') is "name" or "\"char\"";

    private bool IsOfItems { get; init; }

    /// <summary>The types that need no look at the catalogue; null for any other.</summary>
    public static TextForm? Known(string typeName, bool isArray)
    {
        var name = NativeTypes.WithoutModifiers(typeName).ToLowerInvariant();
        if (isArray)
        {
            return name.EndsWith("[]", StringComparison.Ordinal) ? Known(name[..^2], isArray: false)?.ForItems() : null;
        }

        return name switch
        {
            "text" or "varchar" or "character varying" => Text,
            "bit" => new("\"bit\"", "\"bit\""),
            "name" => new(name, name),
            "\"char\"" or "json" or "xml" or "point" or "line" or "lseg" or "box" or "path" or "polygon" or "circle" => new(name, "text"),
            "inet" or "cidr" or "macaddr" or "macaddr8" or "money" or "ltree" or "varbit" or "bit varying" or "tsvector" or "tsquery" or "oid" or "pg_lsn"
                or "timetz" or "time with time zone" or "tsrange" or "uuid" or "jsonb" or "numeric"
                or "int4multirange" or "int8multirange" or "nummultirange" or "datemultirange" or "tsmultirange" or "tstzmultirange" => new(name, name),
            _ => null,
        };
    }

    /// <summary>The same for an array of this type that is seen as an array of texts.</summary>
    public TextForm ForItems() => new($"{Input}[]", Compared == "name" ? "text[]" : $"{Compared}[]") { IsOfItems = true };

    /// <summary>Parses a text, which may be named more than once, on its way into a column.</summary>
    public string Parse(string text)
    {
        var asText = Input.EndsWith(']') ? "text[]" : "text";
        var refusal = $"CAST(concat('This is too long for the type {Input}: ', {text}) AS integer)::text::{Input}";
        return Cuts ? $"CASE WHEN {text}::{Input}::{asText} <> {text}::{asText} THEN {refusal} ELSE {text}::{Input} END" : $"{text}::{Input}";
    }
}
