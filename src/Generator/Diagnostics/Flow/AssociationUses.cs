using Microsoft.CodeAnalysis.Operations;
using OrmGen.Generator.Parsing;

namespace OrmGen.Generator.Diagnostics;

/// <summary>Follows the objects that a write is given back through one method, to the places that use their associations.</summary>
internal sealed class AssociationUses
{
    private readonly ITypeSymbol _model;
    private readonly HashSet<ISymbol> _variables = new(SymbolEqualityComparer.Default);
    private readonly List<IPropertyReferenceOperation> _uses = [];
    private readonly Stack<IOperation> _pending = new();

    public AssociationUses(ITypeSymbol model, IOperation written)
    {
        _model = model;
        _pending.Push(written);
        while (_pending.Count > 0)
        {
            Follow(_pending.Pop().Bare());
        }
    }

    public IEnumerable<IPropertyReferenceOperation> Before(IInvocationOperation write) =>
        _uses.Where(use => use.Syntax.SpanStart < write.Syntax.Span.End).OrderBy(use => use.Syntax.SpanStart);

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

    private void Initialized(IObjectOrCollectionInitializerOperation? initializer) => _uses.AddRange((initializer?.Initializers ?? [])
        .Select(member => (member as IAssignmentOperation)?.Target ?? (member as IMemberInitializerOperation)?.InitializedMember)
        .OfType<IPropertyReferenceOperation>()
        .Where(member => RowOrigin.IsAssociation(member.Property)));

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
            case IPropertyReferenceOperation member when RowOrigin.IsAssociation(member.Property):
                _uses.Add(member);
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
