using System.Collections.Concurrent;
using System.Collections.Immutable;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;
using OrmGen.Generator.Parsing;

namespace OrmGen.Generator.Diagnostics;

/// <summary>
/// Reports a generated column without a default, but only where <c>SyncAsync</c> makes its table. A table that was made in
/// another way may well fill it, from a sequence, an expression or a trigger.
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class UnfilledColumnAnalyzer : OrmGenAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = [Rules.UnfilledColumn];

    private protected override void Register(CompilationStartAnalysisContext context)
    {
        var synced = new ConcurrentBag<(ITypeSymbol? Database, Location At)>();
        context.RegisterOperationAction(
            analysis =>
            {
                if (analysis.Operation is IInvocationOperation { TargetMethod.Name: "SyncAsync" } call && call.TargetMethod.IsInOrmGen())
                {
                    synced.Add(((call.Instance?.Bare() as IPropertyReferenceOperation)?.Instance?.Bare().Type, call.NameLocation()));
                }
            },
            OperationKind.Invocation);
        context.RegisterCompilationEndAction(end => Report(end, synced));
    }

    private static void Report(CompilationAnalysisContext context, IEnumerable<(ITypeSymbol? Database, Location At)> synced)
    {
        var catalog = Catalog.Of(context.Compilation);
        var seen = new HashSet<ParsedTable>();
        var calls = synced.OrderBy(call => call.At.SourceTree!.FilePath, StringComparer.Ordinal).ThenBy(call => call.At.SourceSpan.Start);
        foreach (var (database, at) in calls.GroupBy(call => call.Database, SymbolEqualityComparer.Default).Select(group => group.First()))
        {
            var tables = Databases.TablesOf(database, catalog).Where(table => !table.IsView && seen.Add(table));
            foreach (var column in tables.SelectMany(table => table.Columns).Where(IsUnfilled))
            {
                var attribute = column.Property.Attributes.Find(AttributeNames.DatabaseGenerated);
                context.ReportDiagnostic(Diagnostic.Create(Rules.UnfilledColumn, Doubts.PlaceOf(attribute, context.Compilation) ?? at, column.Property.Description));
            }
        }
    }

    private static bool IsUnfilled(ParsedColumn column) => column.Spec.Generation is ValueGeneration.OnInsert or ValueGeneration.OnInsertOrUpdate
        && !SystemVersion.Is(column.Spec) && column.Property.Attributes.Find(AttributeNames.Default) is null && !FillsItself(column.Spec.TypeName?.ToUpperInvariant());

    private static bool FillsItself(string? typeName) =>
        typeName is not null && (typeName.Contains("SERIAL") || typeName.Contains("GENERATED") || typeName.Contains("DEFAULT"));
}
