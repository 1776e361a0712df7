using System.Collections.Immutable;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;

namespace OrmGen.Generator.Diagnostics;

/// <summary>.NET marks its length attributes as unsafe to trim, though they use reflection only on types other than strings and collections.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class LengthTrimSuppressor : DiagnosticSuppressor
{
    private static readonly SuppressionDescriptor Rule = new("OGS001", "IL2026", "The length of a string, an array or a collection is read without reflection.");

    /// <inheritdoc/>
    public override ImmutableArray<SuppressionDescriptor> SupportedSuppressions { get; } = [Rule];

    /// <inheritdoc/>
    public override void ReportSuppressions(SuppressionAnalysisContext context)
    {
        foreach (var warning in context.ReportedDiagnostics)
        {
            if (warning.Location.SourceTree is { } tree
                && tree.GetRoot(context.CancellationToken).FindNode(warning.Location.SourceSpan).FirstAncestorOrSelf<AttributeSyntax>() is { Parent.Parent: { } target } attribute
                && context.GetSemanticModel(tree) is var model
                && IsLength(model.GetTypeInfo(attribute, context.CancellationToken).Type)
                && model.GetDeclaredSymbol(target, context.CancellationToken) switch
                {
                    IPropertySymbol property => HasPlainLength(property.Type),
                    IParameterSymbol parameter => HasPlainLength(parameter.Type),
                    _ => false,
                })
            {
                context.ReportSuppression(Suppression.Create(Rule, warning));
            }
        }
    }

    private static bool IsLength(ITypeSymbol? attribute) =>
        attribute is { Name: "MaxLengthAttribute" or "MinLengthAttribute" or "LengthAttribute" } && attribute.ContainingNamespace.ToDisplayString() == "System.ComponentModel.DataAnnotations";

    private static bool HasPlainLength(ITypeSymbol type) =>
        type.SpecialType == SpecialType.System_String || type.AllInterfaces.Any(candidate => candidate.ToDisplayString() == "System.Collections.ICollection");
}
