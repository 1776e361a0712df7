using System.Collections.Immutable;
using Microsoft.CodeAnalysis.Operations;
using OrmGen.Generator.Parsing;

namespace OrmGen.Generator.Diagnostics;

/// <summary>The finder in the same method that a row, or a list of rows, came from.</summary>
internal sealed record RowOrigin(IInvocationOperation Finder)
{
    /// <summary>Ends the search in locals that are assigned from each other.</summary>
    private const int Deepest = 40;

    /// <summary>The associations that lead from the finder's rows to these.</summary>
    public ImmutableList<string> Path { get; private init; } = [];

    /// <summary>The loop, or the lambda, that takes the rows one by one.</summary>
    public IOperation? Loop { get; private init; }

    /// <summary>The variables that the rows passed through.</summary>
    public ImmutableList<ISymbol> Variables { get; private init; } = [];

    /// <summary>Whether these are values computed from the rows, rather than the rows.</summary>
    public bool IsDerived { get; private init; }

    public static RowOrigin? Of(IOperation value) => Trace(value, Deepest);

    public static bool IsAssociation(IPropertySymbol property)
    {
        foreach (var attribute in property.GetAttributes())
        {
            if (attribute.AttributeClass?.BaseType.Is("OrmGen.AssociationAttribute") == true)
            {
                return !property.Has(AttributeNames.NotMapped);
            }
        }

        return false;
    }

    private static RowOrigin? Trace(IOperation? value, int depth) => depth-- == 0 ? null : value?.Bare() switch
    {
        IInvocationOperation call when call.TargetMethod.ReturnsRows() => new(call),
        IInvocationOperation call when call.TargetMethod.IsInSystem() => ThroughMethod(call, depth),
        IAwaitOperation awaited => Trace(awaited.Operation, depth),
        ICoalesceOperation coalesce when coalesce.WhenNull.Bare() is IThrowOperation or ICollectionExpressionOperation { Elements.IsEmpty: true } => Trace(coalesce.Value, depth),
        IDeconstructionAssignmentOperation assignment => Trace(assignment.Value, depth),
        IForEachLoopOperation loop => Trace(loop.Collection, depth) is { } rows ? rows with { Loop = loop } : null,
        IArrayElementReferenceOperation item => Indexed(Trace(item.ArrayReference, depth), item),
        IImplicitIndexerReferenceOperation item => Trace(item.Instance, depth),
        IPropertyReferenceOperation { Property.IsIndexer: true } item when item.Property.IsInSystem() => Indexed(Trace(item.Instance, depth), item),
        IPropertyReferenceOperation member when IsAssociation(member.Property) =>
            Trace(member.Instance, depth) is { } owner ? owner with { Path = owner.Path.Add(member.Property.Name) } : null,
        IMemberReferenceOperation { Member.Name: "Result" or "Rows" or "Items" } member when member.Member.IsInSystem() || member.Member.IsInOrmGen() => Trace(member.Instance, depth),
        ILocalReferenceOperation local => MethodBody.Around(local).ValuesOf(local.Local) is [var only] ? Through(local.Local, Trace(only, depth)) : null,
        IParameterReferenceOperation { Parameter: { Ordinal: 0, ContainingSymbol: IMethodSymbol { MethodKind: MethodKind.AnonymousFunction } } } item => ThroughLambda(item, depth),
        _ => null,
    };

    private static RowOrigin? Through(ISymbol variable, RowOrigin? rows) => rows is null ? null : rows with { Variables = rows.Variables.Add(variable) };

    private static RowOrigin? ThroughMethod(IInvocationOperation call, int depth) => call.TargetMethod.Name switch
    {
        "ConfigureAwait" or "WithCancellation" or "GetAwaiter" or "GetResult" or "Where" or "FindAll" or "OrderBy" or "OrderByDescending" or "ThenBy" or "ThenByDescending"
            or "Skip" or "Take" or "Reverse" or "Distinct" or "DistinctBy" or "ToList" or "ToArray" or "ToListAsync" or "ToArrayAsync" or "AsEnumerable"
            or "First" or "Last" or "Single" or "Find" or "ElementAt" or "MinBy" or "MaxBy" => Trace(call.Receiver(), depth),
        "FirstOrDefault" or "LastOrDefault" or "SingleOrDefault" when call.TargetMethod.Parameters.All(parameter => parameter.Name != "defaultValue") => Trace(call.Receiver(), depth),
        "Select" or "ConvertAll" => Trace(call.Receiver(), depth) is { } rows ? rows with { IsDerived = true } : null,
        _ => null,
    };

    private static RowOrigin? ThroughLambda(IParameterReferenceOperation item, int depth)
    {
        var lambda = item.Ancestors().OfType<IAnonymousFunctionOperation>().FirstOrDefault(function => SymbolEqualityComparer.Default.Equals(function.Symbol, item.Parameter.ContainingSymbol));
        return lambda?.Consumer()?.Parent is IInvocationOperation call && call.TargetMethod.IsInSystem()
            && call.TargetMethod.Name is "Select" or "SelectMany" or "ConvertAll" or "ForEach" or "ForEachAsync" or "Where" or "Find" or "FindAll" or "Any" or "All" or "Exists"
                or "Count" or "Sum" or "Average" or "Min" or "Max" or "First" or "FirstOrDefault" or "OrderBy" or "OrderByDescending" or "ThenBy" or "ThenByDescending" or "ToDictionary"
            && !MethodBody.Around(item).UsesOf(item.Parameter).Any(use => MethodBody.ValueGiven(use) is not null)
            && Trace(call.Receiver() ?? call.Argument(0), depth) is { } rows
            ? Through(item.Parameter, rows with { Loop = lambda })
            : null;
    }

    private static RowOrigin? Indexed(RowOrigin? rows, IOperation item) => rows is null ? null : rows with
    {
        Loop = item.Ancestors().OfType<IForLoopOperation>().FirstOrDefault(loop =>
            item.Descendants().OfType<ILocalReferenceOperation>().Any(index => loop.Locals.Contains(index.Local))) ?? rows.Loop,
    };
}
