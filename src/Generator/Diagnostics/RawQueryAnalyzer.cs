using System.Collections.Immutable;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using OrmGen.Generator.Parsing;

namespace OrmGen.Generator.Diagnostics;

/// <summary>Reports a raw query whose rows no reader can be generated for.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class RawQueryAnalyzer : OrmGenAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = [Rules.UnreadableRow];

    private protected override void Register(CompilationStartAnalysisContext context) => context.RegisterSyntaxNodeAction(Analyze, SyntaxKind.GenericName);

    private static void Analyze(SyntaxNodeAnalysisContext context)
    {
        if (RawQueryParser.IsCandidate(context.Node))
        {
            foreach (var diagnostic in RawQueryParser.Parse(context.Node, context.SemanticModel, context.CancellationToken).Diagnostics)
            {
                context.ReportDiagnostic(diagnostic);
            }
        }
    }
}
