using Microsoft.CodeAnalysis.Operations;
using OrmGen.Generator.Parsing;

namespace OrmGen.Generator.Diagnostics;

/// <summary>What a step can do to a query.</summary>
[Flags]
internal enum Effects
{
    None = 0,
    Filters = 1,
    Orders = 2,

    /// <summary>Changes what a row is, or includes associations in a way that cannot be followed.</summary>
    Reshapes = 4,
    Unknown = Filters | Orders | Reshapes,
}

/// <summary>The steps that may have built a query, followed back through locals to its table or association.</summary>
internal sealed class QueryChain
{
    private readonly HashSet<ILocalSymbol> _followed = new(SymbolEqualityComparer.Default);

    private QueryChain()
    {
    }

    public List<IInvocationOperation> Steps { get; } = [];

    /// <summary>The tables or associations that it starts from.</summary>
    public List<IOperation> Roots { get; } = [];

    /// <summary>Everything that it may do. A part that is out of sight, such as a parameter, may do anything.</summary>
    public Effects Effects { get; private set; }

    public static QueryChain Of(IOperation query)
    {
        var chain = new QueryChain();
        var pending = new Stack<IOperation>([query]);
        while (pending.Count > 0)
        {
            chain.Follow(pending.Pop().Bare(), pending);
        }

        chain.Effects |= chain.Roots.Count == 0 ? Effects.Unknown : Effects.None;
        return chain;
    }

    /// <summary>What the runtime's step of this name does; null if it has none.</summary>
    public static Effects? EffectsOf(string step) => step switch
    {
        "Where" or "WhereIf" or "WhereJson" or "Having" or "All" or "Include" => Effects.Filters,
        "OrderBy" or "OrderByDescending" or "ThenBy" or "ThenByDescending" or "OrderByText" => Effects.Orders,
        "Select" or "GroupBy" or "IncludeAll" or "LeftJoin" => Effects.Reshapes,
        "Join" => Effects.Filters | Effects.Reshapes,
        "Limit" or "Offset" or "Distinct" or "Set" or "Required" or "Unscoped" or "WithDeleted" or "WithRowHooks" or "ForUpdate" or "ForShare" => Effects.None,
        _ => null,
    };

    public bool May(Effects effects) => (Effects & effects) != 0;

    public IEnumerable<IInvocationOperation> Named(string name) => Steps.Where(step => step.TargetMethod.Name == name);

    private static Effects EffectsOf(IInvocationOperation step) => step.TargetMethod.Name switch
    {
        "Where" or "WhereIf" when IsJustTrue(step.LambdaResult()) => Effects.None,
        "WhereIf" when step.Arguments.Any(argument => argument.Value.ConstantValue is { HasValue: true, Value: false }) => Effects.None,
        var name => EffectsOf(name) ?? (IsConditionScope(step) ? Effects.Filters : Effects.Unknown),
    };

    private static bool IsJustTrue(IOperation? condition) => condition switch
    {
        IPropertyReferenceOperation { Property: { Name: "True" } property } => property.ContainingType.Is("OrmGen.Condition"),
        IInvocationOperation { TargetMethod: { Name: "All" } method, Arguments: [var items] } =>
            method.ContainingType.Is("OrmGen.Condition") && items.Value.Bare() is ICollectionExpressionOperation { Elements.IsEmpty: true },
        _ => false,
    };

    /// <summary>A scope from query to query may order or include. So may a private one of another assembly, which cannot be seen.</summary>
    private static bool IsConditionScope(IInvocationOperation step) =>
        step.Type is INamedTypeSymbol { TypeArguments: [.., var columns] } && columns.As("OrmGen.ModelColumns")?.TypeArguments[0] is INamedTypeSymbol model
        && MarkedMethods.Of(model, AttributeNames.Scope).Where(scope => (scope.Attribute.Argument("Name").Text() ?? scope.Method.Name) == step.TargetMethod.Name).ToList() is [_, ..] scopes
        && scopes.TrueForAll(scope => scope.Method.ReturnType.IsSelection());

    private void Follow(IOperation query, Stack<IOperation> pending)
    {
        switch (query)
        {
            case { Type: var type } when type.Is("OrmGen.Table"):
            case IPropertyReferenceOperation { Property.ContainingType: var owner } when owner.IsColumns():
                Roots.Add(query);
                break;
            case IInvocationOperation { TargetMethod.Name: "Related" } related when related.TargetMethod.IsInOrmGen():
                Roots.Add(query);
                Effects |= Effects.Filters;
                break;
            case IInvocationOperation step when step.TargetMethod.IsInOrmGen() && step.Receiver() is { } receiver:
                Steps.Add(step);
                Effects |= EffectsOf(step);
                pending.Push(receiver);
                break;
            case IConditionalOperation { WhenFalse: { } otherwise } choice:
                pending.Push(choice.WhenTrue);
                pending.Push(otherwise);
                break;
            case ILocalReferenceOperation { Local: var local }:
                if (_followed.Add(local))
                {
                    MethodBody.Around(query).ValuesOf(local).ForEach(pending.Push);
                }

                break;
            default:
                Effects |= Effects.Unknown;
                break;
        }
    }
}
