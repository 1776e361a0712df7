using Microsoft.CodeAnalysis.Operations;
using OrmGen.Generator.Parsing;

namespace OrmGen.Generator.Diagnostics;

/// <summary>Whether the code before a write sees to the foreign key of an association that it assigns, or goes by that key.</summary>
internal sealed class ForeignKeyUses(IPropertyReferenceOperation edit, List<IOperation> before, INamedTypeSymbol model, Catalog catalog)
{
    private readonly List<IOperation> _sources = AssociationEdits.Assigned(edit) is { } value ? [.. AssociationEdits.Sources(value)] : [];

    /// <summary>The key is set, by the method or by the association's own setter, or the parent is the one that it names.</summary>
    public bool MatchParent(AttributeData attribute)
    {
        var property = new Property(model, edit.Property);
        if (Accessors.HasEffects(property) || !catalog.IsModel(model) || !catalog.IsModel(property.Type)
            || catalog.Table(model.OriginalDefinition).Value is not { } owner
            || catalog.Table((INamedTypeSymbol)property.Type.OriginalDefinition).Value is not { } target
            || new ForeignKeyResolver(property, attribute, catalog, new(model)).BelongsTo(owner, target) is not { } key)
        {
            return true;
        }

        return IsLoadedForOwner() || before.Exists(part => part switch
        {
            IPropertyReferenceOperation use => use.Instance?.Type.IsSameAs(model) == true && key.Properties.Contains(use.Property.Name)
                && (MethodBody.ValueGiven(use) is not null || _sources.Contains(use) || MayBeFoundEqual(use)),
            _ => IsConstructorArgument(part, model, key.Properties),
        });
    }

    /// <summary>The child's key is set or looked at, or is the one that the child was found by.</summary>
    public bool MatchChild()
    {
        if (!catalog.IsModel(model) || !catalog.IsModel(edit.Property.Type)
            || catalog.Model(model.OriginalDefinition).Value?.Associations.FirstOrDefault(other => other.Property == edit.Property.Name) is not { } association
            || catalog.Model((INamedTypeSymbol)edit.Property.Type.OriginalDefinition).Value is not { } child)
        {
            return true;
        }

        var key = association.TargetProperties;
        return child.Key.SequenceEqual(key) || _sources.Exists(IsOwner) || IsLoadedForOwner() || before.Exists(part =>
            part is IPropertyReferenceOperation use ? key.Contains(use.Property.Name) : IsConstructorArgument(part, edit.Property.Type, key));
    }

    private static bool IsConstructorArgument(IOperation part, ITypeSymbol type, IEnumerable<string> key) =>
        part is IArgumentOperation { Parent: IObjectCreationOperation creation, Parameter.Name: var name, ArgumentKind: ArgumentKind.Explicit }
        && creation.Type.IsSameAs(type) && key.Contains(name, StringComparer.OrdinalIgnoreCase);

    private bool IsOwner(IOperation part) => part.Variable() is { } variable && SymbolEqualityComparer.Default.Equals(variable, edit.Instance.Variable());

    private bool IsLoadedForOwner() => _sources.Exists(part => part.Calls("Related") || (IsOwner(part) && part.Consumer() is IArgumentOperation or IInvocationOperation));

    /// <summary>A comparison may show that the parent is the right one already, unless the edit is made where the keys differ.</summary>
    private bool MayBeFoundEqual(IOperation key)
    {
        var test = key.Consumer() is IPropertyReferenceOperation { Property.Name: "Value" } inner ? inner.Consumer() : key.Consumer();
        if (test is not IBinaryOperation { OperatorKind: BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals } comparison)
        {
            return (test is IArgumentOperation ? test.Parent : test) is IInvocationOperation { TargetMethod.Name: "Equals" or "Equal" };
        }

        if (comparison.RightOperand.IsNull() || comparison.Parent is not IConditionalOperation choice)
        {
            return !comparison.RightOperand.IsNull();
        }

        var whereEqual = comparison.OperatorKind == BinaryOperatorKind.Equals;
        return edit.Ancestors().Contains(choice.WhenTrue) == whereEqual;
    }
}
