using System.Collections.Immutable;

namespace OrmGen.CodeFixes;

/// <summary>Splits a <c>Select</c> that creates an object into the columns to select and a lambda that shapes their values.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
public sealed class SelectFix : OrmGenFix
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ["OG0120"];

    private protected override Repair? Plan(FixSite site)
    {
        const int MostItems = 16;
        if (site.Node is not ExpressionSyntax { Parent: LambdaExpressionSyntax lambda } creation)
        {
            return null;
        }

        var rows = lambda.ChildNodes().SelectMany(child => child is ParameterListSyntax list ? list.Parameters : child is ParameterSyntax only ? [only] : Enumerable.Empty<ParameterSyntax>())
            .Select(parameter => parameter.Identifier.ValueText).ToList();
        var columns = Parts(creation).Where(part => IsSql(part, rows, site.Semantics)).ToList();
        if (columns.Count is 0 or > MostItems || !columns.TrueForAll(column => IsSelection(site.Semantics.GetTypeInfo(column).Type)))
        {
            return null;
        }

        var taken = new HashSet<string>(Parts(creation).Except(columns).SelectMany(part => part.DescendantTokens()).Select(token => token.ValueText));
        var names = columns.ToDictionary(column => column, column => Spelling.FreshName(MemberName(column) ?? "value", taken));
        var shape = creation.ReplaceNodes(columns, (column, _) => SyntaxFactory.IdentifierName(KeepName(column, names[column])).WithTriviaFrom(column));
        return new("Select the columns, then shape them", Edit.Replace(creation, $"{Tuple([.. columns.Select(column => column.ToString())])}, {Tuple([.. columns.Select(column => names[column])])} => {shape}"));
    }

    /// <summary>The values that go into an object, through any objects nested in it.</summary>
    private static IEnumerable<ExpressionSyntax> Parts(ExpressionSyntax expression) => expression switch
    {
        AnonymousObjectCreationExpressionSyntax anonymous => anonymous.Initializers.SelectMany(member => Parts(member.Expression)),
        BaseObjectCreationExpressionSyntax creation => (creation.ArgumentList?.Arguments ?? []).Select(argument => argument.Expression)
            .Concat(creation.Initializer?.Expressions ?? []).SelectMany(Parts),
        AssignmentExpressionSyntax { Parent: InitializerExpressionSyntax } member => Parts(member.Right),
        _ => [expression],
    };

    private static bool IsSql(ExpressionSyntax part, List<string> rows, SemanticModel semantics) => IsSelection(semantics.GetTypeInfo(part).Type)
        || part.DescendantNodesAndSelf().OfType<IdentifierNameSyntax>().Any(name => rows.Contains(name.Identifier.ValueText) && (name.Parent as MemberAccessExpressionSyntax)?.Name != name);

    private static bool IsSelection(ITypeSymbol? type) => type is not null && (type is { Name: "Selection", ContainingNamespace.Name: "OrmGen" } || IsSelection(type.BaseType));

    private static string? MemberName(ExpressionSyntax column) => column switch
    {
        { Parent: AnonymousObjectMemberDeclaratorSyntax { NameEquals: { } label } } => label.Name.Identifier.ValueText,
        { Parent: AssignmentExpressionSyntax { Left: IdentifierNameSyntax member } } => member.Identifier.ValueText,
        MemberAccessExpressionSyntax access => access.Name.Identifier.ValueText,
        IdentifierNameSyntax name => name.Identifier.ValueText,
        _ => null,
    };

    /// <summary>A member that took its name from the column has to be given that name.</summary>
    private static string KeepName(ExpressionSyntax column, string parameter) =>
        column.Parent is AnonymousObjectMemberDeclaratorSyntax { NameEquals: null } && MemberName(column) is { } name && Spelling.Escape(name) != parameter
            ? $"{Spelling.Escape(name)} = {parameter}"
            : parameter;

    private static string Tuple(string[] items) => items is [var only] ? only : $"({string.Join(", ", items)})";
}
