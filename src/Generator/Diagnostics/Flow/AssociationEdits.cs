using Microsoft.CodeAnalysis.Operations;
using OrmGen.Generator.Parsing;

namespace OrmGen.Generator.Diagnostics;

/// <summary>Tells a use of an association that means to change what is stored from one that reads it, or loads it by hand.</summary>
internal static class AssociationEdits
{
    /// <summary>Ends the search in locals that are assigned from each other.</summary>
    private const int Deepest = 3;

    public static IOperation? Assigned(IPropertyReferenceOperation use) =>
        use.Consumer() is IAssignmentOperation assignment && assignment.Target == use ? assignment.Value : null;

    public static bool SetsParent(IPropertyReferenceOperation use) => Assigned(use) is { } value ? !IsBlank(value) : Adds(use);

    /// <summary>Children count if they are made or listed here. A row that is yet to be created has none to load, so then any count.</summary>
    public static bool AddsChildren(IPropertyReferenceOperation use, bool isNewRow) =>
        Assigned(use) is { } value ? HasItems(value, isNewRow, Deepest) : Adds(use);

    public static bool RemovesChildren(IPropertyReferenceOperation use) => Assigned(use) is { } value
        ? use.Property.Has(AttributeNames.HasOne) && value.IsNull()
        : CallOn(use)?.TargetMethod.Name is "Clear" or "Remove" or "RemoveAt" or "RemoveAll" or "RemoveRange";

    /// <summary>Whether a value was got with no regard to its owner: it was passed in, created, or found by its own key.</summary>
    public static bool IsUnrelated(IOperation value, int depth = Deepest) => value.Bare() switch
    {
        IParameterReferenceOperation parameter => parameter.Parameter.ContainingSymbol is not IMethodSymbol { MethodKind: MethodKind.AnonymousFunction },
        IAwaitOperation awaited => IsUnrelated(awaited.Operation, depth),
        IInvocationOperation { TargetMethod.Name: "ConfigureAwait", Instance: { } task } => IsUnrelated(task, depth),
        IInvocationOperation { TargetMethod: { Name: "CreateAsync" or "FindByIdAsync" } method } => method.IsInOrmGen(),
        ILocalReferenceOperation local => depth > 0 && MethodBody.Around(local).ValuesOf(local.Local) is [var only] && IsUnrelated(only, depth - 1),
        _ => false,
    };

    /// <summary>Everything that goes into working a value out, also by way of locals.</summary>
    public static IEnumerable<IOperation> Sources(IOperation value, int depth = Deepest)
    {
        var whole = value switch
        {
            IForEachLoopOperation loop => loop.Collection,
            IArgumentOperation { Parent: { } call } => call,
            _ => value,
        };
        var parts = whole.DescendantsAndSelf().ToList();
        var given = parts.OfType<ILocalReferenceOperation>().SelectMany(local => MethodBody.Around(local).ValuesOf(local.Local)).Distinct();
        return depth == 0 ? parts : parts.Concat(given.SelectMany(source => Sources(source, depth - 1)));
    }

    private static bool IsBlank(IOperation value) => value.IsNull() || value.Bare() is IDefaultValueOperation;

    private static bool Adds(IOperation use) => use.Consumer() is IMemberInitializerOperation nested ? !nested.Initializer.Initializers.IsEmpty : Addition(use) is not null;

    private static IInvocationOperation? Addition(IOperation use) => CallOn(use) is { TargetMethod.Name: "Add" or "AddRange" or "Insert" } call ? call : null;

    private static IInvocationOperation? CallOn(IOperation use) => use.Consumer() switch
    {
        IInvocationOperation call => call,
        IConditionalAccessOperation access => access.WhenNotNull as IInvocationOperation,
        _ => null,
    };

    private static bool HasItems(IOperation value, bool isNewRow, int depth) => value.Bare() switch
    {
        ICollectionExpressionOperation list => list.Elements.Any(item => item is not ISpreadOperation spread || HasItems(spread.Operand, isNewRow, depth)),
        IObjectCreationOperation creation => IsNewModel(creation) || creation.Initializer is { Initializers.IsEmpty: false }
            || creation.Arguments.Any(argument => argument.Value.Type is { IsValueType: false } && HasItems(argument.Value, isNewRow, depth)),
        IInvocationOperation call when call.TargetMethod.IsInSystem() =>
            call.Descendants().Any(IsNewModel) || (isNewRow && call.Receiver() is { } source && HasItems(source, isNewRow, depth)),
        ILocalReferenceOperation local => depth > 0 && IsFilled(local, isNewRow, depth - 1),
        ICoalesceOperation either => HasItems(either.Value, isNewRow, depth),
        IParameterReferenceOperation or IAwaitOperation or IInvocationOperation or IMemberReferenceOperation { Member.IsStatic: false } => isNewRow,
        _ => false,
    };

    private static bool IsFilled(ILocalReferenceOperation list, bool isNewRow, int depth)
    {
        var body = MethodBody.Around(list);
        return body.ValuesOf(list.Local).Exists(given => HasItems(given, isNewRow, depth))
            || body.UsesOf(list.Local).Select(Addition).OfType<IInvocationOperation>()
                .Any(call => isNewRow || HasItems(call.Arguments[call.Arguments.Length - 1].Value, isNewRow, depth));
    }

    private static bool IsNewModel(IOperation value) => value is IObjectCreationOperation { Type: { } type } && type.Has(AttributeNames.Model);
}
