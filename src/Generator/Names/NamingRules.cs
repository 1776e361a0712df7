using System.Text;

namespace OrmGen.Generator.Names;

/// <summary>Mirrors the runtime's enum of the same name.</summary>
internal enum Naming
{
    AsWritten,
    SnakeCase,
    CamelCase,
}

/// <summary>Turns C# names into stored names. Existing databases depend on every detail, so these rules never change.</summary>
internal static class NamingRules
{
    public static string Apply(this Naming naming, string name) => naming switch
    {
        Naming.SnakeCase => SnakeCase(name),
        Naming.CamelCase => CamelCase(name),
        _ => name,
    };

    public static string CamelCase(string name)
    {
        var end = 1;
        while (end < name.Length && char.IsUpper(name[end]) && !StartsWord(name, end))
        {
            end++;
        }

        return name.Length == 0 ? name : name.Substring(0, end).ToLowerInvariant() + name.Substring(end);
    }

    /// <summary>The key that <c>JsonNamingPolicy.CamelCase</c> gives, which differs from ours for names like <c>URLs</c>.</summary>
    public static string JsonKey(string name)
    {
        var letters = name.ToCharArray();
        for (var i = 0; i < letters.Length && char.IsUpper(letters[i]); i++)
        {
            if (i > 0 && i + 1 < letters.Length && !char.IsUpper(letters[i + 1]))
            {
                break;
            }

            letters[i] = char.ToLowerInvariant(letters[i]);
        }

        return new string(letters);
    }

    /// <summary>Whether a capital begins a new word: after a small letter or digit, or as the last of a run before small letters.</summary>
    public static bool StartsWord(string name, int index)
    {
        if (index == 0 || !char.IsUpper(name[index]) || name[index - 1] == '_')
        {
            return false;
        }

        var isPluralAcronym = index == name.Length - 2 && name[index + 1] == 's';
        return !char.IsUpper(name[index - 1]) || (index + 1 < name.Length && char.IsLower(name[index + 1]) && !isPluralAcronym);
    }

    private static string SnakeCase(string name)
    {
        var text = new StringBuilder(name.Length + 4);
        for (var i = 0; i < name.Length; i++)
        {
            if (StartsWord(name, i))
            {
                text.Append('_');
            }

            text.Append(char.ToLowerInvariant(name[i]));
        }

        return text.ToString();
    }
}
