using System.Collections.Immutable;
using System.Globalization;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;
using OrmGen.Generator.Parsing;

namespace OrmGen.Generator.Diagnostics;

/// <summary>Reports arithmetic and counting that SQL does otherwise than the C# suggests.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class NumberAnalyzer : OrmGenAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = [Rules.DecimalBesideDouble, Rules.CountOfCondition, Rules.SumMayBeNull];

    private protected override void Register(CompilationStartAnalysisContext context)
    {
        context.RegisterOperationAction(InUserCode(AnalyzeOperator), OperationKind.Binary);
        context.RegisterOperationAction(InUserCode(AnalyzeCall), OperationKind.Invocation);
    }

    private static void AnalyzeOperator(OperationAnalysisContext context)
    {
        if (context.Operation is IBinaryOperation { OperatorMethod: not null } binary && binary.Type.IsSelection())
        {
            CheckMix(context, binary.LeftOperand, binary.RightOperand, isComparison: binary.Type.Is("OrmGen.Condition"));
        }
    }

    private static void AnalyzeCall(OperationAnalysisContext context)
    {
        var call = (IInvocationOperation)context.Operation;
        var name = call.TargetMethod.Name;
        if (name is not ("Count" or "Sum" or "Scalar") || !call.TargetMethod.IsInOrmGen())
        {
            return;
        }

        if (name == "Count" && call.TargetMethod.IsAggregate() && call.Argument(0) is { } counted && IsComparison(counted))
        {
            var fix = Fixes.Replace("Count the matches", $"Sql.Coalesce(Sql.Sum(Sql.Case({counted.Syntax}, 1, 0)), 0)");
            context.Report(Rules.CountOfCondition, call.Syntax.GetLocation(), fix, counted.Syntax.Quote());
        }
        else if (NullSums.MayBeNull(call) && NullSums.Harm(call) is { } harm)
        {
            context.Report(Rules.SumMayBeNull, call.Syntax.GetLocation(), Fixes.Replace("Use Sql.Coalesce", $"Sql.Coalesce({call.Syntax}, 0)"), harm);
        }
    }

    /// <summary>A bool column is a condition too, but counting its values is ordinary SQL.</summary>
    private static bool IsComparison(IOperation counted) => counted.Bare() switch
    {
        ILocalReferenceOperation local => MethodBody.Around(local).AlwaysHolds(local.Local, given => given.Variable() is null && IsComparison(given)),
        var value => value is IBinaryOperation or IUnaryOperation or IInvocationOperation && value.Type.Is("OrmGen.Condition"),
    };

    private static void CheckMix(OperationAnalysisContext context, IOperation left, IOperation right, bool isComparison)
    {
        if (Floating(left, right) is not { } floating || (floating is IBinaryOperation inner && Floating(inner.LeftOperand, inner.RightOperand) is not null))
        {
            return;
        }

        // A small whole number compares alike in both types.
        var constant = floating.ConstantValue.Value is { } value ? Convert.ToDouble(value, CultureInfo.InvariantCulture) : double.NaN;
        if (isComparison && constant % 1 == 0 && Math.Abs(constant) < 1e7)
        {
            return;
        }

        var literal = floating.Syntax is PrefixUnaryExpressionSyntax sign ? sign.Operand : floating.Syntax;
        var fix = literal is LiteralExpressionSyntax && Math.Abs(constant) < 1e28
            ? Fixes.Replace("Make it a decimal", floating.Syntax.ToString().TrimEnd('d', 'D', 'f', 'F') + "m")
            : null;
        var type = NumberType(floating) == SpecialType.System_Single ? "float" : "double";
        context.Report(Rules.DecimalBesideDouble, floating.Syntax.GetLocation(), fix, floating.Syntax.Quote(), type);
    }

    /// <summary>The floating-point operand, if the other is a decimal.</summary>
    private static IOperation? Floating(IOperation left, IOperation right) => (NumberType(AsWritten(left)), NumberType(AsWritten(right))) switch
    {
        (SpecialType.System_Decimal, SpecialType.System_Double or SpecialType.System_Single) => AsWritten(right),
        (SpecialType.System_Double or SpecialType.System_Single, SpecialType.System_Decimal) => AsWritten(left),
        _ => null,
    };

    private static IOperation AsWritten(IOperation operand) => operand is IConversionOperation { IsImplicit: true } conversion ? AsWritten(conversion.Operand) : operand;

    private static SpecialType? NumberType(IOperation operand) => (operand.Type.ValueType() ?? operand.Type)?.NonNullable().SpecialType;
}
