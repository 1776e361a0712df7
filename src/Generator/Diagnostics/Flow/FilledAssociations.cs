using Microsoft.CodeAnalysis.Operations;
using OrmGen.Generator.Parsing;

namespace OrmGen.Generator.Diagnostics;

/// <summary>Follows the objects that a write is given back through one method, to the places that plainly fill their associations.</summary>
internal sealed class FilledAssociations
{
    private readonly ITypeSymbol _model;
    private readonly HashSet<ISymbol> _variables = new(SymbolEqualityComparer.Default);
    private readonly List<IPropertyReferenceOperation> _fills = [];
    private readonly Stack<IOperation> _pending = new();

    public FilledAssociations(ITypeSymbol model, IOperation written)
    {
        _model = model;
        _pending.Push(written);
        while (_pending.Count > 0)
        {
            Follow(_pending.Pop().Bare());
        }
    }

    public IEnumerable<IPropertyReferenceOperation> Before(IInvocationOperation write) =>
        _fills.Where(fill => fill.Syntax.SpanStart < write.Syntax.Span.End).OrderBy(fill => fill.Syntax.SpanStart);

    /// <summary>A parent counts whatever it is. Children count if they are made or listed here, since loading them by hand is fine.</summary>
    private static bool IsFilled(IPropertyReferenceOperation use) => RowOrigin.IsAssociation(use.Property) && use.Consumer() switch
    {
        IAssignmentOperation assignment when assignment.Target == use =>
            use.Property.Has(AttributeNames.BelongsTo) ? !IsBlank(assignment.Value) : HasItems(assignment.Value, depth: 0),
        IMemberInitializerOperation nested => !nested.Initializer.Initializers.IsEmpty,
        IInvocationOperation { TargetMethod.Name: "Add" or "AddRange" or "Insert" } call => call.Instance?.Bare() == use,
        IConditionalAccessOperation { WhenNotNull: IInvocationOperation { TargetMethod.Name: "Add" or "AddRange" or "Insert" } } => true,
        _ => false,
    };

    private static bool IsBlank(IOperation value) => value.IsNull() || value.Bare() is IDefaultValueOperation;

    private static bool HasItems(IOperation value, int depth) => value.Bare() switch
    {
        ICollectionExpressionOperation list => list.Elements.Any(item => item is not ISpreadOperation spread || HasItems(spread.Operand, depth)),
        IObjectCreationOperation { Type: { } type } creation => type.Has(AttributeNames.Model) || creation.Initializer is { Initializers.IsEmpty: false },
        IInvocationOperation call => call.TargetMethod.IsInSystem()
            && call.Descendants().Any(part => part is IObjectCreationOperation { Type: { } type } && type.Has(AttributeNames.Model)),
        ILocalReferenceOperation local => depth < 3 && MethodBody.Around(local).ValuesOf(local.Local).Exists(given => HasItems(given, depth + 1)),
        _ => false,
    };

    private void Follow(IOperation value)
    {
        switch (value)
        {
            case IObjectCreationOperation creation when creation.Type.IsSameAs(_model):
                Initialized(creation.Initializer);
                break;
            case IWithOperation copy:
                Initialized(copy.Initializer);
                break;
            case ILocalReferenceOperation or IParameterReferenceOperation:
                FollowVariable(value.Variable()!, MethodBody.Around(value));
                break;
            case IForEachLoopOperation loop:
                _pending.Push(loop.Collection);
                break;
            case IInvocationOperation call when !call.TargetMethod.IsInSystem() && !call.Calls("Track"):
            case IMemberReferenceOperation:
                // What another method or a member gives may have been saved, or may not be these objects at all.
                break;
            default:
                value.ChildOperations.ToList().ForEach(_pending.Push);
                break;
        }
    }

    private void Initialized(IObjectOrCollectionInitializerOperation? initializer) => _fills.AddRange((initializer?.Initializers ?? [])
        .Select(member => (member as IAssignmentOperation)?.Target ?? (member as IMemberInitializerOperation)?.InitializedMember)
        .OfType<IPropertyReferenceOperation>()
        .Where(IsFilled));

    private void FollowVariable(ISymbol variable, MethodBody body)
    {
        var type = (variable as ILocalSymbol)?.Type ?? ((IParameterSymbol)variable).Type;
        if (!type.Mentions(_model.IsSameAs) || !_variables.Add(variable))
        {
            return;
        }

        foreach (var use in body.UsesOf(variable))
        {
            if (MethodBody.ValueGiven(use) is { } given)
            {
                _pending.Push(given);
            }
            else
            {
                FollowUse(use, body);
            }
        }
    }

    private void FollowUse(IOperation use, MethodBody body)
    {
        switch (use.Consumer())
        {
            case IPropertyReferenceOperation { Property: { IsIndexer: true } or { Name: "Model", ContainingType.Name: "Tracked" } } or IArrayElementReferenceOperation:
                FollowUse(use.Consumer()!, body);
                break;
            case IPropertyReferenceOperation member when IsFilled(member):
                _fills.Add(member);
                break;
            case IInvocationOperation { TargetMethod.Name: "Add" or "AddRange" } call when call.TargetMethod.IsInSystem():
                _pending.Push(call.Arguments[0].Value);
                break;
            case IForEachLoopOperation { LoopControlVariable: IVariableDeclaratorOperation item }:
                FollowVariable(item.Symbol, body);
                break;
        }
    }
}
