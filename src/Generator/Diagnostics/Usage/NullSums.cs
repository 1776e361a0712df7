using System.Globalization;
using Microsoft.CodeAnalysis.Operations;
using OrmGen.Generator.Parsing;

namespace OrmGen.Generator.Diagnostics;

/// <summary>Follows a sum outwards, to see whether NULL in place of 0 would change which rows match or what is stored.</summary>
internal static class NullSums
{
    private const string DropsRows = "the condition fails for those rows";

    /// <summary>A group always has a row, so its own sum is NULL only if its values can be.</summary>
    public static bool MayBeNull(IInvocationOperation call) => call.TargetMethod.Name switch
    {
        "Sum" when call.TargetMethod.IsAggregate() => call.Argument(0)?.Bare().Type.ValueType()?.AllowsNull() == true,
        "Sum" => call.TargetMethod.ContainingType.IsToMany(),
        "Scalar" => call.Argument(0)?.Bare() is IInvocationOperation select && select.LambdaResult()?.Calls("Sum") == true,
        _ => false,
    };

    /// <summary>What goes wrong, as the end of a sentence; null if nothing does, or if the code sees to the empty case.</summary>
    public static string? Harm(IInvocationOperation sum) => Harm(sum, isShifted: false) is { } harm && !IsGuarded(sum) ? harm : null;

    /// <summary><paramref name="isShifted"/> says that something was added, so that a sum of 0 no longer makes the value 0.</summary>
    private static string? Harm(IOperation value, bool isShifted)
    {
        switch (value.Consumer())
        {
            case IBinaryOperation { OperatorKind: BinaryOperatorKind.Add or BinaryOperatorKind.Subtract } arithmetic:
                return Harm(arithmetic, isShifted: true);
            case IBinaryOperation { OperatorKind: BinaryOperatorKind.Multiply } arithmetic:
                return Harm(arithmetic, isShifted);
            case IBinaryOperation { OperatorKind: BinaryOperatorKind.Divide } arithmetic:
                return arithmetic.LeftOperand.Bare() == value ? Harm(arithmetic, isShifted) : null;
            case IBinaryOperation comparison:
                var isLeft = comparison.LeftOperand.Bare() == value;
                var other = isLeft ? comparison.RightOperand : comparison.LeftOperand;
                return !other.IsNull() && (isShifted || MatchesZero(comparison, isLeft, other)) ? DropsRows : null;
            case IArgumentOperation { Parent: IInvocationOperation call } when call.Calls("Abs"):
                return Harm(call, isShifted);
            case IInvocationOperation call when call.Calls("Cast"):
                return Harm(call, isShifted);
            case IInvocationOperation call when call.Calls("Between") || call.Calls("NotBetween"):
                return isShifted ? DropsRows : null;
            case IVariableInitializerOperation { Parent: IVariableDeclaratorOperation declarator }:
                return MethodBody.Around(value).UsesOf(declarator.Symbol).Where(use => use.Syntax.SpanStart >= declarator.Syntax.Span.End)
                    .Select(use => Harm(use, isShifted)).FirstOrDefault(harm => harm is not null);
            case IReturnOperation result when isShifted && result.Function()?.Consumer()?.Parent?.Calls("Set") == true:
                return "those rows are set to NULL";
            default:
                return null;
        }
    }

    /// <summary>Whether a sum of 0 would pass. What it is compared with is taken to be positive, unless that is a constant.</summary>
    private static bool MatchesZero(IBinaryOperation comparison, bool isLeft, IOperation other)
    {
        var bound = other.Bare().ConstantValue.Value is { } constant and not (char or string) ? Convert.ToDouble(constant, CultureInfo.InvariantCulture) : 1;
        var (left, right) = isLeft ? (0d, bound) : (bound, 0d);
        var matches = comparison.OperatorKind switch
        {
            BinaryOperatorKind.LessThan => left < right,
            BinaryOperatorKind.LessThanOrEqual => left <= right,
            BinaryOperatorKind.GreaterThan => left > right,
            BinaryOperatorKind.GreaterThanOrEqual => left >= right,
            BinaryOperatorKind.Equals => left == right,
            _ => left != right,
        };
        return matches != comparison.Consumer() is IUnaryOperation { OperatorKind: UnaryOperatorKind.Not };
    }

    private static bool IsGuarded(IInvocationOperation sum)
    {
        var statement = sum.Ancestors().FirstOrDefault(part => part is IExpressionStatementOperation or IVariableDeclarationGroupOperation && part.Function() is null);
        var list = sum.Instance?.DescendantsAndSelf().OfType<IPropertyReferenceOperation>().FirstOrDefault(property => property.Type.IsToMany())?.Property;
        return (statement ?? sum.Function() ?? sum.Ancestors().Last()).Descendants().Any(part => part switch
        {
            IInvocationOperation { TargetMethod.Name: "Any" or "Count", Instance: { } rows } => list is not null && rows.DescendantsAndSelf()
                .Any(source => source is IPropertyReferenceOperation other && SymbolEqualityComparer.Default.Equals(other.Property, list)),
            IBinaryOperation test => test.RightOperand.IsNull() && test.Type.IsSelection()
                && (test.LeftOperand.Variable() is not null || test.LeftOperand.Bare().Calls(sum.TargetMethod.Name)),
            _ => false,
        });
    }
}
