namespace OrmGen.Internal;

/// <summary>
/// Lets values that are stored differently meet, or refuses them. SQL cannot call a converter, so only a bool, which has two
/// values, can be moved from one stored form to another.
/// </summary>
internal sealed class ConverterWriter(StatementWriter statement)
{
    /// <summary>Refuses to compare, group or sort a value that is stored differently each time.</summary>
    public static void RequireRepeatable(Node node, string use)
    {
        if ((node.Storage.Converter ?? node.Storage.Element?.Converter) is { IsRepeatable: false } converter)
        {
            throw new InvalidQueryException(
                $"{node.Description} cannot be {use}, because {converter.Name} stores the same value differently each time. "
                + "Keep a hash of the value in another column, and use that.");
        }
    }

    /// <summary>The same for the values that tell groups or distinct rows apart, unless a key does so anyway.</summary>
    public static void RequireRepeatable(List<Term> terms, string use)
    {
        var values = terms.SelectMany(term => Leaves(term.Node)).ToList();
        if (!values.Exists(value => value is ModelNode or ColumnNode { Column.IsKey: true }))
        {
            values.ForEach(value => RequireRepeatable(value, use));
        }
    }

    public static bool CanCompare(Storage left, Storage right) => AreAlike(left, right) || (IsBool(left) && IsBool(right));

    /// <summary>A value as a condition, which is unknown where the value is NULL.</summary>
    public Fragment Truth(Fragment value, Node node)
    {
        if (node.Storage.Converter is not { IsOfBool: true } converter)
        {
            return value;
        }

        RequireRepeatable(node, "a condition");
        return converter.ReadsOthersAsTrue
            ? statement.Operations.Compare(SqlOp.NotEqual, value, Flag(false, node.Storage))
            : statement.Operations.Compare(SqlOp.Equal, value, Flag(true, node.Storage));
    }

    /// <summary>Two values in forms that can be compared.</summary>
    public (Fragment Left, Fragment Right) Alike(Fragment left, Node leftNode, Fragment right, Node rightNode)
    {
        var (first, second) = (leftNode.Storage, rightNode.Storage);
        if (AreAlike(first, second) || IsStoredForm(leftNode, second) || IsStoredForm(rightNode, first))
        {
            return (left, right);
        }

        return IsBool(first) && IsBool(second)
            ? (Recoded(left, leftNode, Storage.Boolean), Recoded(right, rightNode, Storage.Boolean))
            : throw StoredDifferently(leftNode.Description, first, rightNode.Description, second);
    }

    /// <summary>A value in the form of <paramref name="target"/>, for which it is to stand.</summary>
    public Fragment As(Fragment value, Node node, Storage target, string targetDescription, bool isStoring = false)
    {
        var own = node.Storage;

        // A value that only skips the converter's tidying reads the same, but would be stored where no filter finds it.
        var skipsConverter = isStoring && Of(target) is { StoresAsGiven: false } converter && !IsMadeOf(node, converter);
        if (AreAlike(own, target) && !skipsConverter)
        {
            return value;
        }

        return IsBool(own) && IsBool(target) ? Recoded(value, node, target)
            : IsStoredForm(node, target) ? value
            : throw StoredDifferently(node.Description, own, targetDescription, target);
    }

    private static IEnumerable<Node> Leaves(Node node) => node is RowNode row ? row.Parts.SelectMany(Leaves) : [node];

    private static Converter? Of(Storage storage) => storage.Converter ?? storage.Element?.Converter;

    private static bool IsBool(Storage storage) => storage.Converter?.IsOfBool ?? storage.Kind == ValueKind.Boolean;

    private static bool AreAlike(Storage left, Storage right) =>
        Of(left)?.Id == Of(right)?.Id || (Of(left) is null or { ReadsAsStored: true } && Of(right) is null or { ReadsAsStored: true });

    /// <summary>Whether the value, or each piece of a joined text, has been through the converter.</summary>
    private static bool IsMadeOf(Node node, Converter converter) =>
        Of(node.Storage)?.Id == converter.Id || (node is CallNode { Op: SqlOp.Concat } text && Array.TrueForAll(text.Operands, piece => IsMadeOf(piece, converter)));

    /// <summary>Whether the application works on stored values here: in raw SQL, or after a cast that took the converter away.</summary>
    private static bool IsStoredForm(Node node, Storage other) => Of(node.Storage) is null && node switch
    {
        _ when node.Storage.IsPredicate || (IsBool(node.Storage) && IsBool(other)) => false,
        RawNode => true,
        CallNode { Op: SqlOp.Cast, Operands: [var cast] } when Of(cast.Storage) is { } converter => converter.Id == Of(other)?.Id,
        CallNode { Op: SqlOp.Case, Operands: [_, var then, var otherwise] } => IsStoredForm(then, other) || IsStoredForm(otherwise, other),
        CallNode call => Array.Exists(call.Operands, operand => IsStoredForm(operand, other)),
        SubqueryNode subquery => subquery.Clauses.InOrder().Any(step =>
            step is ReduceClause reduce ? IsStoredForm(reduce.Value, other) : step is SelectClause select && IsStoredForm(select.Selection, other)),
        _ => false,
    };

    private static InvalidQueryException StoredDifferently(string first, Storage firstStorage, string second, Storage secondStorage) => new(
        $"Values that are stored differently cannot stand for each other: {first} has {Of(firstStorage)?.Name ?? "no converter"}, "
        + $"and {second} has {Of(secondStorage)?.Name ?? "no converter"}. "
        + "Give both the same [Converter], use Cast<T>() to work on the stored values, or load the rows and do it in C#.");

    private Fragment Flag(bool flag, Storage storage)
    {
        var stored = storage.Converter is { } converter ? converter.StoredFormOf(flag) : flag;
        return new(statement.Dialect.Schema.Constant(stored, storage), storage, FragmentKind.Parameter);
    }

    private Fragment Recoded(Fragment value, Node node, Storage target)
    {
        var truth = Truth(value, node);
        if (target.Converter is not { } converter)
        {
            return truth with { Storage = target.OrNull() };
        }

        return converter.IsRepeatable
            ? statement.Dialect.Typed($"CASE {truth} WHEN TRUE THEN {Flag(true, target)} WHEN FALSE THEN {Flag(false, target)} END", target.OrNull())
            : throw new InvalidQueryException(
                $"SQL cannot work out a value for {converter.Name}, which stores the same value differently each time. Load the rows and save them.");
    }
}
