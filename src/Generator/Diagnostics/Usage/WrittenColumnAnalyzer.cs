using System.Collections.Immutable;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;
using OrmGen.Generator.Parsing;

namespace OrmGen.Generator.Diagnostics;

/// <summary>Reports an expression, a path or another table's column where a write needs a column of its own model.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class WrittenColumnAnalyzer : OrmGenAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = [Rules.NotAColumn];

    private protected override void Register(CompilationStartAnalysisContext context) => context.RegisterOperationAction(InUserCode(Analyze), OperationKind.Invocation);

    private static void Analyze(OperationAnalysisContext context)
    {
        var call = (IInvocationOperation)context.Operation;
        var name = call.TargetMethod.Name;
        if (name is not ("Set" or "IncrementAsync" or "DecrementAsync" or "UpdateAsync" or "UpsertAsync" or "BulkUpsertAsync" or "IsChanged" or "Previous")
            || !call.TargetMethod.IsInOrmGen())
        {
            return;
        }

        foreach (var argument in call.Arguments.Where(argument => argument.Parameter?.Name is "column" or "columns" or "on" or "update"))
        {
            if (argument.Value.Bare() is IAnonymousFunctionOperation { Body.Operations: [IReturnOperation { ReturnedValue: { } result }] })
            {
                foreach (var item in Items(result.Bare()).Select(item => item.Bare()).Where(IsNoColumn))
                {
                    context.Report(Rules.NotAColumn, item.Syntax.GetLocation(), name, item.Syntax.Quote());
                }
            }
        }
    }

    private static ImmutableArray<IOperation> Items(IOperation result) => result switch
    {
        ICollectionExpressionOperation list => list.Elements,
        IArrayCreationOperation { Initializer: { } array } => array.ElementValues,
        _ => [result],
    };

    /// <summary>An application's own methods and properties may return a column, so nothing is said of them.</summary>
    private static bool IsNoColumn(IOperation item) => item.Type.IsSelection() && item switch
    {
        IBinaryOperation or IUnaryOperation => true,
        IInvocationOperation { TargetMethod.Name: "Cast" } cast when cast.Type.ValueType().IsSameAs(cast.Instance?.Type.ValueType()) => false,
        IInvocationOperation call => call.TargetMethod.IsInOrmGen(),
        IPropertyReferenceOperation member => member.Property.IsInOrmGen() || (GeneratedFiles.Declares(member.Property) || member.Property.DeclaringSyntaxReferences.IsEmpty)
            && IsBeyondTheRow(member.Instance?.Bare()),
        _ => false,
    };

    private static bool IsBeyondTheRow(IOperation? owner) => owner switch
    {
        IPropertyReferenceOperation path => path.Property.ContainingType.IsSelection(),
        IFieldReferenceOperation { Field: { ContainingType.IsTupleType: true } part } => part.CorrespondingTupleField?.Name == "Item2",
        _ => false,
    };
}
