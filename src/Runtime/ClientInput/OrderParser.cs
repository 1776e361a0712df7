namespace OrmGen.Internal;

/// <summary>Reads an order such as <c>-rank,title</c>.</summary>
internal static class OrderParser
{
    private const string Place = "order";

    public static List<(ColumnNode Column, bool Descending)> Parse(string? text, AllowedFields fields, FilterLimits limits)
    {
        if (text?.Length > limits.Size)
        {
            throw new FilterException(Place, $"Expected at most {limits.Size} characters.");
        }

        List<(ColumnNode Column, bool Descending)> terms = [];
        foreach (var term in AllowedFields.Clean(text).Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            var name = term is ['-' or '+', ..] ? term[1..] : term;
            var column = fields.Find(name, Place);
            terms.Add(terms.Exists(earlier => earlier.Column == column)
                ? throw new FilterException(Place, $"'{AllowedFields.Echo(name)}' is named twice. Expected each field at most once.")
                : (column, term[0] == '-'));
        }

        return terms;
    }
}
