using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis.Operations;

namespace OrmGen.Generator.Diagnostics;

/// <summary>
/// Where one method uses each local and property. It ignores the order of statements: a local may hold any value that it
/// is ever given, so a rule that finds something missing from all of them is right on every path.
/// </summary>
internal sealed class MethodBody
{
    private static readonly ConditionalWeakTable<IOperation, MethodBody> Bodies = new();

    private readonly ILookup<ISymbol?, IOperation> _uses;

    private MethodBody(IOperation root) => _uses = root.Descendants().ToLookup(SymbolOf, SymbolEqualityComparer.Default);

    public static MethodBody Around(IOperation operation) => Bodies.GetValue(operation.Ancestors().LastOrDefault() ?? operation, static root => new(root));

    public IEnumerable<IOperation> UsesOf(ISymbol symbol) => _uses[symbol];

    /// <summary>
    /// Every value but null that a local is given. One that is not an expression, such as an <c>out</c> argument, a
    /// deconstruction or the item of a loop, is represented by the operation that gives it.
    /// </summary>
    public List<IOperation> ValuesOf(ILocalSymbol local) => [.. UsesOf(local).Select(ValueGiven).OfType<IOperation>().Where(value => !value.IsNull())];

    /// <summary>Whether a local is sure to hold a value that passes the test, having been given one where it was declared.</summary>
    public bool AlwaysHolds(ILocalSymbol local, Func<IOperation, bool> test) =>
        UsesOf(local).Select(ValueGiven).OfType<IOperation>().ToList() is [{ Parent: IVariableInitializerOperation } value] && test(value);

    public static IOperation? ValueGiven(IOperation use) => use switch
    {
        IVariableDeclaratorOperation { Parent: IForEachLoopOperation loop } => loop,
        IVariableDeclaratorOperation declarator => declarator.GetVariableInitializer()?.Value,
        IPatternOperation pattern => (pattern.Parent is INegatedPatternOperation negated ? negated : pattern).Parent is IIsPatternOperation test ? test.Value : pattern,
        { Parent: ICompoundAssignmentOperation compound } when compound.Target == use => compound,
        { Parent: IAssignmentOperation assignment } when assignment.Target == use => assignment.Value,
        { Parent: IArgumentOperation { Parameter.RefKind: RefKind.Ref or RefKind.Out } argument } => argument,
        { Parent: IMemberInitializerOperation initializer } => initializer,
        { Parent: IVariableInitializerOperation { Parent: IVariableDeclaratorOperation { Symbol.IsRef: true } alias } } => alias,
        { Parent: ITupleOperation or IDeclarationExpressionOperation } => Deconstruction(use),
        _ => null,
    };

    private static IOperation? Deconstruction(IOperation part) => part.Parent switch
    {
        ITupleOperation or IDeclarationExpressionOperation => Deconstruction(part.Parent),
        IDeconstructionAssignmentOperation assignment when assignment.Target == part => assignment,
        IForEachLoopOperation loop when loop.LoopControlVariable == part => loop,
        IArgumentOperation { Parameter.RefKind: RefKind.Out } argument => argument,
        _ => null,
    };

    private static ISymbol? SymbolOf(IOperation operation) => operation switch
    {
        ILocalReferenceOperation reference => reference.Local,
        IParameterReferenceOperation reference => reference.Parameter,
        IPropertyReferenceOperation reference => reference.Property,
        IVariableDeclaratorOperation declarator => declarator.Symbol,
        IDeclarationPatternOperation pattern => pattern.DeclaredSymbol,
        IRecursivePatternOperation pattern => pattern.DeclaredSymbol,
        _ => null,
    };
}
