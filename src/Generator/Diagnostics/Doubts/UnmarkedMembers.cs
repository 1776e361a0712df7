using Microsoft.CodeAnalysis.CSharp.Syntax;
using OrmGen.Generator.Parsing;

namespace OrmGen.Generator.Diagnostics;

/// <summary>Finds the fields and hidden properties that keep other models. A view of a marked association keeps nothing, and is fine.</summary>
internal static class UnmarkedMembers
{
    public static void Check(Doubts doubts)
    {
        var table = doubts.Table;
        foreach (var field in table.Symbol.AndBaseTypes().Where(doubts.Catalog.IsLocal).SelectMany(level => level.GetMembers()).OfType<IFieldSymbol>())
        {
            if (field.IsStatic || Held(field.Type) is not { } held || field.Has(AttributeNames.NotMapped))
            {
                continue;
            }

            var isList = !held.IsSameAs(field.Type);
            var users = table.Properties.FindAll(property => Uses(property, field));
            var shown = users.Find(property => Held(property.Type) is not null);
            var isKept = field.AssociatedSymbol is not null || !field.IsImplicitlyDeclared;
            var isScratch = !isList && shown is null && field.DeclaredAccessibility == Accessibility.Private;
            if (isKept && !isScratch && !users.Exists(property => IsAccountedFor(property, table) || Caches(property, field)))
            {
                var member = shown?.Symbol ?? field.AssociatedSymbol ?? field;
                var at = doubts.PlaceOf(member);
                var marks = isList ? "[HasMany] or [BelongsToMany]" : "[BelongsTo] or [HasOne]";
                doubts.Report(Rules.UnmarkedAssociation, at, $"{table.Name}.{member.Name}", held.Name, marks);
            }
        }
    }

    /// <summary>The model that a type is, or is a collection of.</summary>
    private static ITypeSymbol? Held(ITypeSymbol type)
    {
        if (type.Has(AttributeNames.Model))
        {
            return type;
        }

        var items = type.AllInterfaces.Prepend(type).OfType<INamedTypeSymbol>()
            .FirstOrDefault(contract => contract.OriginalDefinition.SpecialType == SpecialType.System_Collections_Generic_IEnumerable_T);
        var item = items?.TypeArguments[0];
        item = item is INamedTypeSymbol { Name: "KeyValuePair", TypeArguments: [_, var value] } ? value : item;
        return item?.Has(AttributeNames.Model) == true ? item : null;
    }

    private static bool Uses(Property property, IFieldSymbol field) => field.AssociatedSymbol is { } owner
        ? owner.Name == property.Name
        : Mentions(property.Getter, field.Name) || Mentions(property.Setter, field.Name);

    private static bool Mentions(IMethodSymbol? accessor, string name) =>
        Accessors.BodyOf(accessor)?.DescendantNodes().Any(node => node is IdentifierNameSyntax && Accessors.NameOf(node) == name) == true;

    /// <summary>A count of the list that is <c>[NotMapped]</c> or a column says nothing about the list itself.</summary>
    private static bool IsAccountedFor(Property property, ParsedTable table) => Held(property.Type) is not null
        && (table.Declares(property.Name) || property.Attributes.Find(AttributeNames.NotMapped) is not null || AssociationParser.KindsOf(property).Any());

    /// <summary>Whether a getter fills the field with something that it worked out.</summary>
    private static bool Caches(Property property, IFieldSymbol field) =>
        Accessors.BodyOf(property.Getter)?.DescendantNodes().OfType<AssignmentExpressionSyntax>().Any(assignment =>
            (assignment.Left is FieldExpressionSyntax || Accessors.NameOf(assignment.Left) == field.Name) && !ComputedProperties.IsEmptyValue(assignment.Right)) == true;
}
