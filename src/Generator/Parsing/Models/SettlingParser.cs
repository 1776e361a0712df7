using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace OrmGen.Generator.Parsing;

/// <summary>Finds the columns that a model's own setters or constructor could leave with other values than they were given.</summary>
internal static class SettlingParser
{
    public static SettlingSpec? Parse(ParsedTable table, List<AssociationSpec> associations, ConstructionSpec construction, Catalog catalog)
    {
        var setters = table.Properties
            .Where(property => table.Column(property.Name) is not null || associations.Exists(association => association.Property == property.Name))
            .Where(Accessors.HasEffects)
            .Select(property => property.Name)
            .ToList();
        var columns = setters.Count > 0 ? table.Columns : table.Columns.FindAll(column => construction.Arguments.Any(argument =>
            argument.Source == column.Property.Name && !Accessors.PassesOn(table.Constructor!, argument.Name, column.Property)));
        if (columns.Count == 0)
        {
            return null;
        }

        var running = table.Properties.Where(property => setters.Contains(property.Name))
            .Select(property => (property.Name, Code: OwnCode.ReachedFrom(property.Setter, table.Symbol)))
            .ToList();

        // A setter that cannot be bypassed runs again, so it comes before the columns that it might change.
        var settled = columns.Select(column => Settled(column, catalog) with { MayBeEdited = running.Exists(setter => MayEdit(setter.Name, setter.Code, column.Property)) })
            .OrderBy(column => column.Field is not null || !setters.Contains(column.Property));
        return new([.. settled], [.. setters]);
    }

    /// <summary>Guarding a list or a document costs a copy for each row, so it is done only where a setter can get inside it.</summary>
    private static bool MayEdit(string setter, List<SyntaxNode> code, Property column)
    {
        if (column.Type.NonNullable() is { IsUnmanagedType: true } or { SpecialType: SpecialType.System_String })
        {
            return false;
        }

        if (code.Count == 0)
        {
            // The setter is out of sight.
            return true;
        }

        var field = Accessors.FieldOf(column)?.Name;
        return setter == column.Name
            ? code.Exists(body => body.DescendantNodes().Any(node => IsHeld(node) && IsReachedInto(node)))
            : code.SelectMany(OwnCode.Names).Any(name => name.Identifier.ValueText == column.Name || name.Identifier.ValueText == field);

        bool IsHeld(SyntaxNode node) => node is FieldExpressionSyntax || (Accessors.NameOf(node) is { } name && (name == "value" || name == field || name == column.Name));
    }

    /// <summary>Passing a value beside a <c>ref</c> to its field is the usual way to store it and notify.</summary>
    private static bool IsReachedInto(SyntaxNode value) => value.Parent switch
    {
        MemberAccessExpressionSyntax access => access.Expression == value,
        ArgumentSyntax { Parent: ArgumentListSyntax list } => list.Arguments.All(argument => argument.RefKindKeyword.RawKind == 0),
        var other => other is ElementAccessExpressionSyntax or ConditionalAccessExpressionSyntax or PostfixUnaryExpressionSyntax or ForEachStatementSyntax,
    };

    private static SettledColumnSpec Settled(ParsedColumn column, Catalog catalog)
    {
        var property = column.Property;
        if (!Accessors.HasCode(property.Setter) && !Accessors.HasCode(property.Getter))
        {
            return new(property.Name, column.Spec.Setter, Field: null);
        }

        // An IDE shows the fields of another project, but a build does not.
        var field = Accessors.FieldOf(property) is { } found && catalog.IsLocal(found) ? SetterParser.Accessor(found) : null;
        return new(property.Name, SetterParser.ThroughBaseModel(property, catalog) ?? column.Spec.Setter, field);
    }
}
