using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using Microsoft.CodeAnalysis.Diagnostics;
using OrmGen.Generator.Parsing;

namespace OrmGen.Generator.Diagnostics;

/// <summary>
/// Finds the properties of plain base classes that look computed from another assembly. A reference assembly keeps no trace
/// of their setters, so the class is also checked where it is declared.
/// </summary>
internal static class HiddenSetters
{
    public static void CheckBaseClass(SymbolAnalysisContext context, INamedTypeSymbol type, Catalog catalog)
    {
        if (type is not { TypeKind: TypeKind.Class, IsSealed: false, IsStatic: false, DeclaredAccessibility: Accessibility.Public })
        {
            return;
        }

        var hidden = type.GetMembers().OfType<IPropertySymbol>().Where(IsHidden).ToList();
        if (hidden.Count == 0 || !LooksLikeEntity(type) || HasLocalModel(type, catalog))
        {
            return;
        }

        foreach (var property in hidden)
        {
            var at = Doubts.PlaceOf(property, context.Compilation);
            context.ReportDiagnostic(Diagnostic.Create(Rules.HiddenSetter, at, $"{type.Name}.{property.Name}"));
        }
    }

    public static void CheckInherited(Doubts doubts)
    {
        foreach (var property in doubts.Table.Properties)
        {
            if (!doubts.Catalog.IsLocal(property.Symbol) && property is { IsPublic: true, Setter: null } && !doubts.Table.Declares(property.Name)
                && property.Attributes.Find(AttributeNames.NotMapped) is null && HasSetterInMetadata(property.Symbol.OriginalDefinition))
            {
                doubts.Report(Rules.HiddenSetter, at: null, $"{property.Symbol.ContainingType.Name}.{property.Name}");
            }
        }
    }

    private static bool IsHidden(IPropertySymbol property) =>
        property is { IsStatic: false, IsIndexer: false, DeclaredAccessibility: Accessibility.Public, SetMethod: { } setter }
        && !MarkedMethods.IsInheritable(setter) && Accessors.HasCode(property.GetMethod) && !property.Has(AttributeNames.NotMapped);

    private static bool LooksLikeEntity(INamedTypeSymbol type) => Property.AllOf(type).Exists(property =>
        (type.IsAbstract && property.Name == "Id") || property.Attributes.Any(ColumnParser.IsForColumns));

    /// <summary>A class with a model beside it is taken to serve its own assembly, where its setters are in sight.</summary>
    private static bool HasLocalModel(INamedTypeSymbol type, Catalog catalog) => DatabaseParser.ModelsIn(catalog.Compilation.Assembly.GlobalNamespace)
        .Any(model => model.AndBaseTypes().Any(level => level.OriginalDefinition.IsSameAs(type)));

    /// <summary>The compiler leaves private members out of its symbols, but a full assembly, such as a package's, has them.</summary>
    private static bool HasSetterInMetadata(IPropertySymbol property) =>
        property.MetadataToken != 0 && property.ContainingModule.GetMetadata()?.GetMetadataReader() is { } reader
        && !reader.GetPropertyDefinition((PropertyDefinitionHandle)MetadataTokens.EntityHandle(property.MetadataToken)).GetAccessors().Setter.IsNil;
}
