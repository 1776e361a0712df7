using System.Text.Json;

namespace OrmGen.Internal;

/// <summary>Reads the structure of Sequelize's where syntax: fields, groups and paths. <see cref="OperatorParser"/> reads the operators.</summary>
internal sealed class FilterParser(AllowedFields fields, FilterLimits limits)
{
    private const string Root = "$";

    private readonly OperatorParser _operators = new(fields, limits);
    private Input? _firstEmpty;
    private bool _hasCondition;

    public static Node Parse(string? json, AllowedFields fields, FilterLimits limits)
    {
        if (json?.Length > limits.Size)
        {
            throw new FilterException(Root, $"Expected at most {limits.Size} characters.");
        }

        var text = AllowedFields.Clean(json);
        if (text.Length == 0)
        {
            return TruthNode.True;
        }

        using var document = Read(text, limits);
        var root = new Input(document.RootElement, null, Root);
        return root.Members().Count == 0 ? TruthNode.True : new FilterParser(fields, limits).Whole(root);
    }

    private static JsonDocument Read(string text, FilterLimits limits)
    {
        try
        {
            return JsonDocument.Parse(text, new() { MaxDepth = limits.Depth, AllowDuplicateProperties = false });
        }
        catch (Exception error) when (error is JsonException or ArgumentException or InvalidOperationException)
        {
            var place = error is JsonException { LineNumber: { } line, BytePositionInLine: { } position } ? $" The fault is on line {line + 1} at byte {position + 1}." : "";
            throw new FilterException(Root, $"Expected valid JSON, nested at most {limits.Depth} deep, with no key twice in one object.{place}");
        }
    }

    private static FilterException Lost(Input empty) => empty.Expected("a condition, not an empty object. Leave out the whole entry if there is none");

    private Node Whole(Input root)
    {
        var filter = Filter(root, default);
        return _firstEmpty is not null && !_hasCondition ? throw Lost(_firstEmpty) : filter;
    }

    /// <summary>
    /// JSON.stringify leaves out what is undefined, so an empty object is a condition that got lost. It is let through only
    /// where other conditions still have to hold.
    /// </summary>
    private List<(string Key, Input Value)> Conditions(Input input, Setting setting)
    {
        var members = input.Members();
        if (members.Count == 0)
        {
            _firstEmpty ??= input;
        }

        return members.Count == 0 && setting.CanWiden ? throw Lost(input) : members;
    }

    private Node Join(bool isAnd, Input at, Setting setting, IEnumerable<Node> terms)
    {
        if (terms.Aggregate(default(Node), (left, right) => left is null ? right : new JunctionNode(isAnd, left, right)) is { } joined)
        {
            return joined;
        }

        return setting.CanWiden && isAnd != setting.IsNegated
            ? throw at.Expected("a condition, since an empty list here would match every row")
            : _operators.Counted(at, isAnd ? TruthNode.True : TruthNode.False);
    }

    private Node Filter(Input filter, Setting setting) =>
        Join(isAnd: true, filter, setting, Conditions(filter, setting).Select(member => Entry(member.Key, member.Value, setting)));

    private Node Entry(string key, Input value, Setting setting)
    {
        if (key is "$and" or "$or" or "$not")
        {
            var inside = setting.Under(key);
            var members = value.Kind == JsonValueKind.Object ? Conditions(value, inside).Select(member => Entry(member.Key, member.Value, inside))
                : value.Kind == JsonValueKind.Array ? value.Items(limits.Conditions).Select(item => Filter(item, inside))
                : throw value.Expected("a list of filters, or an object");
            var group = Join(isAnd: key != "$or", value, inside, members);
            return key == "$not" ? Condition.Call(SqlOp.Not, group).Node : group;
        }

        // Sequelize puts the field of an association between dollar signs.
        var name = key is ['$', .. var inner, '$'] ? inner : key is ['$', ..] ? throw value.Expected("a field, $and, $or or $not") : key;
        var (column, steps) = fields.FindWithSteps(name, value.Path);
        return On(new(column, steps), value, setting);
    }

    private Node On(Subject subject, Input condition, Setting setting)
    {
        if (subject.Steps.Length > limits.Depth)
        {
            throw condition.Expected($"a path of at most {limits.Depth} steps");
        }

        return condition.Kind switch
        {
            JsonValueKind.Object =>
                Join(isAnd: true, condition, setting, Conditions(condition, setting).Select(member => Operator(subject, member.Key, member.Value, setting))),
            JsonValueKind.Array when subject.Column.Storage.Element is null => Compared(subject, "$in", condition),
            _ => Compared(subject, "$eq", condition),
        };
    }

    private Node Operator(Subject subject, string key, Input operand, Setting setting) => key switch
    {
        "$and" or "$or" => Join(isAnd: key == "$and", operand, setting.Under(key), operand.Kind switch
        {
            JsonValueKind.Object => Conditions(operand, setting.Under(key)).Select(member => Operator(subject, member.Key, member.Value, setting.Under(key))),
            JsonValueKind.Array => operand.Items(limits.Conditions).Select(item => On(subject, item, setting.Under(key))),
            _ => throw operand.Expected("a list of conditions, or an object of operators"),
        }),
        "$not" when operand.Kind == JsonValueKind.Object => Condition.Call(SqlOp.Not, On(subject, operand, setting.Under(key))).Node,
        not ['$', ..] when subject.IsJson => On(subject with { Steps = [.. subject.Steps, key] }, operand, setting),
        "$contains" when subject.IsJson && setting.CanWiden && operand.Kind == JsonValueKind.Object && operand.Members() is [] => throw Lost(operand),
        _ => Compared(subject, key, operand),
    };

    private Node Compared(Subject subject, string key, Input operand)
    {
        _hasCondition = true;
        return _operators.Parse(subject, key, operand);
    }

    /// <summary>Where a condition stands. Under nothing but $and, one that is always true changes nothing.</summary>
    private readonly record struct Setting(bool CanWiden, bool IsNegated)
    {
        public Setting Under(string key) => new(CanWiden || key != "$and", IsNegated != (key == "$not"));
    }
}

/// <summary>What a condition is about: a column or, in a JSON column, the place that some steps lead to.</summary>
internal sealed record Subject(ColumnNode Column, string[] Steps)
{
    public bool IsJson => Column.Storage.Kind == ValueKind.Json;

    public Node Whole => IsJson ? Place.Node : Column;

    private JsonPath Place => Steps.Aggregate(JsonPath.Root(Column, JsonElementType.Default), (place, step) => place.Member(step));

    /// <summary>The value to compare with <paramref name="sample"/>, whose own type says how a place in JSON is read.</summary>
    public Node ValueLike(Input sample) => !IsJson ? Column : sample.Kind switch
    {
        JsonValueKind.Number => Place.Value(SqlTypes.NullableValue(ScalarType<double>.Default)).Node,
        JsonValueKind.True or JsonValueKind.False => Place.Value(SqlTypes.NullableValue(ScalarType<bool>.Default)).Node,
        _ => Place.Value(SqlTypes.NullableReference(TextType.Default)).Node,
    };
}
