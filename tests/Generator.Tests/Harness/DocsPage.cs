using System.Text.RegularExpressions;

namespace OrmGen.Generator.Tests;

/// <summary>A C# example on a docs page, and the heading that it stands under.</summary>
internal sealed record DocsExample(string Heading, bool IsWrong, string Code);

/// <summary>Reads the docs pages that the project file embeds.</summary>
internal static partial class DocsPage
{
    public static string Text(string page)
    {
        using var reader = new StreamReader(typeof(DocsPage).Assembly.GetManifestResourceStream(page)!);
        return reader.ReadToEnd();
    }

    public static List<DocsExample> Examples(string page)
    {
        var examples = new List<DocsExample>();
        var heading = "";
        foreach (Match match in HeadingOrExample().Matches(Text(page)))
        {
            if (match.Groups["heading"].Success)
            {
                heading = match.Groups["heading"].Value;
            }
            else
            {
                examples.Add(new(heading, match.Groups["wrong"].Success, match.Groups["code"].Value));
            }
        }

        return examples;
    }

    [GeneratedRegex(@"^#+ (?<heading>[^\n]*)|^```csharp(?<wrong> wrong)?\n(?<code>.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex HeadingOrExample();
}
