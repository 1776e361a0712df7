using System.Collections.Immutable;

namespace OrmGen.CodeFixes;

/// <summary>Replaces a LINQ method with the one that does the same.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
public sealed class LinqMethodFix : OrmGenFix
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ["OG0122"];

    private protected override Repair? Plan(FixSite site)
    {
        if (site[FixData.Name] is not { } name || site.Node.Parent is not MemberAccessExpressionSyntax { Parent: InvocationExpressionSyntax call } method)
        {
            return null;
        }

        var arguments = call.ArgumentList.Arguments;
        if (name.Length == 0)
        {
            return new($"Remove {method.Name}", Edit.Between(method.Expression, method.OperatorToken, ""), new(call.SyntaxTree, new(method.OperatorToken.SpanStart, call.Span.End - method.OperatorToken.SpanStart), ""));
        }

        if (arguments is not [{ Expression: LambdaExpressionSyntax } filter, ..])
        {
            // FindAsync's array of keys and Take's range have no counterpart.
            var fits = !arguments.Any(argument => argument.Expression is RangeExpressionSyntax or CollectionExpressionSyntax or ArrayCreationExpressionSyntax or ImplicitArrayCreationExpressionSyntax);
            return fits ? new($"Use {name}", Edit.Replace(method.Name, name)) : null;
        }

        var rest = arguments.Count == 1 ? Edit.Before(call.ArgumentList.CloseParenToken, $").{name}(") : Edit.Between(filter, arguments[1], $").{name}(");
        Edit[] unnamed = filter.NameColon is { } label ? [new(call.SyntaxTree, new(label.SpanStart, filter.Expression.SpanStart - label.SpanStart), "")] : [];
        return new($"Use Where and {name}", [Edit.Replace(method.Name, "Where"), .. unnamed, rest]);
    }
}
