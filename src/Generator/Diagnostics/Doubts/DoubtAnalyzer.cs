using System.Collections.Immutable;
using Microsoft.CodeAnalysis.Diagnostics;
using OrmGen.Generator.Parsing;

namespace OrmGen.Generator.Diagnostics;

/// <summary>Warns of models that can be generated, but would lose or mistake data. None of this runs in the generator.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class DoubtAnalyzer : OrmGenAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
    [
        Rules.IncompleteJson, Rules.GuessedAssociationKey, Rules.UnmarkedAssociation, Rules.KeyStoredDifferently,
        Rules.PlaceholderAssociation, Rules.LopsidedAccessors, Rules.HiddenSetter, Rules.IdleSetting,
    ];

    private protected override void Register(CompilationStartAnalysisContext context) => context.RegisterSymbolAction(Analyze, SymbolKind.NamedType);

    private static void Analyze(SymbolAnalysisContext context)
    {
        var (type, catalog) = ((INamedTypeSymbol)context.Symbol, Catalog.Of(context.Compilation));
        if (!type.Has(AttributeNames.Model))
        {
            HiddenSetters.CheckBaseClass(context, type, catalog);
        }
        else if (catalog.Model(type).Value is { } spec)
        {
            var doubts = new Doubts(context, catalog, catalog.Table(type).Value!, spec);
            JsonDocuments.Check(doubts);
            AssociationKeys.Check(doubts);
            UnmarkedMembers.Check(doubts);
            Placeholders.Check(doubts);
            LopsidedProperties.Check(doubts);
            DirtyFlags.Check(doubts);
            HiddenSetters.CheckInherited(doubts);
            IdleSettings.Check(doubts);
        }
    }
}
