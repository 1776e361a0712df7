namespace OrmGen.Generator.Names;

/// <summary>The English plural of a name's last word. It names stored tables, so it never changes, not even to add a word.</summary>
internal static class Plurals
{
    private static readonly Dictionary<string, string> Irregular = new()
    {
        ["child"] = "children",
        ["criterion"] = "criteria",
        ["datum"] = "data",
        ["echo"] = "echoes",
        ["epoch"] = "epochs",
        ["foot"] = "feet",
        ["goose"] = "geese",
        ["half"] = "halves",
        ["hero"] = "heroes",
        ["knife"] = "knives",
        ["leaf"] = "leaves",
        ["lens"] = "lenses",
        ["life"] = "lives",
        ["man"] = "men",
        ["mouse"] = "mice",
        ["person"] = "people",
        ["potato"] = "potatoes",
        ["quiz"] = "quizzes",
        ["shelf"] = "shelves",
        ["tomato"] = "tomatoes",
        ["tooth"] = "teeth",
        ["wife"] = "wives",
        ["wolf"] = "wolves",
        ["woman"] = "women",
    };

    private static readonly HashSet<string> Uncountable =
    [
        "aircraft", "data", "deer", "equipment", "feedback", "fish", "hardware", "information",
        "media", "metadata", "money", "people", "sheep", "software", "staff",
    ];

    public static string Of(string name)
    {
        var start = name.Length - 1;
        while (start > 0 && !NamingRules.StartsWord(name, start) && name[start - 1] != '_')
        {
            start--;
        }

        if (start < 0 || !char.IsLower(name[name.Length - 1]))
        {
            return name + "s";
        }

        var word = name.Substring(start).ToLowerInvariant();
        if (Irregular.TryGetValue(word, out var irregular))
        {
            return name.Substring(0, start + 1) + irregular.Substring(1);
        }

        return Uncountable.Contains(word) ? name : word switch
        {
            [.., 's', 'i', 's'] => name.Substring(0, name.Length - 2) + "es",
            [.., 's' or 'u' or 'i' or 'a', 's'] or [.., 'x' or 'z'] or [.., 'c' or 's', 'h'] => name + "es",
            [.., 's'] => name,
            [.., not ('a' or 'e' or 'i' or 'o' or 'u'), 'y'] => name.Substring(0, name.Length - 1) + "ies",
            _ => name + "s",
        };
    }
}
