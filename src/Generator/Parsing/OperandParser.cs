using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace OrmGen.Generator.Parsing;

/// <summary>Finds the lists and nullable enums that <c>Sql.Raw&lt;T&gt;</c> and its kin name, whose types the runtime cannot build.</summary>
internal static class OperandParser
{
    public static bool IsCandidate(SyntaxNode node) => node is GenericNameSyntax
    {
        Identifier.ValueText: "Raw" or "Fn" or "Cast" or "Value",
        TypeArgumentList.Arguments: [not (PredefinedTypeSyntax or NullableTypeSyntax { ElementType: PredefinedTypeSyntax })],
    };

    // The receiver may be a column that is not generated yet, so it is not checked. A needless registration does no harm.
    public static RegistrationSpec? Parse(SyntaxNode node, SemanticModel semantics, CancellationToken cancellation)
    {
        var catalog = Catalog.Of(semantics.Compilation);
        var type = semantics.GetTypeInfo(((GenericNameSyntax)node).TypeArgumentList.Arguments[0], cancellation).Type;
        if (type is null || type.Mentions(part => part.TypeKind is TypeKind.TypeParameter or TypeKind.Error) || !catalog.IsVisibleInAssembly(type))
        {
            return null;
        }

        if (BuiltInTypes.IsBytes(type) || BuiltInTypes.ItemOf(type) is not { } item)
        {
            return type.IsValueType && type.AllowsNull() ? RegistrationParser.ForType(type.NonNullable(), catalog) : null;
        }

        // string[] and string?[] are one type at run time, so its items allow null.
        var annotation = item.IsValueType ? item.NullableAnnotation : NullableAnnotation.Annotated;
        ITypeSymbol list = type is INamedTypeSymbol named
            ? named.OriginalDefinition.Construct([item], [annotation])
            : semantics.Compilation.CreateArrayTypeSymbol(item, 1, annotation);
        return ValueParser.ParseBare(list.WithNullableAnnotation(NullableAnnotation.NotAnnotated), catalog) is { } value
            ? new(value.Spec, OnlyNullable: false)
            : null;
    }
}
