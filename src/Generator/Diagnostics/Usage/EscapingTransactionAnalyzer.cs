using System.Collections.Concurrent;
using System.Collections.Immutable;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;
using OrmGen.Generator.Parsing;

namespace OrmGen.Generator.Diagnostics;

/// <summary>
/// Reports a transaction that an async method begins and leaves open for others. That is right if they use
/// <c>db.With(transaction)</c>, or only end it, so the verdict waits until every call in the compilation has been seen.
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class EscapingTransactionAnalyzer : OrmGenAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = [Rules.EscapingTransaction];

    private protected override void Register(CompilationStartAnalysisContext context)
    {
        var escapes = new ConcurrentBag<(Location At, List<ITypeSymbol> Keepers, ISymbol? Stager)>();
        var continued = new ConcurrentBag<ISymbol>();
        var joined = new ConcurrentBag<ITypeSymbol?>();
        context.RegisterOperationAction(
            analysis =>
            {
                var call = (IInvocationOperation)analysis.Operation;
                if (call.Calls("BeginTransactionAsync") && Keepers(call, analysis.ContainingSymbol) is [_, ..] keepers)
                {
                    escapes.Add((call.NameLocation(), keepers, StagedTransactions.Stager(call, analysis.ContainingSymbol)));
                }
                else if (call.Calls("With") && call.Arguments is [.., { Value: var transaction }] && transaction.Type.Is("OrmGen.DatabaseTransaction"))
                {
                    Origins(transaction, depth: 0).ToList().ForEach(joined.Add);
                }
                else if (StagedTransactions.IsContinued(call))
                {
                    continued.Add(call.TargetMethod.OriginalDefinition);
                }
            },
            OperationKind.Invocation);
        context.RegisterCompilationEndAction(end =>
        {
            var open = escapes.Where(escape => escape.Stager is null || continued.Any(method => StagedTransactions.MayRun(method, escape.Stager)));
            foreach (var (at, _, _) in open.Where(escape => !joined.Any(origin => origin is null || escape.Keepers.Exists(keeper => Is(keeper, origin)))))
            {
                end.ReportDiagnostic(Diagnostic.Create(Rules.EscapingTransaction, at));
            }
        });
    }

    private static bool Is(ITypeSymbol keeper, ITypeSymbol origin) =>
        keeper.AndBaseTypes().Concat(keeper.AllInterfaces).Any(type => type.OriginalDefinition.IsSameAs(origin.OriginalDefinition));

    /// <summary>The types whose members a joined transaction came from. Null stands for anywhere.</summary>
    private static IEnumerable<ITypeSymbol?> Origins(IOperation? value, int depth) => depth > 10 ? [null] : value?.Bare() switch
    {
        IAwaitOperation awaited => Origins(awaited.Operation, depth + 1),
        ICoalesceOperation either => Origins(either.Value, depth + 1),
        IInvocationOperation { TargetMethod.Name: "ConfigureAwait" } call => Origins(call.Receiver(), depth + 1),
        IInvocationOperation call => call.TargetMethod.IsInOrmGen() ? [] : [call.TargetMethod.IsInSystem() ? null : call.TargetMethod.ContainingType],
        IMemberReferenceOperation { Member: var member } => [member.IsInSystem() ? null : member.ContainingType],
        ILocalReferenceOperation local => MethodBody.Around(local).ValuesOf(local.Local)
            .SelectMany(given => given.Function() == local.Function() ? Origins(given, depth + 1) : [null]),
        IParameterReferenceOperation { Parameter.ContainingSymbol: IMethodSymbol { MethodKind: MethodKind.AnonymousFunction } } => [],
        _ => [null],
    };

    /// <summary>The types through which others can reach the transaction; none if it does not outlive its method.</summary>
    private static List<ITypeSymbol> Keepers(IInvocationOperation begin, ISymbol member)
    {
        var function = begin.Function();
        var method = (function as ILocalFunctionOperation)?.Symbol ?? (function as IAnonymousFunctionOperation)?.Symbol ?? member as IMethodSymbol;
        var body = function ?? begin.Ancestors().Last();
        if (method is not { IsAsync: true, Name: not WellKnownMemberNames.TopLevelStatementsEntryPointMethodName }
            || body.Descendants().Any(later => later.Syntax.SpanStart > begin.Syntax.SpanStart && later.Function() == function && Finishes(later)))
        {
            return [];
        }

        List<ITypeSymbol> keepers = [member.ContainingType];
        return Escapes(begin, method, keepers, depth: 0) ? keepers : [];
    }

    /// <summary>A method that commits, or that calls back into its caller's code, does the transaction's work itself.</summary>
    private static bool Finishes(IOperation operation) => operation is IInvocationOperation { TargetMethod: var method }
        && (method.Name.StartsWith("Commit", StringComparison.Ordinal) || method.MethodKind == MethodKind.DelegateInvoke
            || (method.Name is "RollbackAsync" or "DisposeAsync" && !operation.Ancestors().Any(part => part is ICatchClauseOperation or IConditionalOperation)));

    private static bool Escapes(IOperation value, IMethodSymbol method, List<ITypeSymbol> keepers, int depth)
    {
        switch (depth > 10 ? null : value.Consumer())
        {
            case IReturnOperation result:
                return result.Kind == OperationKind.Return;
            case IAwaitOperation or ITupleOperation or IConditionalOperation or ICoalesceOperation or IInvocationOperation { TargetMethod.Name: "ConfigureAwait" }:
                return Escapes(value.Consumer()!, method, keepers, depth + 1);
            case IArgumentOperation { Parent: IObjectCreationOperation { Type: { } type } wrapper }:
                keepers.Add(type);
                return Escapes(wrapper, method, keepers, depth + 1);
            case IArgumentOperation { Parent: IInvocationOperation { TargetMethod.Name: "Add" or "Push", Instance: IMemberReferenceOperation } }:
                return true;
            case IAssignmentOperation { Parent: IObjectOrCollectionInitializerOperation { Parent: IObjectCreationOperation { Type: { } type } wrapper } }:
                keepers.Add(type);
                return Escapes(wrapper, method, keepers, depth + 1);
            case IAssignmentOperation { Target: IMemberReferenceOperation target } assignment when assignment.Value.Bare() == value:
                keepers.Add(target.Member.ContainingType);
                return true;
            case IAssignmentOperation { Target: ILocalReferenceOperation target } assignment when assignment.Value.Bare() == value:
                return !SymbolEqualityComparer.Default.Equals(target.Local.ContainingSymbol, method) || ThroughLocal(target.Local);
            case IVariableInitializerOperation { Parent: IVariableDeclaratorOperation declarator }:
                return !declarator.Symbol.IsUsing && ThroughLocal(declarator.Symbol);
            default:
                return false;
        }

        bool ThroughLocal(ILocalSymbol local) => MethodBody.Around(value).UsesOf(local)
            .Any(use => use.Syntax.SpanStart > value.Syntax.SpanStart && use.Function() == value.Function() && Escapes(use, method, keepers, depth + 1));
    }
}
