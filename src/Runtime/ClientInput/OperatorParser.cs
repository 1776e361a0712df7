using System.Text.Json;

namespace OrmGen.Internal;

/// <summary>Reads one of Sequelize's operators into the nodes that the typed operator of the same meaning builds.</summary>
internal sealed class OperatorParser(AllowedFields fields, FilterLimits limits)
{
    private int _conditions;

    public Node Counted(Input at, Node condition) => ++_conditions <= limits.Conditions ? condition : throw at.Expected($"at most {limits.Conditions} conditions in a filter");

    public Node Parse(Subject subject, string key, Input operand) => Counted(operand, (key, subject.Column.Storage.Kind) switch
    {
        ("$eq", _) => Compare(subject, SqlOp.Equal, operand),
        ("$ne", _) => Compare(subject, SqlOp.NotEqual, operand),
        ("$not", _) => Not(subject, operand),
        ("$is", _) => Is(subject, operand),
        ("$col", _) => CompareWithField(subject, SqlOp.Equal, operand),
        ("$gt", not ValueKind.Array) => Compare(subject, SqlOp.Greater, operand),
        ("$gte", not ValueKind.Array) => Compare(subject, SqlOp.GreaterOrEqual, operand),
        ("$lt", not ValueKind.Array) => Compare(subject, SqlOp.Less, operand),
        ("$lte", not ValueKind.Array) => Compare(subject, SqlOp.LessOrEqual, operand),
        ("$between", not ValueKind.Array) => Between(subject, operand),
        ("$notBetween", not ValueKind.Array) => Call(SqlOp.Not, Between(subject, operand)),
        ("$in" or "$any" or "$notIn", not (ValueKind.Array or ValueKind.Range)) => In(subject, operand, negated: key == "$notIn"),
        ("$like" or "$notLike" or "$iLike" or "$notILike", ValueKind.Text or ValueKind.Json) => Like(subject, key, operand),
        ("$startsWith" or "$endsWith" or "$substring", ValueKind.Text or ValueKind.Json) => HasText(subject, key, operand),
        ("$contains", ValueKind.Json) => Call(SqlOp.JsonContains, subject.Whole, Value(subject, subject.Whole, operand)),
        ("$contains", ValueKind.Array) => Call(SqlOp.ArrayContainsAll, subject.Column, Value(subject, subject.Column, operand)),
        ("$contained", ValueKind.Array) => Call(SqlOp.ArrayContainsAll, Value(subject, subject.Column, operand), subject.Column),
        ("$overlap", ValueKind.Array) => Call(SqlOp.ArrayOverlaps, subject.Column, Value(subject, subject.Column, operand)),
        (_, ValueKind.Range) => OfRange(subject, key, operand),
        (_, var kind) => throw operand.Expected($"an operator for this field: {OperatorsFor(kind)}"),
    });

    private static Node Call(SqlOp op, params Node[] operands) => Condition.Call(op, operands).Node;

    private static bool IsFlag(Storage storage, Input operand) => storage.Converter is { IsOfBool: true } converter
        ? InputValues.FlagBehind(converter, operand) is not null
        : storage.Kind == ValueKind.Boolean;

    /// <summary>A pattern is matched with the stored text, whatever converter wrote it.</summary>
    private static Expr<string> StoredText(Subject subject)
    {
        var stored = subject.ValueLike(Input.None);
        ConverterWriter.RequireRepeatable(stored, "matched with a pattern");
        return stored.Storage is { Converter: null, HoldsAddresses: false } ? new(stored, TextType.Default) : Casts.To(stored, TextType.Default);
    }

    private static string OperatorsFor(ValueKind kind) => "$eq, $ne, $is, $not, $and, $or, " + kind switch
    {
        ValueKind.Array => "$contains, $contained or $overlap",
        ValueKind.Range => "$gt, $gte, $lt, $lte, $contains, $contained, $overlap, $adjacent, $strictLeft, $strictRight, $noExtendRight or $noExtendLeft",
        _ => (kind == ValueKind.Json ? "$contains, " : "")
            + (kind is ValueKind.Text or ValueKind.Json ? "$like, $notLike, $iLike, $notILike, $startsWith, $endsWith, $substring, " : "")
            + "$gt, $gte, $lt, $lte, $between, $notBetween, $in or $notIn",
    };

    private StoredFormNode Value(Subject subject, Node beside, Input operand) => Value(subject, beside.Storage, operand);

    private StoredFormNode Value(Subject subject, Storage storage, Input operand) => new(storage, ValuesOf(subject).Read(operand, storage));

    private InputValues ValuesOf(Subject subject) => new(limits.ListLength, subject.IsJson ? null : subject.Column.Column);

    private Node Compare(Subject subject, SqlOp op, Input operand)
    {
        if (operand.IsNull && op is SqlOp.Equal or SqlOp.NotEqual)
        {
            return Call(op == SqlOp.Equal ? SqlOp.IsNull : SqlOp.IsNotNull, subject.Whole);
        }

        if (operand.Kind == JsonValueKind.Object && operand.Members() is [("$col", var name)])
        {
            return CompareWithField(subject, op, name);
        }

        var value = subject.ValueLike(operand);
        return new CompareNode(op, value, Value(subject, value, operand));
    }

    private CompareNode CompareWithField(Subject subject, SqlOp op, Input name)
    {
        var other = fields.FindColumn(name.Text("the name of a field"), name.Path);
        var (left, right) = (subject.Column.Storage, other.Storage);

        // A float beside a wider number could overflow it.
        var areAlike = (left.Kind == right.Kind && left.Element?.Kind == right.Element?.Kind && (left.Names is null) == (right.Names is null)
                && (left.Element ?? left).Address == (right.Element ?? right).Address)
            || (left.IsNumber && right.IsNumber && left.Kind != ValueKind.Single && right.Kind != ValueKind.Single);
        return areAlike && ConverterWriter.CanCompare(left, right) && !subject.IsJson ? new(op, subject.Column, other) : throw name.Expected("a field of the same type");
    }

    // Unlike a comparison it is never unknown, which shows under $not.
    private Node Is(Subject subject, Input operand) => operand.IsNull ? Call(SqlOp.IsNull, subject.Whole)
        : subject.ValueLike(operand) is var flag && IsFlag(flag.Storage, operand) && operand.Flag() is not null ? Call(SqlOp.Not, Not(subject, operand))
        : throw operand.Expected("null, or true or false for a flag");

    private Node Not(Subject subject, Input operand) => operand.Kind switch
    {
        _ when subject.ValueLike(operand) is var flag && IsFlag(flag.Storage, operand) && operand.Flag() is { } value =>
            Call(value ? SqlOp.IsNotTrue : SqlOp.IsNotFalse, flag),
        JsonValueKind.Array when subject.Column.Storage.Kind is not (ValueKind.Array or ValueKind.Range) => In(subject, operand, negated: true),
        _ => Compare(subject, SqlOp.NotEqual, operand),
    };

    private JunctionNode Between(Subject subject, Input operand)
    {
        if (operand.Kind != JsonValueKind.Array || operand.Items(limits.ListLength) is not [var low, var high])
        {
            throw operand.Expected("a list of two values");
        }

        var value = subject.ValueLike(low);
        return new(isAnd: true, new CompareNode(SqlOp.GreaterOrEqual, value, Value(subject, value, low)), new CompareNode(SqlOp.LessOrEqual, value, Value(subject, value, high)));
    }

    private Node In(Subject subject, Input operand, bool negated)
    {
        // A query string makes a list only of a key that comes twice.
        var items = operand.Kind is JsonValueKind.Array or JsonValueKind.Object or JsonValueKind.Null ? operand.Items(limits.ListLength) : [operand];
        var present = items.FindAll(item => !item.IsNull);
        var value = subject.ValueLike(present.FirstOrDefault(Input.None));
        var (item, values) = (value.Storage with { IsNullable = false }, ValuesOf(subject));
        var list = new StoredFormNode(new(ValueKind.Array) { Element = item }, present.ConvertAll(object? (given) => values.Read(given, item)).ToArray());
        var among = Call(negated ? SqlOp.NotIn : SqlOp.In, value, list);
        return present.Count == items.Count ? among : new JunctionNode(isAnd: negated, among, Call(negated ? SqlOp.IsNotNull : SqlOp.IsNull, subject.Whole));
    }

    private Node HasText(Subject subject, string key, Input operand)
    {
        var part = operand.Text("text");
        return part.Length <= limits.PatternLength
            ? Texts.MatchLiteral(StoredText(subject), key == "$startsWith" ? "" : "%", part, key == "$endsWith" ? "" : "%", ignoreCase: false).Node
            : throw operand.Expected($"text of at most {limits.PatternLength} characters");
    }

    private Node Like(Subject subject, string key, Input operand)
    {
        var text = StoredText(subject);
        var (ignoresCase, isNegated) = (key is "$iLike" or "$notILike", key.StartsWith("$not", StringComparison.Ordinal));
        if (operand.Kind == JsonValueKind.Object && operand.Members() is [("$any", var list)])
        {
            // Each pattern is matched against each row, so each counts as a condition.
            var patterns = list.Items(limits.Conditions).ConvertAll(Pattern);
            _conditions += Math.Max(patterns.Count - 1, 0);
            return Texts.MatchAny(isNegated ? ignoresCase ? SqlOp.NotILikeAny : SqlOp.NotLikeAny : ignoresCase ? SqlOp.ILikeAny : SqlOp.LikeAny, text, patterns).Node;
        }

        var match = Texts.Match(ignoresCase ? SqlOp.ILike : SqlOp.Like, text, Pattern(operand));
        return (isNegated ? !match : match).Node;
    }

    private string Pattern(Input operand) => operand.Text("a pattern, or {\"$any\":[patterns]}") switch
    {
        var pattern when pattern.Length > limits.PatternLength => throw operand.Expected($"a pattern of at most {limits.PatternLength} characters"),
        var pattern when Texts.EndsWithEscape(pattern) => throw operand.Expected("a pattern that does not end with a single backslash"),
        var pattern => pattern,
    };

    private Node OfRange(Subject subject, string key, Input operand)
    {
        var range = subject.Column;
        if (key == "$contains" && !InputValues.LooksLikeRange(operand))
        {
            return Call(SqlOp.RangeContainsPoint, range, Value(subject, range.Storage.Element!, operand));
        }

        var op = key switch
        {
            "$contains" or "$contained" => SqlOp.RangeContains,
            "$overlap" => SqlOp.RangeOverlaps,
            "$adjacent" => SqlOp.RangeAdjacent,
            "$strictLeft" => SqlOp.RangeLeftOf,
            "$strictRight" => SqlOp.RangeRightOf,
            "$noExtendRight" => SqlOp.RangeDoesNotExtendRight,
            "$noExtendLeft" => SqlOp.RangeDoesNotExtendLeft,
            _ => throw operand.Expected($"an operator for this field: {OperatorsFor(ValueKind.Range)}"),
        };
        var other = Value(subject, range, operand);
        return key == "$contained" ? Call(op, other, range) : Call(op, range, other);
    }
}
