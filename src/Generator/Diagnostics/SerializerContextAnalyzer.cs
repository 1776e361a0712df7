using System.Collections.Immutable;
using Microsoft.CodeAnalysis.Diagnostics;
using OrmGen.Generator.Emit;
using OrmGen.Generator.Parsing;

namespace OrmGen.Generator.Diagnostics;

/// <summary>Reports projections whose generated properties a <c>JsonSerializerContext</c> would leave out.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class SerializerContextAnalyzer : OrmGenAnalyzer
{
    /// <summary>A generic type can refer to ever larger instances of itself.</summary>
    private const int MostTypes = 2000;

    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = [Rules.HiddenFromSerializer];

    // The other part of a context is generated, which must not make the whole type count as generated.
    private protected override GeneratedCodeAnalysisFlags GeneratedCode => GeneratedCodeAnalysisFlags.Analyze;

    private protected override void Register(CompilationStartAnalysisContext context) => context.RegisterSymbolAction(Analyze, SymbolKind.NamedType);

    private static void Analyze(SymbolAnalysisContext context)
    {
        HashSet<ITypeSymbol>? seen = null;
        foreach (var attribute in context.Symbol.GetAttributes())
        {
            if (!attribute.Is(AttributeNames.JsonSerializable) || attribute.Argument().Scalar() is not ITypeSymbol root || attribute.ApplicationSyntaxReference is not { } syntax)
            {
                continue;
            }

            var catalog = Catalog.Of(context.Compilation);
            foreach (var type in Reachable(root, seen ??= new(SymbolEqualityComparer.Default)).OfType<INamedTypeSymbol>())
            {
                if (catalog.IsLocal(type) && type.Has(AttributeNames.Projection)
                    && catalog.Projection(type.OriginalDefinition).Value?.Members.Where(member => member.IsGenerated).ToList() is [_, ..] generated)
                {
                    var fix = Fixes.AddMembers("Write out the projection's members", type, generated.Select(ProjectionEmitter.Property));
                    context.ReportDiagnostic(Diagnostic.Create(
                        Rules.HiddenFromSerializer, Location.Create(syntax.SyntaxTree, syntax.Span), fix, context.Symbol.Name, type.Name, string.Join(", ", generated.Select(member => member.Name))));
                }
            }
        }
    }

    private static IEnumerable<ITypeSymbol> Reachable(ITypeSymbol root, HashSet<ITypeSymbol> seen)
    {
        var pending = new Queue<ITypeSymbol>([root]);
        while (pending.Count > 0 && seen.Count < MostTypes)
        {
            var type = pending.Dequeue();
            if (seen.Add(type) && !HasOwnConverter(type))
            {
                yield return type;
                foreach (var part in PartsOf(type))
                {
                    pending.Enqueue(part);
                }
            }
        }
    }

    private static IEnumerable<ITypeSymbol> PartsOf(ITypeSymbol type) => type switch
    {
        IArrayTypeSymbol array => [array.ElementType],
        INamedTypeSymbol named when named.IsInSystem() => named.TypeArguments,
        INamedTypeSymbol named => named.GetMembers().Where(IsSerialized).Select(member => (member as IPropertySymbol)?.Type ?? (member as IFieldSymbol)?.Type)
            .Concat(named.GetAttributes().Where(attribute => attribute.Is(AttributeNames.JsonDerivedType)).Select(attribute => attribute.Argument().Scalar() as ITypeSymbol))
            .Append(named.BaseType)
            .OfType<ITypeSymbol>(),
        _ => [],
    };

    private static bool HasOwnConverter(ISymbol symbol) => symbol.GetAttributes().Any(attribute => attribute.AttributeClass.DerivesFrom(AttributeNames.JsonConverter));

    private static bool IsSerialized(ISymbol member) =>
        !member.IsStatic && (member is IPropertySymbol { DeclaredAccessibility: Accessibility.Public, IsIndexer: false } || member.Has(AttributeNames.JsonInclude))
        && !HasOwnConverter(member)
        && (member.Find(AttributeNames.JsonIgnore) is not { } ignore || ignore.Argument("Condition").EnumMember() is not (null or "Always"));
}
