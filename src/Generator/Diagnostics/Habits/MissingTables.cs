using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using OrmGen.Generator.Parsing;

namespace OrmGen.Generator.Diagnostics;

/// <summary>Explains <c>db.Posts</c> where <c>Post</c> is a model that the database does not list.</summary>
internal static class MissingTables
{
    public static void Check(OperationAnalysisContext context, SemanticModel semantics, MemberAccessExpressionSyntax member)
    {
        var name = member.Name.Identifier.ValueText;
        if (semantics.GetTypeInfo(member.Expression).Type is not INamedTypeSymbol database || database.Find(AttributeNames.Database) is not { } attribute || !database.GetMembers(name).IsEmpty)
        {
            return;
        }

        var catalog = Catalog.Of(context.Compilation);
        var listed = DatabaseParser.TablesOf(database, catalog, new(database));
        var missing = DatabaseParser.ModelsIn(context.Compilation.Assembly.GlobalNamespace).Select(model => catalog.Table(model).Value).FirstOrDefault(table => table?.Names.Plural == name);
        if (missing is not null && !listed.Contains(missing))
        {
            var canFix = catalog.IsLocal(database) && attribute.ApplicationSyntaxReference is not null;
            context.ReportDiagnostic(Diagnostic.Create(
                Rules.TableNotInDatabase,
                member.Name.GetLocation(),
                canFix ? [attribute.ApplicationSyntaxReference!.GetSyntax().GetLocation()] : [],
                canFix ? Fixes.AddModels(DatabaseParser.WithAssociated([missing], catalog).Except(listed).Select(table => table.Symbol)) : null,
                database.Name,
                name,
                missing.Name));
        }
    }
}
