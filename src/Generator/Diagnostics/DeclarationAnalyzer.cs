using System.Collections.Immutable;
using Microsoft.CodeAnalysis.Diagnostics;
using OrmGen.Generator.Parsing;

namespace OrmGen.Generator.Diagnostics;

/// <summary>
/// Reports what is wrong with models, projections and databases. It runs the generator's own parser, so the two cannot
/// disagree, and the generator's specs need no locations, which would change with every edit.
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class DeclarationAnalyzer : OrmGenAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
    [
        Rules.NotPartial, Rules.UnusableType, Rules.NoUsableConstructor, Rules.UnsupportedType, Rules.NoColumns, Rules.InvalidKey,
        Rules.DuplicateColumn, Rules.InvalidStoredName, Rules.NameTaken, Rules.MisplacedAttribute, Rules.InvalidAttributeValue,
        Rules.InvalidConverter, Rules.InvalidDefault, Rules.InvalidIndex, Rules.JsonNeedsContext, Rules.InvalidJsonContext,
        Rules.UnhonouredAttribute, Rules.NotAModel, Rules.InvalidAssociation, Rules.MissingAssociationKey, Rules.AmbiguousAssociationKey,
        Rules.MismatchedAssociationKey, Rules.NonUniqueReferencedKey, Rules.SetNullOnRequiredKey, Rules.DuplicateTable,
        Rules.ModelMissingFromDatabase, Rules.InvalidProjection, Rules.InvisibleProperty, Rules.InvalidScope, Rules.InvalidHook,
        Rules.MissingKey, Rules.MaybeComputed, Rules.StoredNameNotUsed,
    ];

    private protected override void Register(CompilationStartAnalysisContext context) => context.RegisterSymbolAction(Analyze, SymbolKind.NamedType);

    private static void Analyze(SymbolAnalysisContext context)
    {
        foreach (var diagnostic in Diagnose((INamedTypeSymbol)context.Symbol, Catalog.Of(context.Compilation)))
        {
            if (diagnostic.Id != Rules.JsonNeedsContext.Id || PublishesAot(context.Options))
            {
                context.ReportDiagnostic(InCompilation(diagnostic, context));
            }
        }
    }

    private static IEnumerable<Diagnostic> Diagnose(INamedTypeSymbol type, Catalog catalog)
    {
        IEnumerable<Diagnostic> found = MemberNames.Check(type);
        if (type.Has(AttributeNames.Model))
        {
            var model = catalog.Model(type);
            found = found.Concat(model.Diagnostics).Concat(InvisibleProperties(type, model.Value));
        }

        if (type.Has(AttributeNames.Projection))
        {
            found = found.Concat(catalog.Projection(type).Diagnostics);
        }

        return type.Has(AttributeNames.Database) ? found.Concat(DatabaseParser.Check(type, catalog)) : found;
    }

    /// <summary>Finds the columns that the analyzer sees and the generator did not, which would otherwise go unsaved without a word.</summary>
    private static IReadOnlyList<Diagnostic> InvisibleProperties(INamedTypeSymbol type, ModelSpec? model)
    {
        if (model is null || type.GetTypeMembers(ModelRef.MappingName) is not [var mapping])
        {
            return [];
        }

        var problems = new Problems(type);
        foreach (var column in model.Columns.Where(column => mapping.GetMembers(ModelRef.ColumnField(column.Property)).IsEmpty))
        {
            problems.Add(Rules.InvisibleProperty, type.GetMembers(column.Property).FirstOrDefault() ?? type, $"{type.Name}.{column.Property}");
        }

        return problems.Found;
    }

    /// <summary>In an IDE, a base class from another project has source locations, which an analyzer may not report at.</summary>
    private static Diagnostic InCompilation(Diagnostic diagnostic, SymbolAnalysisContext context)
    {
        if (diagnostic.Location.SourceTree is not { } tree || context.Compilation.ContainsSyntaxTree(tree))
        {
            return diagnostic;
        }

        var rule = diagnostic.Descriptor;
        var message = diagnostic.GetMessage(System.Globalization.CultureInfo.InvariantCulture);
        return Diagnostic.Create(rule.Id, rule.Category, message, diagnostic.Severity, rule.DefaultSeverity, true, 0, rule.Title, location: context.Symbol.Locations[0]);
    }

    private static bool PublishesAot(AnalyzerOptions options) =>
        options.AnalyzerConfigOptionsProvider.GlobalOptions.TryGetValue("build_property.PublishAot", out var value)
        && string.Equals(value, "true", StringComparison.OrdinalIgnoreCase);
}
