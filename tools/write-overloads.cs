// Writes the overloads that C# cannot express once: each nullability, number type, tuple size and number of joined tables.
// Run it from the root of the repository: dotnet run tools/write-overloads.cs
#:property PublishAot=false

using System.Text;

(string Sign, string Op, string Mirror, string Words)[] equalities = [("==", "Equal", "Equal", "Equal to"), ("!=", "NotEqual", "NotEqual", "Different from")];
(string Sign, string Op, string Mirror, string Words)[] orderings =
[
    ("<", "Less", "Greater", "Less than"), (">", "Greater", "Less", "Greater than"),
    ("<=", "LessOrEqual", "GreaterOrEqual", "At most"), (">=", "GreaterOrEqual", "LessOrEqual", "At least"),
];
(string Sign, string Op, string Words)[] arithmetic =
[
    ("+", "Add", "The sum"), ("-", "Subtract", "The difference"), ("*", "Multiply", "The product"),
    ("/", "Divide", "The quotient, cut towards zero for integers"), ("%", "Remainder", "The remainder, with the sign of the left side"),
];
string[] numbers = ["byte", "sbyte", "short", "ushort", "int", "uint", "long", "ulong", "float", "double", "decimal"];
string[] widestFirst = ["double", "float", "decimal", "ulong", "long", "uint", "int"];
string[] nullabilities = ["", "?"];
const string Number = "struct, INumber<T>";

Write("Expressions/Operators/ComparisonOperators", Comparisons);
Write("Expressions/Operators/ArithmeticOperators", Arithmetic);
Write("Expressions/Operators/Numbers", Numbers, "OrmGen.Infrastructure");
Write("Expressions/Operators/TimeOperators", Times);
Write("Expressions/Operators/ArrayOperators", Arrays);
Write("Expressions/Operators/RangeOperators", Ranges);
Write("Queries/Query.Overloads", QueryOverloads);
Write("Queries/JoinedQueries", JoinedQueries);
Write("Associations/ToMany.Aggregates", ToManyAggregates);

void Comparisons(Code code) => code.Type("Comparisons that need an order, or whose sides differ in nullability or type of number.", "public static class ComparisonOperators", () =>
{
    foreach (var n in nullabilities)
    {
        foreach (var (constraint, operators) in new[] { ("struct", equalities), ("struct, IComparable", orderings) })
        {
            // Blocks that differ only in their constraints would clash, so the type parameters have different names.
            var t = operators == equalities ? "TValue" : "T";
            code.Block($"extension<{t}>(Expr<{t}{n}> expression) where {t} : {constraint}", () =>
            {
                foreach (var (sign, op, mirror, words) in operators)
                {
                    code.Member($"{words} the other side.", $"public static Condition operator {sign}(Expr<{t}{n}> left, Argument<{t}> right) => Comparisons.WithArgument(SqlOp.{op}, left, right);", 4);
                    code.Member($"{words} the other side.", $"public static Condition operator {sign}(Operand<{t}?> left, Expr<{t}{n}> right) => Comparisons.WithArgument<{t}>(SqlOp.{mirror}, right, left.Value);", 3);
                }

                if (operators == orderings)
                {
                    Between(code, "Argument<T>");
                    return;
                }

                foreach (var (name, words) in new[] { ("IsDistinctFrom", "Differs from"), ("IsNotDistinctFrom", "Equals") })
                {
                    code.Member($"{words} the other side, counting NULL as a value like any other.", $"public Condition {name}(Argument<{t}> other) => Comparisons.WithArgument(SqlOp.{name}, expression, other);");
                }

                var (other, type) = n == "" ? ("?", "SqlTypes.NullableValue(expression.Type)") : ("", "Guard.Underlying(expression)");
                code.Member("Equals one of the values.", $"public Condition In(IEnumerable<{t}{other}> values) => Comparisons.In(expression.Node, {type}, values, negated: false);");
                code.Member("Equals none of the values.", $"public Condition NotIn(IEnumerable<{t}{other}> values) => Comparisons.In(expression.Node, {type}, values, negated: true);");
                code.Member("Equals one of the values that a query selects.", $"public Condition In(IQuery<{t}{other}> query) => Comparisons.In(expression, query);");
                code.Member("SQL's <c>NOT IN</c>, which is never true if the query selects a NULL.", $"public Condition NotIn(IQuery<{t}{other}> query) => !Comparisons.In(expression, query);");
            });
        }

        code.Block($"extension<TNumber>(Expr<TNumber{n}> number) where TNumber : struct, INumber<TNumber>", () =>
        {
            foreach (var (sign, op, mirror, words) in equalities.Concat(orderings))
            {
                var doc = $"{words} a number of another type.";
                code.Member(doc, $"public static Condition operator {sign}(Expr<TNumber{n}> left, NullableNumber<TNumber> right) => Comparisons.WithNumber(SqlOp.{op}, left, right.Node);", 2);
                code.Member(doc, $"public static Condition operator {sign}(Expr<TNumber{n}> left, WiderNumber right) => Comparisons.WithNumber(SqlOp.{op}, left, right.Node);", 1);
                code.Member(doc, $"public static Condition operator {sign}(WiderNumber left, Expr<TNumber{n}> right) => Comparisons.WithNumber(SqlOp.{mirror}, right, left.Node);");
            }

            foreach (var (name, negated, words) in new[] { ("In", "false", "one"), ("NotIn", "true", "none") })
            {
                code.Member($"Equals {words} of some integers of another type.", $"public Condition {name}<TOther>(IEnumerable<TOther> values) where TOther : struct, IBinaryInteger<TOther> => Comparisons.In(Functions.Number(number), ScalarType<TOther>.Default, values, negated: {negated});", -1);
            }
        });
    }

    code.Block("extension<TClass>(Expr<TClass> expression) where TClass : class?, IComparable?", () =>
    {
        foreach (var (sign, op, mirror, words) in orderings)
        {
            code.Member($"{words} the value.", $"public static Condition operator {sign}(Expr<TClass> left, Operand<TClass> right) => Comparisons.WithValue(SqlOp.{op}, left, right.Value);", 4);
            code.Member($"{words} the expression.", $"public static Condition operator {sign}(Operand<TClass> left, Expr<TClass> right) => Comparisons.WithValue(SqlOp.{mirror}, right, left.Value);", 3);
            code.Member($"{words} the expression.", $"public static Condition operator {sign}(Expr<TClass> left, IExpr<TClass?> right) => Comparisons.Between(SqlOp.{op}, left, right);", 2);
        }

        Between(code, "Operand<TClass>");
        Between(code, "IExpr<TClass?>");
    });
});

static void Between(Code code, string type)
{
    code.Member("Within the bounds, both included. Reversed bounds match nothing.", $"public Condition Between({type} low, {type} high) => (expression >= low) & (expression <= high);");
    code.Member("Outside the bounds.", $"public Condition NotBetween({type} low, {type} high) => !expression.Between(low, high);");
}

void Arithmetic(Code code) => code.Type("Arithmetic. Numbers widen and divide as in C#; overflow and division by zero throw <see cref=\"EvaluationException\"/>.", "public static class ArithmeticOperators", () =>
{
    void Operators(string left, string right, string result, int priority)
    {
        static string Node(string type, string name) =>
            type.StartsWith("Expr<", StringComparison.Ordinal) ? $"Functions.Number({name})" : type.Contains("Number<", StringComparison.Ordinal) ? $"{name}.Node" : $"Sql.Value({name}).Node";
        var call = result.EndsWith('?') ? $"CallNullable<{result[..^1]}>" : $"Call<{result}>";
        foreach (var (sign, op, words) in arithmetic)
        {
            code.Member($"{words}.", $"public static Expr<{result}> operator {sign}({left} left, {right} right) => Functions.{call}(SqlOp.{op}, {Node(left, "left")}, {Node(right, "right")});", priority);
        }
    }

    // The widest type that either expression has decides, and the other side converts to it.
    foreach (var (index, w) in widestFirst.Index())
    {
        var priority = 4 * (widestFirst.Length - index);
        code.Block($"extension(Expr<{w}>)", () =>
        {
            Operators($"Expr<{w}>", $"Number<{w}>", w, priority + 3);
            Operators($"Number<{w}>", $"Expr<{w}>", w, priority + 2);
            Operators($"Expr<{w}>", $"NullableNumber<{w}>", $"{w}?", priority + 1);
            Operators($"NullableNumber<{w}>", $"Expr<{w}>", $"{w}?", priority);
        });
        code.Block($"extension(Expr<{w}?>)", () =>
        {
            Operators($"Expr<{w}?>", $"NullableNumber<{w}>", $"{w}?", priority + 3);
            Operators($"NullableNumber<{w}>", $"Expr<{w}?>", $"{w}?", priority + 2);
        });
    }

    // What is left: integers narrower than int, and a value that is wider than the expression.
    foreach (var n in nullabilities)
    {
        code.Block($"extension<T>(Expr<T{n}>) where T : struct, IBinaryInteger<T>", () =>
        {
            if (n == "")
            {
                Operators("Expr<T>", "Number<int>", "int", 3);
                Operators("Number<int>", "Expr<T>", "int", 2);
            }

            Operators($"Expr<T{n}>", "NullableNumber<int>", "int?", 1);
            Operators("NullableNumber<int>", $"Expr<T{n}>", "int?", 0);
        });
        code.Block($"extension<T, TWide>(Expr<T{n}>) where T : {Number} where TWide : struct, INumber<TWide>", () =>
        {
            Operators($"Expr<T{n}>", "TWide", $"TWide{n}", -1);
            Operators("TWide", $"Expr<T{n}>", $"TWide{n}", -1);
            Operators($"Expr<T{n}>", "TWide?", "TWide?", -1);
            Operators("TWide?", $"Expr<T{n}>", "TWide?", -1);
        });
        code.Block($"extension<TSigned>(Expr<TSigned{n}>) where TSigned : struct, ISignedNumber<TSigned>", () =>
            code.Member("The negative.", $"public static Expr<TSigned{n}> operator -(Expr<TSigned{n}> operand) => Functions.SameType(SqlOp.Negate, operand);"));
    }
});

void Numbers(Code code)
{
    foreach (var n in nullabilities)
    {
        var name = n == "" ? "Number" : "NullableNumber";
        var doc = $"Any numeric expression{(n == "" ? " that is never null" : "")}, or a value that fits <typeparamref name=\"T\"/>. C# converts to it by itself, so applications do not name it.";
        code.Type(doc, $"[System.ComponentModel.EditorBrowsable(System.ComponentModel.EditorBrowsableState.Never)]\npublic readonly struct {name}<T> where T : struct", () =>
        {
            code.Member(null, $"private {name}(Node node) => Node = node;");
            code.Member(null, "internal Node Node { get; }");
            code.Member("Takes a value.", $"public static implicit operator {name}<T>(T{n} value) => new(Sql.Value(value).Node);");
            foreach (var type in numbers.SelectMany(number => n == "" ? [number] : new[] { number, number + "?" }))
            {
                code.Member("Takes an expression.", $"public static implicit operator {name}<T>(Expr<{type}> expression) => new(Functions.Number(expression));");
            }
        });
    }
}

void Times(Code code) => code.Type("The parts of dates and times. Those of an instant are in UTC.", "public static class TimeOperators", () =>
{
    (string Name, string Type, string Words)[] date =
    [
        ("Year", "int", "The year"), ("Month", "int", "The month, from 1"), ("Day", "int", "The day of the month"),
        ("DayOfWeek", "DayOfWeek", "The day of the week"), ("DayOfYear", "int", "The day of the year, from 1"),
    ];
    (string Name, string Type, string Words)[] time = [("Hour", "int", "The hour"), ("Minute", "int", "The minute"), ("Second", "int", "The whole second")];
    foreach (var (type, parts) in new[] { ("DateTime", [.. date, .. time]), ("DateTimeOffset", [.. date, .. time]), ("DateOnly", date), ("TimeOnly", time) })
    {
        foreach (var n in nullabilities)
        {
            code.Block($"extension(Expr<{type}{n}> time)", () =>
            {
                string Of(string scalar) => n == "" ? scalar : $"SqlTypes.NullableValue({scalar})";
                foreach (var (name, result, words) in parts)
                {
                    var scalar = result == "int" ? "ScalarType<int>.Default" : "Functions.DayOfWeek";
                    code.Member($"{words}.", $"public Expr<{result}{n}> {name} => Functions.Call(SqlOp.{name}, {Of(scalar)}, Functions.Time(time));");
                }

                if (type.StartsWith("DateTime", StringComparison.Ordinal))
                {
                    code.Member("The date.", $"public Expr<DateOnly{n}> Date => Casts.To(Functions.Time(time), {Of("ScalarType<DateOnly>.Default")});");
                    code.Member("The time of day.", $"public Expr<TimeOnly{n}> TimeOfDay => Casts.To(Functions.Time(time), {Of("ScalarType<TimeOnly>.Default")});");
                }
            });
        }
    }
});

void Arrays(Code code) => code.Type("The operators on arrays and lists. Apart from <c>==</c>, they ignore order and repeats, and a null item matches nothing.", "public static class ArrayOperators", () =>
{
    foreach (var collection in new[] { "T[]", "List<T>" })
    {
        code.Block($"extension<T>(IExpr<{collection}?> array)", () =>
        {
            foreach (var name in collection == "T[]" ? ["Length"] : new[] { "Length", "Count" })
            {
                code.Member("The number of items.", $"public Expr<int?> {name} => Functions.CallNullable<int>(SqlOp.ArrayLength, Arrays.Of(array));");
            }

            code.Member("Has the item. Null looks for a null item.", $"public Condition Contains(Operand<T> item) => Arrays.Contains<{collection}, T>(array, item.Value!);", 1);
            code.Member("Has the value of the expression.", "public Condition Contains(IExpr<T?> item) => Arrays.Relate(SqlOp.ArrayContainsItem, Arrays.Of(array), Guard.NodeOf(item));");
            foreach (var (name, op, words) in new[] { ("ContainsAll", "ArrayContainsAll", "Has every one of the items"), ("ContainedBy", "ArrayContainsAll", "Has nothing but these items"), ("Overlaps", "ArrayOverlaps", "Has at least one of the items") })
            {
                var (left, right) = name == "ContainedBy" ? ("items", "array") : ("array", "items");
                code.Member($"{words}.", $"public Condition {name}(IEnumerable<T> items) => Arrays.{name}<{collection}, T>(array, items);");
                code.Member($"{words}.", $"public Condition {name}(IExpr<IReadOnlyList<T>?> items) => Arrays.Relate(SqlOp.{op}, Arrays.Of({left}), Arrays.Of({right}));");
            }
        });
    }
});

void Ranges(Code code) => code.Type("The operators on ranges. Each means what the method of the same name on <see cref=\"Range{T}\"/> does.", "public static class RangeOperators", () =>
{
    (string Name, string Op)[] relations =
    [
        ("Contains", "Contains"), ("ContainedBy", "Contains"), ("Overlaps", "Overlaps"), ("AdjacentTo", "Adjacent"), ("StrictlyLeftOf", "LeftOf"),
        ("StrictlyRightOf", "RightOf"), ("DoesNotExtendRightOf", "DoesNotExtendRight"), ("DoesNotExtendLeftOf", "DoesNotExtendLeft"),
    ];
    const string Self = "Guard.Stored(range, ValueKind.Range)", Other = "other.ToNode(RangeType<T>.Default, range.Node)";
    foreach (var n in nullabilities)
    {
        code.Block($"extension<T>(Expr<Range<T>{n}> range) where T : struct, IComparable<T>", () =>
        {
            foreach (var name in new[] { "Lower", "Upper" })
            {
                code.Member($"<inheritdoc cref=\"Range{{T}}.{name}\"/>", $"public Expr<T?> {name} => Functions.Call(SqlOp.Range{name}, SqlTypes.NullableValue(RangeType<T>.Bound), {Self});");
            }

            foreach (var name in new[] { "LowerInclusive", "UpperInclusive", "IsEmpty" })
            {
                code.Member($"<inheritdoc cref=\"Range{{T}}.{name}\"/>", $"public Condition {name} => Condition.Call(SqlOp.Range{name}, {Self});");
            }

            code.Member("<inheritdoc cref=\"Range{T}.Contains(T)\"/>", $"public Condition Contains(Argument<T> point) => Condition.Call(SqlOp.RangeContainsPoint, {Self}, point.ToNode(RangeType<T>.Bound, range.Node));");
            foreach (var (name, op) in relations)
            {
                code.Member($"<inheritdoc cref=\"Range{{T}}.{name}(Range{{T}})\"/>", $"public Condition {name}(Argument<Range<T>> other) => Condition.Call(SqlOp.Range{op}, {(name == "ContainedBy" ? $"{Other}, {Self}" : $"{Self}, {Other}")});");
            }
        });
    }
});

// Name, type parameters, the selector's type, constraint, result and summary of each overload of each aggregate.
static IEnumerable<(string Name, string Sql, string Generic, string Operand, string Constraint, string Result, string Words)> Aggregates()
{
    foreach (var n in new[] { "", "?" })
    {
        yield return ("Sum", "Sum", "<T>", $"Expr<T{n}>", " where T : struct, IBinaryInteger<T>", "long?", "The sum");
        yield return ("Sum", "Sum", "", $"Expr<decimal{n}>", "", "decimal?", "The exact sum");
        yield return ("Sum", "Sum", "", $"Expr<double{n}>", "", "double?", "The sum");
        yield return ("Sum", "Sum", "", $"Expr<float{n}>", "", "double?", "The sum");
        yield return ("Average", "Avg", "<T>", $"Expr<T{n}>", $" where T : {Number}", "double?", "The mean");
        yield return ("Average", "Avg", "", $"Expr<decimal{n}>", "", "decimal?", "The mean");
    }

    foreach (var (name, words) in new[] { ("Min", "The least value"), ("Max", "The greatest value") })
    {
        yield return (name, name, "<T>", "Expr<T>", " where T : struct, IComparable", "T?", words);
        yield return (name, name, "<T>", "Expr<T?>", " where T : struct, IComparable", "T?", words);
        yield return (name, name, "<T>", "IExpr<T?>", " where T : class, IComparable", "T?", words);
    }
}

static string List(int count, Func<int, string> item) => string.Join(", ", Enumerable.Range(1, count).Select(item));

static IEnumerable<(string Types, string Selections, int Count)> Tuples() =>
    Enumerable.Range(2, 15).Select(count => (List(count, i => $"T{i}"), List(count, i => $"Selection<T{i}>"), count));

void QueryOverloads(Code code) => code.Type(null, "public partial class Query<TResult, TColumns>", () =>
{
    foreach (var (name, sql, generic, operand, constraint, result, words) in Aggregates())
    {
        code.Member(
            $"{words} over the query's rows; null if there is no value.",
            $"public Task<{result}> {name}Async{generic}(Func<TColumns, {operand}> selector, CancellationToken cancellationToken = default){constraint} => ReduceAsync(row => Sql.{sql}(selector(row)), cancellationToken);");
    }

    foreach (var (types, selections, count) in Tuples())
    {
        var parts = List(count, i => $"parts.Item{i}");
        var values = List(count, i => $"row.Read<T{i}>({i - 1})");
        code.Member(
            $"Selects a tuple of {count} expressions, models or projections.",
            $"public Query<({types}), TColumns> Select<{types}>(Func<TColumns, ({selections})> selector) => SelectTuple(selector, static parts => [{parts}], static row => ({values}));");
        code.Member(
            $"Selects {count} things, and turns them into any shape in C#.",
            $"public Query<TShape, TColumns> Select<{types}, TShape>(Func<TColumns, ({selections})> selector, Func<{types}, TShape> map) => Select(selector).Map(row => map({List(count, i => $"row.Item{i}")}));");
    }
});

void ToManyAggregates(Code code) => code.Type(null, "public partial class ToMany<TModel, TColumns>", () =>
{
    foreach (var (name, sql, generic, operand, constraint, result, words) in Aggregates())
    {
        code.Member($"{words} over the rows; NULL if there is no value.", $"public Expr<{result}> {name}{generic}(Func<TColumns, {operand}> selector){constraint} => Reduce(row => Sql.{sql}(selector(row)));");
    }
});

void JoinedQueries(Code code) => code.Type("The steps of a query of two or three tables, with a lambda parameter for each. With more tables, a lambda takes them as one tuple.", "public static class JoinedQueries", () =>
{
    foreach (var (tables, columns, spread) in new[] { ("TA, TB", "(TA, TB)", "row.Item1, row.Item2"), ("TA, TB, TC", "((TA, TB), TC)", "row.Item1.Item1, row.Item1.Item2, row.Item2") })
    {
        var query = $"Query<TResult, {columns}>";
        code.Block($"extension<TResult, {tables}>({query} query)", () =>
        {
            code.Member("Keeps the rows that match.", $"public {query} Where(Func<{tables}, Expr<bool>> filter) => query.Where(row => filter({spread}));");
            code.Member("Adds the filter only if the condition is true.", $"public {query} WhereIf(bool condition, Func<{tables}, Expr<bool>> filter) => query.WhereIf(condition, row => filter({spread}));");
            code.Member("Keeps the groups that match.", $"public {query} Having(Func<{tables}, Expr<bool>> filter) => query.Having(row => filter({spread}));");
            code.Member("Gives one row for each value of the key.", $"public {query} GroupBy(Func<{tables}, IExpr> key) => query.GroupBy(row => key({spread}));");
            code.Member("Gives one row for each combination of the keys.", $"public {query} GroupBy(Func<{tables}, IExpr[]> keys) => query.GroupBy(row => keys({spread}));");
            code.Member("Loads an association of one of the tables.", $"public {query} Include(Func<{tables}, IIncludable> association) => query.Include(row => association({spread}));");
            foreach (var name in new[] { "OrderBy", "OrderByDescending", "ThenBy", "ThenByDescending" })
            {
                code.Member($"<inheritdoc cref=\"Query{{TResult, TColumns}}.{name}\"/>", $"public {query} {name}(Func<{tables}, IExpr> key, Nulls nulls = Nulls.Default) => query.{name}(row => key({spread}), nulls);");
            }

            code.Member(
                "Joins one more table.",
                $"public Query<(TResult, TModel), ({columns}, TOther)> Join<TModel, TOther>(Query<TModel, TOther> other, Func<{tables}, TOther, Expr<bool>> on) where TModel : class where TOther : ModelColumns<TModel, TOther> => query.Join(other, (row, next) => on({spread}, next));");
            code.Member("Selects one expression, model or projection.", $"public Query<T, {columns}> Select<T>(Func<{tables}, Selection<T>> selector) => query.Select(row => selector({spread}));");
            foreach (var (types, selections, count) in Tuples())
            {
                code.Member($"Selects a tuple of {count} expressions, models or projections.", $"public Query<({types}), {columns}> Select<{types}>(Func<{tables}, ({selections})> selector) => query.Select(row => selector({spread}));");
                code.Member(
                    $"Selects {count} things, and turns them into any shape in C#.",
                    $"public Query<TShape, {columns}> Select<{types}, TShape>(Func<{tables}, ({selections})> selector, Func<{types}, TShape> map) => query.Select(row => selector({spread}), map);");
            }
        });
    }
});

static void Write(string path, Action<Code> body, string space = "OrmGen")
{
    var code = new Code();
    body(code);
    File.WriteAllText(
        $"src/Runtime/{path}.g.cs",
        $"// <auto-generated>Written by tools/write-overloads.cs. Change that and run it again.</auto-generated>\n#nullable enable\n\nusing System.Numerics;\nusing System.Runtime.CompilerServices;\n\nnamespace {space};\n\n{code}");
}

/// <summary>Indented C# with a blank line between members.</summary>
internal sealed class Code
{
    private readonly StringBuilder _text = new();
    private int _depth;

    public void Type(string? summary, string declaration, Action body)
    {
        Summary(summary);
        Block(declaration, body);
    }

    public void Block(string declaration, Action body)
    {
        Line(declaration);
        Line("{");
        _depth++;
        body();
        _depth--;
        _text.Length--;
        Line("}\n");
    }

    public void Member(string? summary, string declaration, int priority = 0)
    {
        Summary(summary);
        if (priority != 0)
        {
            Line(FormattableString.Invariant($"[OverloadResolutionPriority({priority})]"));
        }

        Line(declaration + "\n");
    }

    public override string ToString() => _text.ToString()[..^1];

    private void Summary(string? summary)
    {
        if (summary is not null)
        {
            Line(summary.StartsWith("<inheritdoc", StringComparison.Ordinal) ? $"/// {summary}" : $"/// <summary>{summary}</summary>");
        }
    }

    private void Line(string line) => _text.Append(' ', _depth * 4).Append(line).Append('\n');
}
