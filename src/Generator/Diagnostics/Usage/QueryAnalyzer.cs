using System.Collections.Immutable;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;
using OrmGen.Generator.Parsing;

namespace OrmGen.Generator.Diagnostics;

/// <summary>Reports queries and writes that are put together wrongly, as far as one method shows it.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class QueryAnalyzer : OrmGenAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
        [Rules.DiscardedQuery, Rules.UnfilteredWrite, Rules.MisplacedAggregate, Rules.WriteWithoutKey, Rules.UnorderedPage];

    private protected override void Register(CompilationStartAnalysisContext context)
    {
        context.RegisterOperationAction(InUserCode(AnalyzeStatement), OperationKind.ExpressionStatement);
        context.RegisterOperationAction(InUserCode(AnalyzeCall), OperationKind.Invocation);
    }

    private static void AnalyzeStatement(OperationAnalysisContext context)
    {
        var statement = (IExpressionStatementOperation)context.Operation;
        if (statement.Operation.Bare() is not IInvocationOperation call)
        {
            return;
        }

        // An application's own method counts if it is from query to query. One that returns its T, such as an assertion, does not.
        var method = call.TargetMethod.OriginalDefinition;
        var isChain = method.ReturnType.IsChain() && (method.IsInOrmGen() || method.Parameters.Any(parameter => parameter.Type.IsChain()) || call.Instance?.Type.IsChain() == true);
        if (isChain || (method.ReturnType.IsSelection() && method.IsInOrmGen()))
        {
            var advice = call.Type.Is("OrmGen.UpdateQuery") ? "Finish it with UpdateAsync" : "Assign the result, or use it";
            var fix = isChain && !statement.IsImplicit && statement.Operation == call ? Reassignment(call, context.Compilation) : null;
            context.Report(Rules.DiscardedQuery, statement.Operation.Syntax.GetLocation(), fix, method.Name, isChain ? "query" : "expression", advice);
        }
    }

    private static Fix? Reassignment(IInvocationOperation call, Compilation compilation)
    {
        IOperation? start = call;
        while (start is IInvocationOperation step)
        {
            start = step.Receiver()?.Bare();
        }

        // Assigning a parameter that is not read again would only hide that the caller's query stays as it was.
        var canAssign = start is ILocalReferenceOperation { Local: { IsForEach: false, IsUsing: false } } or IParameterReferenceOperation { Parameter.RefKind: RefKind.Ref }
            || (start is IParameterReferenceOperation { Parameter: { RefKind: RefKind.None } parameter }
                && MethodBody.Around(call).UsesOf(parameter).Any(use => use.Syntax.SpanStart > call.Syntax.Span.End));
        return canAssign && compilation.ClassifyConversion(call.Type!, start!.Type!).IsImplicit ? Fixes.Named(start.Syntax.ToString()) : null;
    }

    private static void AnalyzeCall(OperationAnalysisContext context)
    {
        var call = (IInvocationOperation)context.Operation;
        var method = call.TargetMethod;
        if (!method.IsInOrmGen())
        {
            return;
        }

        if (method.IsAggregate())
        {
            CheckAggregate(context, call);
        }
        else if (method.ContainingType.Is("OrmGen.Table"))
        {
            CheckKey(context, call);
        }
        else if (method.Name is "DeleteAsync" or "ForceDeleteAsync" or "RestoreAsync" or "DeleteReturningAsync" or "UpdateAsync" or "UpdateReturningAsync")
        {
            if (call.Instance is { } query && query.Type.IsChain() && QueryChain.Of(query) is var chain && !chain.May(Effects.Filters))
            {
                context.Report(Rules.UnfilteredWrite, call.NameLocation(), method.Name, (chain.Roots[0].Type as INamedTypeSymbol)?.TypeArguments.FirstOrDefault()?.Name ?? "row");
            }
        }
        else if ((method.Name == "Include" ? call.LambdaResult() : method.ReturnsRows() ? call.Receiver() : null) is { } rows && rows.Bare().Type.IsChain())
        {
            CheckOrder(context, QueryChain.Of(rows));
        }
    }

    private static void CheckKey(OperationAnalysisContext context, IInvocationOperation call)
    {
        var name = call.TargetMethod.Name;
        var needsKey = name is "UpdateAsync" or "DeleteAsync" or "ForceDeleteAsync" or "RestoreAsync" or "ReloadAsync" or "IncrementAsync" or "DecrementAsync" or "Track"
            || (name is "UpsertAsync" or "BulkUpsertAsync" && call.Argument(1)?.IsNull() == true);
        if (needsKey && call.TargetMethod.ContainingType.TypeArguments[0] is INamedTypeSymbol model && Catalog.Of(context.Compilation) is var catalog
            && catalog.IsModel(model) && catalog.Table(model.OriginalDefinition).Value is { Key.Length: 0 } table)
        {
            context.Report(Rules.WriteWithoutKey, call.NameLocation(), Fixes.AddKey(table), name, model.Name);
        }
    }

    /// <summary>
    /// Pages fall back on the key, so they are never random. Walking through them, with an offset that varies, is a warning;
    /// taking some fixed rows is often meant as any rows, and is only a suggestion.
    /// </summary>
    private static void CheckOrder(OperationAnalysisContext context, QueryChain chain)
    {
        var varying = chain.Named("Offset").FirstOrDefault(step => step.Argument(0)?.Bare().ConstantValue.HasValue == false);
        if (!chain.May(Effects.Orders) && (varying ?? chain.Named("Offset").Concat(chain.Named("Limit")).FirstOrDefault()) is { } page)
        {
            var severity = varying is null ? DiagnosticSeverity.Info : DiagnosticSeverity.Warning;
            context.ReportDiagnostic(Diagnostic.Create(Rules.UnorderedPage, page.NameLocation(), severity, null, null, page.TargetMethod.Name));
        }
    }

    private static void CheckAggregate(OperationAnalysisContext context, IInvocationOperation aggregate)
    {
        if (ForbiddenPlace(aggregate) is { } place)
        {
            context.Report(Rules.MisplacedAggregate, aggregate.Syntax.GetLocation(), aggregate.TargetMethod.Name, place);
        }
    }

    /// <summary>Follows an expression outwards, for as long as it is sure to be part of what a lambda returns.</summary>
    private static string? ForbiddenPlace(IOperation expression) => expression.Consumer() switch
    {
        IInvocationOperation call when call.TargetMethod.IsAggregate() => "another aggregate",
        IInvocationOperation call => call.TargetMethod.IsInOrmGen() && call.Type.IsSelection() ? ForbiddenPlace(call) : null,
        IPropertyReferenceOperation part => part.Property.IsInOrmGen() ? ForbiddenPlace(part) : null,
        IInterpolatedStringAppendOperation or IInterpolatedStringOperation or IInterpolatedStringAdditionOperation or IInterpolatedStringHandlerCreationOperation or IArgumentOperation
            or IBinaryOperation or IUnaryOperation or IConditionalOperation or ICollectionExpressionOperation or IArrayInitializerOperation or IArrayCreationOperation =>
            ForbiddenPlace(expression.Consumer()!),
        IReturnOperation result when result.Ancestors().FirstOrDefault(part => part is IAnonymousFunctionOperation or ILocalFunctionOperation)?.Consumer()?.Parent
            is IInvocationOperation { TargetMethod: var step } && step.IsInOrmGen() => step.Name switch
            {
                "Where" or "WhereIf" or "FindOrCreateAsync" => "a filter",
                "Any" or "All" or "Count" when step.ContainingType.IsToMany() => "a filter",
                "Join" or "LeftJoin" => "a join",
                "GroupBy" or "Set" => step.Name,
                _ => null,
            },
        _ => null,
    };
}
