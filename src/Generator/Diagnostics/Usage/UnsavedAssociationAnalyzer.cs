using System.Collections.Immutable;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;
using OrmGen.Generator.Parsing;

namespace OrmGen.Generator.Diagnostics;

/// <summary>Reports an association that a method changes and then gives to a write that does not follow associations.</summary>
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
        foreach (var edit in new AssociationUses(model, written).Before(write))
        {
            var (attribute, kind) = AssociationParser.KindsOf(new(model, edit.Property)).FirstOrDefault();
            var isParent = kind == AssociationKind.BelongsTo;
            if (attribute is null || !IsLost(edit, write, attribute, kind, Catalog.Of(context.Compilation)) || !reported.Add(edit.Property.Name))
            {
                continue;
            }

            var advice = isParent ? "Assign its foreign key instead"
                : method.Name == "BulkCreateAsync" ? "Create each object with CreateAsync, or create the associated rows in a call of their own"
                : "Change it through Related";
            context.Report(Rules.UnsavedAssociation, edit.NameLocation(), method.Name, $"{model.Name}.{edit.Property.Name}", advice);
        }
    }

    private static bool IsLost(IPropertyReferenceOperation edit, IInvocationOperation write, AttributeData attribute, AssociationKind kind, Catalog catalog)
    {
        var model = (INamedTypeSymbol)write.TargetMethod.ContainingType.TypeArguments[0];
        var target = AssociationParser.TargetOf(new(model, edit.Property), kind);
        var code = CodeAround(edit, write);
        var calls = code.OfType<IInvocationOperation>().Where(call => call != write).ToList();
        var keys = new ForeignKeyUses(edit, code.FindAll(part => part.Syntax.SpanStart < write.Syntax.Span.End), model, catalog);
        var isTracked = write.TargetMethod.Name == "SaveAsync";
        if (kind == AssociationKind.BelongsTo)
        {
            return !isTracked && AssociationEdits.SetsParent(edit) && !IsSavedElsewhere(edit, write, calls, child: null) && !keys.MatchParent(attribute);
        }

        // The call that creates a lone child links it only if it is given the key, which is looked at below.
        var creation = kind == AssociationKind.HasOne ? AssociationEdits.Assigned(edit) : null;
        if (IsSavedElsewhere(edit, write, calls.FindAll(call => !call.Ancestors().Contains(creation)), target))
        {
            return false;
        }

        if (AssociationEdits.AddsChildren(edit, isNewRow: write.TargetMethod.Name == "BulkCreateAsync"))
        {
            return true;
        }

        // Emptying a list, or handing it a stored row, can be mere preparation. Once tracking has begun, it is an edit.
        if (!isTracked || calls.Exists(call => call.Calls("Track") && call.Syntax.SpanStart > edit.Syntax.SpanStart && call.Syntax.SpanStart < write.Syntax.Span.End))
        {
            return false;
        }

        return AssociationEdits.RemovesChildren(edit)
            ? !calls.Exists(call => MayRemove(call, target, edit.Property))
            : kind == AssociationKind.HasOne && AssociationEdits.Assigned(edit) is { } child && AssociationEdits.IsUnrelated(child) && !keys.MatchChild();
    }

    /// <summary>The whole method, or only the lambda if the edited object is a local of that.</summary>
    private static List<IOperation> CodeAround(IPropertyReferenceOperation edit, IInvocationOperation write)
    {
        var isOwn = write.Function() is IAnonymousFunctionOperation lambda && edit.Instance.Variable() is ILocalSymbol owner
            && SymbolEqualityComparer.Default.Equals(owner.ContainingSymbol, lambda.Symbol);
        return [.. (isOwn ? write.Function()! : write.Ancestors().Last()).Descendants()];
    }

    /// <summary>Whether another call in the method may store what was filled in, or has stored it.</summary>
    private static bool IsSavedElsewhere(IPropertyReferenceOperation edit, IInvocationOperation write, List<IInvocationOperation> calls, ITypeSymbol? child)
    {
        var model = write.TargetMethod.ContainingType.TypeArguments[0];
        return calls.Where(call => call.Syntax.Span.End > edit.Syntax.SpanStart).Any(call => call.TargetMethod.Name switch
        {
            _ when !call.TargetMethod.IsInOrmGen() => child is not null && call.Syntax.SpanStart > write.Syntax.SpanStart && (IsHelperFor(call, child) || IsHelperFor(call, model)),
            "CreateAsync" or "FindOrCreateAsync" when call.TargetMethod.ContainingType.TypeArguments is [var created, ..] && created.IsSameAs(model) =>
                call.Syntax.SpanStart < write.Syntax.Span.End,
            "AddAsync" or "SetAsync" => true,
            "CreateAsync" or "BulkCreateAsync" or "UpsertAsync" or "BulkUpsertAsync" or "UpdateAsync" => child is not null && IsOn(call, child, edit.Property),
            _ => false,
        });
    }

    private static bool MayRemove(IInvocationOperation call, ITypeSymbol? child, IPropertySymbol association) => call.TargetMethod.Name switch
    {
        _ when !call.TargetMethod.IsInOrmGen() => child is not null && IsHelperFor(call, child),
        "RemoveAsync" or "ClearAsync" or "SetAsync" or "AddAsync" => true,
        "DeleteAsync" or "ForceDeleteAsync" or "UpdateAsync" or "SaveAsync" => IsOn(call, child, association),
        _ => false,
    };

    /// <summary>An awaited method of the user's that is given such objects may well write them.</summary>
    private static bool IsHelperFor(IInvocationOperation call, ITypeSymbol type) => !call.TargetMethod.IsInSystem() && call.Type?.Name is "Task" or "ValueTask"
        && call.Arguments.Any(argument => argument.Value.Bare().Type?.Mentions(type.IsSameAs) == true);

    private static bool IsOn(IInvocationOperation call, ITypeSymbol? child, IPropertySymbol association) =>
        call.TargetMethod.ContainingType.TypeArguments.Concat(call.TargetMethod.TypeArguments).Any(stored =>
            stored.IsSameAs(child) || stored.IsSameAs(association.Find(AttributeNames.BelongsToMany).Argument().Scalar() as ITypeSymbol));
}
