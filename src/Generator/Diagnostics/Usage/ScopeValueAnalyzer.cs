using System.Collections.Immutable;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;
using OrmGen.Generator.Parsing;

namespace OrmGen.Generator.Diagnostics;

/// <summary>Reports a scope value of a type that none of a database's boundaries takes.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class ScopeValueAnalyzer : OrmGenAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = [Rules.UnusedScopeValue];

    private protected override void Register(CompilationStartAnalysisContext context) => context.RegisterOperationAction(InUserCode(Analyze), OperationKind.Invocation);

    private static void Analyze(OperationAnalysisContext context)
    {
        var call = (IInvocationOperation)context.Operation;
        var isView = call.Calls("WithScopeValue");
        if (!isView && !call.Calls("AddScopeValue"))
        {
            return;
        }

        var catalog = Catalog.Of(context.Compilation);
        var value = isView ? call.Arguments.LastOrDefault()?.Value.Bare() : call.LambdaResult();
        var database = isView ? call.Type : ConfiguredDatabase(call);
        if (value?.Type?.NonNullable() is not { TypeKind: not (TypeKind.Error or TypeKind.TypeParameter or TypeKind.Dynamic) } type
            || (isView && Databases.Declaration(database) is null) || Databases.TablesOf(database, catalog) is not [_, ..] tables
            || tables.Exists(table => !catalog.IsLocal(table.Symbol) && ScopeParser.HidesRows(table, catalog)))
        {
            // A model in another assembly may have a private boundary, which cannot be seen from here.
            return;
        }

        var takers = tables.SelectMany(table => MarkedMethods.Of(table.Symbol, AttributeNames.Scope))
            .Where(scope => scope.Method.Parameters.Any(parameter => MayBe(type, parameter.Type.NonNullable(), context.Compilation)))
            .ToList();
        if (takers.Exists(scope => scope.Attribute.Argument("Default").Scalar() is true))
        {
            return;
        }

        var near = takers.Find(scope => scope.Method.ReturnType.IsSelection());
        var advice = near.Method is null
            ? "Pass the type that a [Scope(Default = true)] takes, or declare such a scope"
            : $"Add Default = true to the scope '{MarkedMethods.Describe(near.Method)}'";
        Location[] fixAt = near.Attribute.Argument("Default") is null && Doubts.PlaceOf(near.Attribute, context.Compilation) is { } place ? [place] : [];
        var fix = fixAt.Length == 0 ? null : Fixes.AddArgument("Make the scope a boundary", "Default = true");
        context.ReportDiagnostic(Diagnostic.Create(Rules.UnusedScopeValue, value.Syntax.GetLocation(), fixAt, fix, type.ShortName(), advice));
    }

    /// <summary>Values are matched by their type at run time, so one declared as a base type may fit, but no number is converted.</summary>
    private static bool MayBe(ITypeSymbol value, ITypeSymbol parameter, Compilation compilation) =>
        !parameter.IsSelection() && !parameter.IsQuery() && (Is(value, parameter, compilation) || Is(parameter, value, compilation));

    private static bool Is(ITypeSymbol type, ITypeSymbol wider, Compilation compilation) =>
        compilation.ClassifyConversion(type, wider) is { IsIdentity: true } or { IsImplicit: true, IsReference: true } or { IsBoxing: true };

    /// <summary>The database whose constructor or registration the options are for, if that is around the call.</summary>
    private static ITypeSymbol? ConfiguredDatabase(IInvocationOperation call) => call.Ancestors()
        .Select(outer => outer is IInvocationOperation { TargetMethod.TypeArguments: [var registered] } ? registered : (outer as IObjectCreationOperation)?.Type)
        .FirstOrDefault(type => Databases.Declaration(type) is not null);
}
