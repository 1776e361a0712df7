using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace OrmGen.Generator.Parsing;

/// <summary>Finds the row type at a call of <c>QueryAsync&lt;T&gt;</c> or <c>StreamAsync&lt;T&gt;</c>.</summary>
internal static class RawQueryParser
{
    public static bool IsCandidate(SyntaxNode node) =>
        node is GenericNameSyntax { Identifier.ValueText: "QueryAsync" or "StreamAsync", TypeArgumentList.Arguments.Count: 1 };

    public static Parsed<RowSpec> Parse(SyntaxNode node, SemanticModel semantics, CancellationToken cancellation)
    {
        var name = (GenericNameSyntax)node;
        var argument = name.TypeArgumentList.Arguments[0];
        var receiver = ReceiverOf(name, semantics, cancellation);

        // Until the base class is generated, a receiver such as db.With(tx) has no type. A needless reader does no harm.
        var isUnknown = receiver is null or { TypeKind: TypeKind.Error };
        if ((!isUnknown && !IsDatabase(receiver!)) || semantics.GetTypeInfo(argument, cancellation).Type is not { } type
            || type.Mentions(part => part.TypeKind is TypeKind.TypeParameter or TypeKind.Error))
        {
            return new(null, []);
        }

        // The semantic model does not report the outermost annotation of a type argument.
        if (!type.IsValueType)
        {
            var isNullable = argument is NullableTypeSyntax || !semantics.GetNullableContext(argument.SpanStart).AnnotationsEnabled();
            type = type.WithNullableAnnotation(isNullable ? NullableAnnotation.Annotated : NullableAnnotation.NotAnnotated);
        }

        var (row, reason) = Row(type, Catalog.Of(semantics.Compilation));
        return new(row, reason is null || isUnknown ? [] : [Diagnostic.Create(Rules.UnreadableRow, argument.GetLocation(), type.ShortName(), reason)]);
    }

    private static ITypeSymbol? ReceiverOf(GenericNameSyntax name, SemanticModel semantics, CancellationToken cancellation)
    {
        var receiver = name.Parent switch
        {
            MemberAccessExpressionSyntax access when access.Name == name => access.Expression,
            MemberBindingExpressionSyntax binding =>
                binding.Ancestors().OfType<ConditionalAccessExpressionSyntax>().FirstOrDefault(access => access.WhenNotNull.Span.Contains(binding.Span))?.Expression,
            _ => null,
        };
        if (receiver is not null)
        {
            return semantics.GetTypeInfo(receiver, cancellation).Type;
        }

        return semantics.GetSymbolInfo(name, cancellation).Symbol is { } method ? method.ContainingType : null;
    }

    private static bool IsDatabase(ITypeSymbol type) => type is ITypeParameterSymbol parameter
        ? parameter.ConstraintTypes.Any(IsDatabase)
        : type.AndBaseTypes().Any(level => level.Is(DatabaseParser.BaseClass) || level.Has(AttributeNames.Database));

    /// <summary>Gives neither a row nor a reason for a broken model or projection, which has its own diagnostic.</summary>
    private static (RowSpec? Row, string? Reason) Row(ITypeSymbol type, Catalog catalog)
    {
        if (!catalog.IsVisibleInAssembly(type))
        {
            return (null, "generated code cannot see a private, protected or file-local type");
        }

        if (type is INamedTypeSymbol model && catalog.IsModel(model))
        {
            return (catalog.Table(model.OriginalDefinition).Value is { } table ? new ModelRowSpec(table.Reference) : null, null);
        }

        if (type is INamedTypeSymbol projection && projection.Has(AttributeNames.Projection))
        {
            var canRead = catalog.IsLocal(projection)
                ? catalog.Projection(projection.OriginalDefinition).Value?.CanReadRawRows
                : !projection.GetMembers(ProjectionSpec.RegisterMethod).IsEmpty;
            return (canRead == true ? new ProjectionRowSpec(RuntimeName(type)) : null, canRead == false ? "one of its members does not fit in one column" : null);
        }

        var isTuple = type is INamedTypeSymbol { IsTupleType: true, TupleElements.Length: > 0 };
        var parts = isTuple ? ((INamedTypeSymbol)type).TupleElements.Select(element => element.Type).ToList() : [type];
        var values = parts.ConvertAll(part => ValueParser.ParseBare(part, catalog)?.Spec);
        var unreadable = values.IndexOf(null);
        return unreadable >= 0
            ? (null, $"no column can hold '{parts[unreadable].ShortName()}'")
            : (new ValuesRowSpec(string.Join(", ", parts.Select(RuntimeName)) + (isTuple ? "," : ""), isTuple, [.. values.OfType<ValueSpec>()]), null);
    }

    private static string RuntimeName(ITypeSymbol type) => type.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);
}
