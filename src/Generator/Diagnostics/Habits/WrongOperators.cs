using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;
using OrmGen.Generator.Parsing;

namespace OrmGen.Generator.Diagnostics;

/// <summary>Says in plain words why an operator does not exist for a column's type.</summary>
internal static class WrongOperators
{
    private const string Text = "text";
    private const string Arrays = "arrays";
    private const string Ranges = "ranges";
    private const string Json = "JSON";
    private const string Dates = "dates";
    private const string Times = "times of day";
    private const string Flags = "booleans";

    public static void CheckMember(OperationAnalysisContext context, SemanticModel semantics, MemberAccessExpressionSyntax member)
    {
        var name = member.Name.Identifier.ValueText;
        if (semantics.GetTypeInfo(member.Expression).Type is not { } type || type.ValueType() is not { } value || value.IsUnresolved())
        {
            return;
        }

        var advice = name switch
        {
            "HasValue" => "Compare it with null",
            "Value" => "Use the column itself, since its operators allow for null",
            "GetValueOrDefault" => "Use Sql.Coalesce",
            _ when KindsWith(name) is [_, ..] kinds && !kinds.Intersect(KindsOf(type, value)).Any() =>
                $"It is for {string.Join(", ", kinds)}{(kinds is [Text] ? ", so convert the column with Cast<string>() or use another operator" : "")}",
            _ => null,
        };
        if (advice is not null)
        {
            context.Report(Rules.WrongColumnType, member.Name.GetLocation(), name, Describe(member.Expression, type), advice);
        }
    }

    /// <summary>An operator that compiled either has a method, or is built in and has converted its operands to object.</summary>
    public static void CheckOperator(OperationAnalysisContext context)
    {
        switch (context.Operation)
        {
            case IBinaryOperation { OperatorMethod: null, SemanticModel: { } semantics, Syntax: BinaryExpressionSyntax syntax } binary
                when (binary.LeftOperand.Type.IsSelection() || binary.RightOperand.Type.IsSelection())
                && semantics.GetTypeInfo(syntax.Left).Type is var left && semantics.GetTypeInfo(syntax.Right).Type is var right
                && !binary.Descendants().Any(part => part is IInvalidOperation) && semantics.GetSymbolInfo(syntax).Symbol is null
                && left?.IsUnresolved() != true && right?.IsUnresolved() != true:
                var operands = $"{Describe(syntax.Left, left)} and {Describe(syntax.Right, right)}";
                context.Report(Rules.WrongColumnType, syntax.GetLocation(), syntax.OperatorToken.Text, operands, Advice(binary.OperatorKind, left, right));
                break;
            case IUnaryOperation { OperatorMethod: null, OperatorKind: UnaryOperatorKind.Not or UnaryOperatorKind.Minus, Syntax: PrefixUnaryExpressionSyntax syntax } unary
                when unary.Operand.Type.ValueType()?.IsUnresolved() == false:
                var advice = unary.OperatorKind == UnaryOperatorKind.Not ? "It is for conditions, so compare the column with something first" : "It is for numbers";
                context.Report(Rules.WrongColumnType, syntax.GetLocation(), syntax.OperatorToken.Text, Describe(syntax.Operand, unary.Operand.Type), advice);
                break;
        }
    }

    private static string Advice(BinaryOperatorKind kind, ITypeSymbol? left, ITypeSymbol? right) => kind switch
    {
        BinaryOperatorKind.And or BinaryOperatorKind.Or or BinaryOperatorKind.ConditionalAnd or BinaryOperatorKind.ConditionalOr =>
            left?.SpecialType == SpecialType.System_Boolean || right?.SpecialType == SpecialType.System_Boolean
                ? "A C# bool is not a condition, so use WhereIf, or make it one with Sql.Value"
                : "It is for conditions, so compare each column with something first",
        BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals => "Give both sides the same type, converting a column with Cast<T>()",
        BinaryOperatorKind.LessThan or BinaryOperatorKind.LessThanOrEqual or BinaryOperatorKind.GreaterThan or BinaryOperatorKind.GreaterThanOrEqual =>
            "Give both sides the same type, one that has an order, converting a column with Cast<T>()",
        BinaryOperatorKind.Add or BinaryOperatorKind.Subtract or BinaryOperatorKind.Multiply or BinaryOperatorKind.Divide or BinaryOperatorKind.Remainder =>
            "It is for numbers that C# could combine, so convert one side with Cast<T>()",
        _ => "Columns do not have this operator, so write it with Sql.Raw",
    };

    private static string Describe(ExpressionSyntax operand, ITypeSymbol? type) => type switch
    {
        null => operand.Quote(),
        _ when type.ValueType() is { } value => $"'{operand.Quote()}' (a column of {value.ShortName()})",
        _ => $"'{operand.Quote()}' ({(type.IsColumns() ? "a whole row" : type.NonNullable().ShortName())})",
    };

    private static string[] KindsWith(string member) => member switch
    {
        "Like" or "NotLike" or "ILike" or "NotILike" or "LikeAny" or "NotLikeAny" or "ILikeAny" or "NotILikeAny" or "StartsWith" or "EndsWith" or "ToLower" or "ToUpper" or "Trim" => [Text],
        "Contains" => [Text, Arrays, Ranges, Json],
        "Length" => [Text, Arrays],
        "ContainsAll" => [Arrays],
        "Overlaps" or "ContainedBy" => [Arrays, Ranges],
        "AdjacentTo" or "StrictlyLeftOf" or "StrictlyRightOf" or "DoesNotExtendRightOf" or "DoesNotExtendLeftOf" or "Lower" or "Upper" or "LowerInclusive" or "UpperInclusive" => [Ranges],
        "Path" or "AsNumber" or "AsText" or "AsBool" or "ArrayLength" or "HasKey" => [Json],
        "Year" or "Month" or "Day" or "DayOfWeek" or "DayOfYear" => [Dates],
        "Hour" or "Minute" or "Second" => [Times],
        "IsNotTrue" or "IsNotFalse" => [Flags],
        _ => [],
    };

    private static IEnumerable<string> KindsOf(ITypeSymbol column, ITypeSymbol value)
    {
        string[] kinds = value.NonNullable() switch
        {
            { SpecialType: SpecialType.System_String } => [Text],
            { SpecialType: SpecialType.System_Boolean } => [Flags],
            IArrayTypeSymbol or { Name: "List" } => [Arrays],
            { Name: "Range" } => [Ranges],
            { Name: "DateTime" or "DateTimeOffset" } => [Dates, Times],
            { Name: "DateOnly" } => [Dates],
            { Name: "TimeOnly" } => [Times],
            _ => [],
        };
        return column.As("OrmGen.JsonExpr") is null ? kinds : kinds.Append(Json);
    }
}
