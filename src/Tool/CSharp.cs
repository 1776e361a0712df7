using System.Globalization;
using System.Text;

namespace OrmGen.Tool;

/// <summary>Spells names and values as C#.</summary>
internal static class CSharp
{
    private static readonly HashSet<string> Keywords =
    [
        .. ("abstract as base bool break byte case catch char checked class const continue decimal default delegate do double else enum event explicit extern false finally fixed float for "
            + "foreach goto if implicit in int interface internal is lock long namespace new null object operator out override params private protected public readonly ref return sbyte "
            + "sealed short sizeof stackalloc static string struct switch this throw true try typeof uint ulong unchecked unsafe ushort using virtual void volatile while").Split(' '),
    ];

    public static bool IsIdentifier(string name) => name.Length > 0 && !char.IsDigit(name[0]) && name.All(letter => char.IsLetterOrDigit(letter) || letter == '_');

    public static string Escape(string name) => Keywords.Contains(name) ? $"@{name}" : name;

    /// <summary><c>order_items</c>, <c>ORDER ITEMS</c> and <c>orderItems</c> all give <c>OrderItems</c>.</summary>
    public static string Pascal(string name, string fallback)
    {
        var words = string.Concat(name.Select(letter => char.IsLetterOrDigit(letter) ? letter : ' ')).Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var joined = string.Concat(words.Select(word => char.ToUpperInvariant(word[0]) + (word.Any(char.IsLower) ? word[1..] : word[1..].ToLowerInvariant())));
        return IsIdentifier(joined) ? joined : fallback + joined;
    }

    public static string Text(string value)
    {
        var text = new StringBuilder("\"");
        foreach (var letter in value)
        {
            text.Append(letter switch
            {
                '"' or '\\' => $"\\{letter}",
                '\n' => "\\n",
                _ when char.IsControl(letter) || letter is '\u2028' or '\u2029' => string.Create(CultureInfo.InvariantCulture, $"\\u{(int)letter:x4}"),
                _ => letter.ToString(),
            });
        }

        return text.Append('"').ToString();
    }

    public static string Texts(IEnumerable<string> values) => $"[{string.Join(", ", values.Select(Text))}]";

    public static string Attribute(string name, params IEnumerable<string?> arguments) => Arguments(arguments) is { Length: > 0 } list ? $"{name}({list})" : name;

    /// <summary>An argument list, without the arguments that are null.</summary>
    public static string Arguments(params IEnumerable<string?> arguments) => string.Join(", ", arguments.OfType<string>());
}
