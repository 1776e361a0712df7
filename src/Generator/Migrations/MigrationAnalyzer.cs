using System.Collections.Immutable;
using Microsoft.CodeAnalysis.Diagnostics;
using OrmGen.Generator.Parsing;

namespace OrmGen.Generator.Migrations;

/// <summary>Reports migrations that could not run, and models that have moved on from the snapshot of their migrations.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class MigrationAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = [Rules.InvalidMigration, Rules.DuplicateMigration, Rules.ModelDrift, Rules.UnreadableSnapshot];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics);
        context.RegisterCompilationStartAction(Start);
    }

    // Each finding is reported while its own type is analyzed, since an IDE shows only those as one types.
    private static void Start(CompilationStartAnalysisContext start)
    {
        var catalog = Catalog.Of(start.Compilation);
        var options = start.Options;
        var byName = new Lazy<ILookup<(DeclarationSpec, string), INamedTypeSymbol>>(() => MigrationsIn(catalog));
        var drift = new Lazy<ILookup<ISymbol?, Diagnostic>>(() => Drift(catalog, options).ToLookup(found => (ISymbol?)found.Owner, found => found.Diagnostic, SymbolEqualityComparer.Default));
        start.RegisterSymbolAction(
            context =>
            {
                var type = (INamedTypeSymbol)context.Symbol;
                var found = type.Has(MigrationParser.Attribute) || (!type.IsAbstract && type.DerivesFrom(MigrationParser.BaseClass)) ? Diagnose(type, catalog, byName)
                    : type.Has(AttributeNames.Model) || type.Has(AttributeNames.Database) ? drift.Value[type]
                    : [];
                foreach (var diagnostic in found)
                {
                    context.ReportDiagnostic(diagnostic);
                }
            },
            SymbolKind.NamedType);
    }

    private static IEnumerable<Diagnostic> Diagnose(INamedTypeSymbol type, Catalog catalog, Lazy<ILookup<(DeclarationSpec, string), INamedTypeSymbol>> byName)
    {
        var (spec, diagnostics) = MigrationParser.Parse(type, catalog);
        if (spec is null || byName.Value[(spec.Database, spec.Name)].FirstOrDefault() is not { } twin || twin.IsSameAs(type))
        {
            return diagnostics;
        }

        var problems = new Problems(type);
        problems.Add(Rules.DuplicateMigration, type.Find(MigrationParser.Attribute)!, twin.Name, type.Name, spec.Name);
        return problems.Found;
    }

    private static ILookup<(DeclarationSpec, string), INamedTypeSymbol> MigrationsIn(Catalog catalog) => TypesIn(catalog.Compilation.Assembly.GlobalNamespace)
        .Where(type => type.Has(MigrationParser.Attribute))
        .Select(type => (Type: type, Spec: MigrationParser.Parse(type, catalog).Value))
        .Where(entry => entry.Spec is not null)
        .ToLookup(entry => (entry.Spec!.Database, entry.Spec.Name), entry => entry.Type);

    private static IEnumerable<INamedTypeSymbol> TypesIn(INamespaceOrTypeSymbol container) =>
        (container is INamespaceSymbol space ? space.GetMembers() : container.GetTypeMembers().AsEnumerable<INamespaceOrTypeSymbol>())
        .SelectMany(member => member is INamedTypeSymbol type ? TypesIn(type).Prepend(type) : TypesIn(member));

    private static IEnumerable<(INamedTypeSymbol Owner, Diagnostic Diagnostic)> Drift(Catalog catalog, AnalyzerOptions options)
    {
        // The tool builds the project in order to cover the changes, which a warning that is treated as an error would prevent.
        if (options.AnalyzerConfigOptionsProvider.GlobalOptions.TryGetValue("build_property.OrmGenToolBuild", out var isToolBuild) && isToolBuild == "true")
        {
            return [];
        }

        return options.AdditionalFiles.Where(file => file.Path.EndsWith(SnapshotLine.Extension, StringComparison.Ordinal)).SelectMany(file =>
        {
            var name = Path.GetFileNameWithoutExtension(file.Path);
            var databases = catalog.Compilation.GetSymbolsWithName(name, SymbolFilter.Type).OfType<INamedTypeSymbol>().Where(type => type.Has(AttributeNames.Database)).ToList();
            return databases is [var database] ? DriftFinder.Find(database, file, catalog) : [];
        });
    }
}
