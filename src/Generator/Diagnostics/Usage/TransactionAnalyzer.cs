using System.Collections.Immutable;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace OrmGen.Generator.Diagnostics;

/// <summary>Reports a transaction that an async iterator begins and would silently leave at its first <c>yield</c>.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class TransactionAnalyzer : OrmGenAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = [Rules.TransactionAcrossYield];

    private protected override void Register(CompilationStartAnalysisContext context) => context.RegisterOperationAction(InUserCode(Analyze), OperationKind.Invocation);

    private static void Analyze(OperationAnalysisContext context)
    {
        var begin = context.Operation;
        if (!begin.Calls("BeginTransactionAsync") || begin.Ancestors().FirstOrDefault(parent => parent is IBlockOperation or IUsingOperation) is not { } scope)
        {
            return;
        }

        var later = scope.Descendants().Where(operation => operation.Syntax.SpanStart > begin.Syntax.SpanStart && operation.Function() == begin.Function()).ToList();
        var open = later.TakeWhile(operation => !Ends(operation, scope)).ToList();
        var yields = open.FindAll(operation => operation.Kind == OperationKind.YieldReturn);
        if (open.Exists(call => UsesDatabase(call) && yields.Exists(yield => CanFollow(call, yield, scope))) && !later.Exists(operation => operation.Calls("With")))
        {
            context.Report(Rules.TransactionAcrossYield, begin.NameLocation());
        }
    }

    private static bool UsesDatabase(IOperation operation) => operation is IInvocationOperation { TargetMethod: var method } && method.IsInOrmGen()
        && method.Name.EndsWith("Async", StringComparison.Ordinal) && method.ContainingType.Name != "DatabaseTransaction"
        && !operation.Descendants().Any(receiver => receiver.Calls("WithoutTransaction"));

    /// <summary>A rollback is often in a branch, after which the transaction may still be open.</summary>
    private static bool Ends(IOperation operation, IOperation scope) => operation.Calls("CommitAsync")
        || (operation.Calls("RollbackAsync") && operation.Ancestors().TakeWhile(parent => parent != scope).All(parent => parent is IAwaitOperation or IExpressionStatementOperation or IInvocationOperation or IBlockOperation));

    private static bool CanFollow(IOperation call, IOperation yield, IOperation scope) => call.Syntax.SpanStart >= yield.Syntax.Span.End
        || yield.Ancestors().TakeWhile(parent => parent != scope).OfType<ILoopOperation>().Any(loop => loop.Body.Syntax.Span.Contains(call.Syntax.Span));
}
