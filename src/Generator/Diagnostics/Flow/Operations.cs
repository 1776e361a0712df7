using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace OrmGen.Generator.Diagnostics;

/// <summary>Looks through the parts of an operation tree that do not change a value.</summary>
internal static class Operations
{
    /// <summary>The operation without conversions and without <c>?.</c>.</summary>
    public static IOperation Bare(this IOperation operation) => operation switch
    {
        IConversionOperation conversion => conversion.Operand.Bare(),
        IDelegateCreationOperation creation => creation.Target.Bare(),
        IConditionalAccessOperation access => access.WhenNotNull.Bare(),
        IConditionalAccessInstanceOperation when operation.Ancestors().Prepend(operation).FirstOrDefault(part => (part.Parent as IConditionalAccessOperation)?.WhenNotNull == part)
            is { Parent: IConditionalAccessOperation access } => access.Operation.Bare(),
        _ => operation,
    };

    /// <summary>The operation that uses this one's value.</summary>
    public static IOperation? Consumer(this IOperation operation) =>
        operation.Parent is IConversionOperation or IDelegateCreationOperation ? operation.Parent.Consumer() : operation.Parent;

    public static IEnumerable<IOperation> Ancestors(this IOperation operation)
    {
        for (var parent = operation.Parent; parent is not null; parent = parent.Parent)
        {
            yield return parent;
        }
    }

    /// <summary>What stands before the dot, for an instance method and an extension method alike.</summary>
    public static IOperation? Receiver(this IInvocationOperation call) =>
        call.Instance ?? (call.TargetMethod.IsExtensionMethod ? call.Argument(0) : null);

    public static IOperation? Argument(this IInvocationOperation call, int ordinal) =>
        call.Arguments.FirstOrDefault(argument => argument.Parameter?.Ordinal == ordinal)?.Value;

    /// <summary>The value of a call's last argument, if that is a lambda with a single return.</summary>
    public static IOperation? LambdaResult(this IInvocationOperation call) =>
        call.Arguments.LastOrDefault()?.Value.Bare() is IAnonymousFunctionOperation { Body.Operations: [IReturnOperation { ReturnedValue: { } value }] } ? value.Bare() : null;

    /// <summary>The local or parameter that an operation reads.</summary>
    public static ISymbol? Variable(this IOperation? operation) => operation?.Bare() switch
    {
        ILocalReferenceOperation reference => reference.Local,
        IParameterReferenceOperation reference => reference.Parameter,
        _ => null,
    };

    /// <summary>The innermost lambda or local function around an operation.</summary>
    public static IOperation? Function(this IOperation operation) =>
        operation.Ancestors().FirstOrDefault(parent => parent is ILocalFunctionOperation or IAnonymousFunctionOperation);

    public static bool Calls(this IOperation operation, string name) =>
        operation is IInvocationOperation { TargetMethod: var method } && method.Name == name && method.IsInOrmGen();

    public static bool IsNull(this IOperation operation) => operation.Bare().ConstantValue is { HasValue: true, Value: null };

    /// <summary>The name of the member that is called or read, rather than the whole chain before it.</summary>
    public static Location NameLocation(this IOperation operation) => ((operation.Syntax as InvocationExpressionSyntax)?.Expression ?? operation.Syntax) switch
    {
        MemberAccessExpressionSyntax access => access.Name.GetLocation(),
        MemberBindingExpressionSyntax binding => binding.Name.GetLocation(),
        var other => other.GetLocation(),
    };

    /// <summary>Source text for a message, on one line.</summary>
    public static string Quote(this SyntaxNode syntax)
    {
        const int Longest = 60;
        var text = string.Join(" ", syntax.ToString().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
        return text.Length <= Longest ? text : text.Substring(0, Longest) + "...";
    }

    public static void Report(this OperationAnalysisContext context, DiagnosticDescriptor rule, Location at, params string[] arguments) =>
        context.Report(rule, at, fix: null, arguments);

    public static void Report(this OperationAnalysisContext context, DiagnosticDescriptor rule, Location at, Fix? fix, params string[] arguments) =>
        context.ReportDiagnostic(Diagnostic.Create(rule, at, fix, [.. arguments]));
}
