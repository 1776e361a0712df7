namespace OrmGen.Generator.Names;

/// <summary>Names generated files, and recognises them again: unlike the generator, an analyzer sees them.</summary>
internal static class GeneratedFiles
{
    public const string Aliases = "Aliases" + Suffix;
    public const string CheckAlias = "CheckAlias" + Suffix;
    public const string RawSql = "RawSql" + Suffix;

    private const string Suffix = ".OrmGen.g.cs";

    /// <summary>The compiler compares file names ignoring case, so a hash keeps <c>Url</c> and <c>URL</c> apart.</summary>
    public static string For(DeclarationSpec type, string role)
    {
        var hash = (role + type.DisplayName).Aggregate(2166136261, (sum, letter) => unchecked((sum ^ letter) * 16777619));
        return FormattableString.Invariant($"{type.DisplayName}.{hash:x8}{Suffix}");
    }

    public static bool Contains(SyntaxTree? tree) => tree is not null && tree.FilePath.EndsWith(Suffix, StringComparison.Ordinal);

    public static bool Declares(ISymbol symbol) => symbol.Locations is [var first, ..] && Contains(first.SourceTree);
}
