using System.Globalization;
using System.Text.RegularExpressions;

namespace OrmGen.Generator.Tests;

/// <summary>Checks diagnostics against source in which each expected span stands between <c>[|</c> and <c>|]</c>.</summary>
internal static partial class Markup
{
    /// <summary>Asserts that the rule fires at the marked spans, and that nothing else is reported, by the compiler either.</summary>
    public static void AssertReports(string id, string marked, string messagePart, bool publishAot = false)
    {
        var diagnostics = new TestProject(Span().Replace(marked, "$1")) { PublishAot = publishAot }.Build().Diagnostics;
        var expected = Span().Matches(marked).Select((match, index) => (id, match.Index - (4 * index), match.Groups[1].Length));
        var actual = diagnostics.Select(diagnostic => (diagnostic.Id, diagnostic.Location.SourceSpan.Start, diagnostic.Location.SourceSpan.Length));

        Assert.True(expected.SequenceEqual(actual), $"Expected {string.Join(", ", expected)}, but got {string.Join(", ", actual)}:\n{Build.Describe(diagnostics)}");
        Assert.Contains(messagePart, diagnostics[0].GetMessage(CultureInfo.InvariantCulture));
    }

    [GeneratedRegex(@"\[\|(.*?)\|\]")]
    private static partial Regex Span();
}
