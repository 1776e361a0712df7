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

    /// <summary>Asserts that the rule fires at the marked spans only. Unless the code compiles, the compiler must report each line too.</summary>
    public static IReadOnlyList<Diagnostic> AssertSpans(string id, string marked, Func<string, TestProject> project, bool compiles = true)
    {
        var source = Span().Replace(marked, "$1");
        var all = project(source).Build().WithSuggestions;
        var found = all.Where(diagnostic => diagnostic.Id == id).ToList();
        var others = all.Except(found).Where(diagnostic => diagnostic.Severity > DiagnosticSeverity.Info && (compiles || !diagnostic.Id.StartsWith("CS", StringComparison.Ordinal))).ToList();
        var remarked = found.Select(diagnostic => diagnostic.Location.SourceSpan).Reverse().Aggregate(source, (text, span) => text.Insert(span.End, "|]").Insert(span.Start, "[|"));

        Assert.True(marked == remarked, "Reported as:\n" + string.Join("\n", remarked.Split('\n').Except(marked.Split('\n'))) + "\n" + Build.Describe(others));
        Assert.True(others.Count == 0, Build.Describe(others));
        Assert.All(compiles ? [] : found, diagnostic => Assert.Contains(all, error => error.Id.StartsWith("CS", StringComparison.Ordinal) && LineOf(error) == LineOf(diagnostic)));
        return found;
    }

    private static int LineOf(Diagnostic diagnostic) => diagnostic.Location.GetLineSpan().StartLinePosition.Line;

    [GeneratedRegex(@"\[\|(.*?)\|\]")]
    private static partial Regex Span();
}
