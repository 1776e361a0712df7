using Microsoft.CodeAnalysis.Operations;
using OrmGen.Generator.Parsing;

namespace OrmGen.Generator.Diagnostics;

/// <summary>A method may begin a transaction, do its writes and return it. That is right as long as its callers only end it.</summary>
internal static class StagedTransactions
{
    private static readonly string[] WriteVerbs =
    [
        "Create", "FindOrCreate", "Bulk", "Update", "Upsert", "Save", "Delete", "ForceDelete", "Restore", "Truncate",
        "Increment", "Decrement", "Add", "Set", "Remove", "Clear", "Execute",
    ];

    /// <summary>The method around <paramref name="begin"/>, if it writes and then returns the transaction.</summary>
    public static ISymbol? Stager(IInvocationOperation begin, ISymbol member)
    {
        var method = begin.Function() is { } function ? (function as ILocalFunctionOperation)?.Symbol : member as IMethodSymbol;
        return method is not null && ReturnsTransaction(method) && CallsAfter(begin).Any(Writes) ? method : null;
    }

    /// <summary>Whether a call gets a transaction, and its caller writes before committing.</summary>
    public static bool IsContinued(IInvocationOperation call) => !call.TargetMethod.IsInOrmGen() && ReturnsTransaction(call.TargetMethod)
        && CallsAfter(call).TakeWhile(later => !Ends(later)).Any(Writes);

    public static bool MayRun(ISymbol called, ISymbol method) =>
        SymbolEqualityComparer.Default.Equals(called, method) || (called.Name == method.Name && (called.IsAbstract || called.IsVirtual));

    private static bool ReturnsTransaction(IMethodSymbol method) => method.ReturnType.Mentions(type => type.Is("OrmGen.DatabaseTransaction"));

    private static bool Ends(IInvocationOperation call) =>
        call.Calls("CommitAsync") || (call.Calls("RollbackAsync") && !call.Ancestors().Any(part => part is IConditionalOperation));

    private static IEnumerable<IInvocationOperation> CallsAfter(IInvocationOperation call) =>
        (call.Function() ?? call.Ancestors().Last()).Descendants().OfType<IInvocationOperation>()
            .Where(later => later.Syntax.SpanStart >= call.Syntax.Span.End && later.Function() == call.Function());

    /// <summary>One of our writes, or a method of the user's that is named like one.</summary>
    private static bool Writes(IInvocationOperation call) => !call.TargetMethod.IsInSystem() && call.Type?.Name is "Task" or "ValueTask"
        && WriteVerbs.Any(verb => call.TargetMethod.Name.StartsWith(verb, StringComparison.Ordinal));
}
