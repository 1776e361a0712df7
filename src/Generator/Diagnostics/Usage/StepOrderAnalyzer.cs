using System.Collections.Immutable;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;
using OrmGen.Generator.Parsing;

namespace OrmGen.Generator.Diagnostics;

/// <summary>Reports a step that reads as if it worked on a page or on distinct rows, whereas SQL applies it before them.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class StepOrderAnalyzer : OrmGenAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = [Rules.StepLooksNested];

    private protected override void Register(CompilationStartAnalysisContext context) => context.RegisterOperationAction(InUserCode(Analyze), OperationKind.Invocation);

    private static void Analyze(OperationAnalysisContext context)
    {
        var call = (IInvocationOperation)context.Operation;
        var name = call.TargetMethod.Name;
        if (name is not ("GroupBy" or "Join" or "LeftJoin" or "Select") || !call.TargetMethod.IsInOrmGen() || (name == "Select" && !Aggregates(call)))
        {
            return;
        }

        var earlier = new EarlierSteps(call);
        var names = earlier.Steps.SelectMany(NamesOf).ToList();

        // The aggregates of a grouped query are part of each row, so its paging does not come too late for them.
        if (names.Find(IsLate) is not { } late || (name == "Select" && (names.Contains("GroupBy") || MayBeGrouped(earlier, call))))
        {
            return;
        }

        var advice = name != "Select" ? "pick the rows first, as in Where(x => x.Id.In(page.Select(y => y.Id)))"
            : late == "Distinct" ? "use CountAsync or Sql.CountDistinct"
            : "use CountAsync, SumAsync or their kin, which honour it";
        var movable = earlier.Steps.FindAll(step => IsLate(step.TargetMethod.Name));
        var canMove = movable.Count == names.Count(IsLate) && movable.TrueForAll(step => call.Syntax.Span.Contains(step.Syntax.Span));
        var places = canMove ? movable.Select(step => step.Syntax.GetLocation()) : [];
        context.ReportDiagnostic(Diagnostic.Create(Rules.StepLooksNested, call.NameLocation(), places, name == "Select" ? "This aggregate" : name, late, advice));
    }

    private static bool IsLate(string step) => step is "Limit" or "Offset" or "Distinct";

    private static bool Aggregates(IInvocationOperation select) => Lambda(select) is { } lambda && lambda.Descendants().OfType<IInvocationOperation>()
        .Any(call => call.TargetMethod.IsAggregate() && call.Function() == lambda);

    private static IOperation? Lambda(IInvocationOperation select) =>
        select.Arguments.Select(argument => argument.Value.Bare()).OfType<IAnonymousFunctionOperation>().FirstOrDefault();

    /// <summary>A query from out of sight is taken as grouped if a column is selected beside the aggregates.</summary>
    private static bool MayBeGrouped(EarlierSteps earlier, IInvocationOperation select) => !earlier.IsComplete
        && Lambda(select)!.Descendants().OfType<IParameterReferenceOperation>().Any(columns => columns.Type.IsColumns()
            && !columns.Ancestors().OfType<IInvocationOperation>().Any(call => call.TargetMethod.IsAggregate()));

    /// <summary>The name of a step or, for a scope whose source is in sight, those of the steps that it chains.</summary>
    private static IEnumerable<string> NamesOf(IInvocationOperation step)
    {
        var name = step.TargetMethod.Name;
        if (QueryChain.EffectsOf(name) is not null || step.Type is not INamedTypeSymbol { TypeArguments: [INamedTypeSymbol model, _] })
        {
            return [name];
        }

        return MarkedMethods.Of(model, AttributeNames.Scope)
            .Where(scope => (scope.Attribute.Argument("Name").Text() ?? scope.Method.Name) == name && scope.Method.ReturnType.IsQuery())
            .SelectMany(scope => Chained(Accessors.OnlyExpression(scope.Method)));
    }

    private static IEnumerable<string> Chained(ExpressionSyntax? query)
    {
        for (; query is InvocationExpressionSyntax { Expression: MemberAccessExpressionSyntax step }; query = step.Expression)
        {
            yield return step.Name.Identifier.ValueText;
        }
    }
}
