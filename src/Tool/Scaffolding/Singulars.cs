using OrmGen.Generator.Names;

namespace OrmGen.Tool.Scaffolding;

/// <summary>Finds the singular of a table's name, by trying which word the generator's rule turns into it.</summary>
internal static class Singulars
{
    /// <summary>Endings of words that are not plurals, or have no other singular.</summary>
    private static readonly string[] Kept = ["ss", "status", "campus", "bonus", "virus", "bus", "sis", "alias", "canvas", "atlas", "lens", "news", "series", "species", "data"];

    /// <summary>The first that fits wins, so the particular come before the general.</summary>
    private static readonly (string Plural, string Singular)[] Endings =
    [
        ("eople", "erson"), ("ren", ""), ("men", "man"), ("Men", "Man"), ("eria", "erion"), ("eet", "oot"), ("eeth", "ooth"), ("eese", "oose"), ("ice", "ouse"),
        ("ovies", "ovie"), ("ookies", "ookie"), ("aches", "ache"), ("yses", "ysis"), ("zzes", "z"), ("nives", "nife"), ("ives", "ive"), ("ives", "ife"), ("lves", "lf"), ("aves", "af"), ("ies", "y"), ("oes", "o"),
        ("sses", "ss"), ("tuses", "tus"), ("puses", "pus"), ("nuses", "nus"), ("ruses", "rus"), ("iases", "ias"), ("xes", "x"), ("ches", "ch"), ("shes", "sh"), ("s", ""),
    ];

    public static string Of(string name) => Array.Exists(Kept, ending => name.EndsWith(ending, StringComparison.OrdinalIgnoreCase))
        ? name
        : Endings.Where(ending => name.Length > ending.Plural.Length && name.EndsWith(ending.Plural, StringComparison.Ordinal))
            .Select(ending => name[..^ending.Plural.Length] + ending.Singular)
            .FirstOrDefault(singular => Plurals.Of(singular) == name) ?? name;
}
