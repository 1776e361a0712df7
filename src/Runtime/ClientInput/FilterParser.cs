using System.Text.Json;

namespace OrmGen.Internal;

/// <summary>Reads the structure of Sequelize's where syntax: fields, groups and paths. <see cref="OperatorParser"/> reads the operators.</summary>
internal sealed class FilterParser(AllowedFields fields, FilterLimits limits)
{
    private const string Root = "$";

    private readonly OperatorParser _operators = new(fields, limits);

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
        return new FilterParser(fields, limits).Filter(new(document.RootElement, Root));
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

    private Node Join(bool isAnd, Input at, IEnumerable<Node> terms)
    {
        var joined = terms.Aggregate(default(Node), (left, right) => left is null ? right : new JunctionNode(isAnd, left, right));
        return joined ?? _operators.Counted(at, isAnd ? TruthNode.True : TruthNode.False);
    }

    private Node Filter(Input filter) => Join(isAnd: true, filter, filter.Members().Select(member => Entry(member.Key, member.Value)));

    private Node Entry(string key, Input value)
    {
        if (key is "$and" or "$or" or "$not")
        {
            var members = value.Kind == JsonValueKind.Object ? value.Members().Select(member => Entry(member.Key, member.Value))
                : value.Kind == JsonValueKind.Array ? value.Items(limits.Conditions).Select(Filter)
                : throw value.Expected("a list of filters, or an object");
            var group = Join(isAnd: key != "$or", value, members);
            return key == "$not" ? Condition.Call(SqlOp.Not, group).Node : group;
        }

        var (column, steps) = key.StartsWith('$') ? throw value.Expected("a field, $and, $or or $not") : fields.FindWithSteps(key, value.Path);
        return On(new(column, steps), value);
    }

    private Node On(Subject subject, Input condition)
    {
        if (subject.Steps.Length > limits.Depth)
        {
            throw condition.Expected($"a path of at most {limits.Depth} steps");
        }

        return condition.Kind switch
        {
            JsonValueKind.Object => Join(isAnd: true, condition, condition.Members().Select(member => Operator(subject, member.Key, member.Value))),
            JsonValueKind.Array when subject.Column.Storage.Kind != ValueKind.Array => _operators.Parse(subject, "$in", condition),
            _ => _operators.Parse(subject, "$eq", condition),
        };
    }

    private Node Operator(Subject subject, string key, Input operand) => key switch
    {
        "$and" or "$or" => Join(isAnd: key == "$and", operand, operand.Kind switch
        {
            JsonValueKind.Object => operand.Members().Select(member => Operator(subject, member.Key, member.Value)),
            JsonValueKind.Array => operand.Items(limits.Conditions).Select(item => On(subject, item)),
            _ => throw operand.Expected("a list of conditions, or an object of operators"),
        }),
        "$not" when operand.Kind == JsonValueKind.Object => Condition.Call(SqlOp.Not, On(subject, operand)).Node,
        not ['$', ..] when subject.IsJson => On(subject with { Steps = [.. subject.Steps, key] }, operand),
        _ => _operators.Parse(subject, key, operand),
    };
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
