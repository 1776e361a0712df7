using System.Collections.Immutable;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;
using OrmGen.Generator.Parsing;

namespace OrmGen.Generator.Diagnostics;

/// <summary>Reports an association that a method fills and then gives to a write that does not follow associations.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class UnsavedAssociationAnalyzer : OrmGenAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = [Rules.UnsavedAssociation];

    private protected override void Register(CompilationStartAnalysisContext context) => context.RegisterOperationAction(InUserCode(Analyze), OperationKind.Invocation);

    private static void Analyze(OperationAnalysisContext context)
    {
        var write = (IInvocationOperation)context.Operation;
        var method = write.TargetMethod;
        var isTracked = method.Name == "SaveAsync" && method.ContainingType.Is("OrmGen.Tracked");
        var isFlat = method.Name is "BulkCreateAsync" or "BulkUpsertAsync" or "UpsertAsync" or "UpdateAsync" && method.ContainingType.Is("OrmGen.Table");
        if ((!isTracked && !isFlat) || method.ContainingType.TypeArguments[0] is not INamedTypeSymbol model
            || (isTracked ? write.Instance : write.Argument(0)) is not { } written)
        {
            return;
        }

        var reported = new HashSet<string>();
        foreach (var fill in new FilledAssociations(model, written).Before(write))
        {
            var (attribute, kind) = AssociationParser.KindsOf(new(model, fill.Property)).FirstOrDefault();
            var isParent = kind == AssociationKind.BelongsTo;
            if (attribute is null || IsSavedElsewhere(fill, write, AssociationParser.TargetOf(new(model, fill.Property), kind), isParent)
                || (isParent && (isTracked || SetsForeignKey(fill, model, attribute, write, Catalog.Of(context.Compilation))))
                || !reported.Add(fill.Property.Name))
            {
                continue;
            }

            var advice = isParent ? "Assign its foreign key instead"
                : method.Name == "BulkCreateAsync" ? "Create each object with CreateAsync, or create the associated rows in a call of their own"
                : "Change it through Related";
            context.Report(Rules.UnsavedAssociation, fill.NameLocation(), method.Name, $"{model.Name}.{fill.Property.Name}", advice);
        }
    }

    /// <summary>Whether another call in the method may store what was filled in, or has stored it.</summary>
    private static bool IsSavedElsewhere(IPropertyReferenceOperation fill, IInvocationOperation write, ITypeSymbol? target, bool isParent)
    {
        var calls = write.Ancestors().Last().Descendants().OfType<IInvocationOperation>()
            .Where(call => call != write && call.Syntax.Span.End > fill.Syntax.SpanStart && call.TargetMethod.IsInOrmGen());
        return calls.Any(call => call.TargetMethod.Name switch
        {
            "CreateAsync" or "FindOrCreateAsync" when call.TargetMethod.ContainingType.TypeArguments is [var created, ..]
                && created.IsSameAs(write.TargetMethod.ContainingType.TypeArguments[0]) => call.Syntax.SpanStart < write.Syntax.Span.End,
            "AddAsync" or "SetAsync" => true,
            "CreateAsync" or "BulkCreateAsync" or "UpsertAsync" or "BulkUpsertAsync" or "UpdateAsync" when !isParent =>
                call.TargetMethod.ContainingType.TypeArguments is [var stored, ..] && (stored.IsSameAs(target) || IsJoinModel(stored, fill.Property)),
            _ => false,
        });
    }

    private static bool IsJoinModel(ITypeSymbol type, IPropertySymbol association) =>
        type.IsSameAs(association.Find(AttributeNames.BelongsToMany).Argument().Scalar() as ITypeSymbol);

    /// <summary>Whether the foreign key is seen to as well, by the method or by the association's own setter.</summary>
    private static bool SetsForeignKey(IPropertyReferenceOperation fill, INamedTypeSymbol model, AttributeData attribute, IInvocationOperation write, Catalog catalog)
    {
        var property = new Property(model, fill.Property);
        if (Accessors.HasEffects(property) || !catalog.IsModel(model) || !catalog.IsModel(property.Type)
            || catalog.Table(model.OriginalDefinition).Value is not { } owner
            || catalog.Table((INamedTypeSymbol)property.Type.OriginalDefinition).Value is not { } target
            || new ForeignKeyResolver(property, attribute, catalog, new(model)).BelongsTo(owner, target) is not { } key)
        {
            return true;
        }

        return write.Ancestors().Last().Descendants().Where(part => part.Syntax.SpanStart < write.Syntax.Span.End).Any(part => part switch
        {
            IPropertyReferenceOperation use => use.Instance?.Type.IsSameAs(model) == true && key.Properties.Contains(use.Property.Name),
            IArgumentOperation { Parent: IObjectCreationOperation creation, Parameter.Name: var name, ArgumentKind: ArgumentKind.Explicit } =>
                creation.Type.IsSameAs(model) && key.Properties.Contains(name, StringComparer.OrdinalIgnoreCase),
            _ => false,
        });
    }
}
