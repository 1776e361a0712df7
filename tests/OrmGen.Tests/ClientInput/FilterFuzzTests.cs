using CsCheck;

namespace OrmGen.Tests.ClientInput;

public class FilterFuzzTests : StoryTest
{
    private static readonly string[] Fields =
        ["id", "title", "RANK", "views", "pages", "weight", "score", "price", "published", "mood", "tone", "uid", "createdAt", "day", "alarm", "reading", "cover", "tags", "seats", "during", "meta", "meta.audio.length", "meta.0", "meta.", "writer.name", "secret"];

    private static readonly string[] Operators =
    [
        "$eq", "$ne", "$not", "$gt", "$gte", "$lt", "$lte", "$in", "$any", "$notIn", "$between", "$notBetween", "$like", "$notLike", "$iLike", "$notILike", "$contains", "$contained",
        "$overlap", "$adjacent", "$strictLeft", "$strictRight", "$noExtendRight", "$noExtendLeft", "$and", "$or", "$col", "audio", "\\u0000", "\\udc00",
    ];

    private static readonly string[] Numbers = ["null", "true", "false", "0", "-0", "1", "2", "0.1", "1.5", "1e2", "-1e-400", "1e39", "1e400", "32768", "2147483647", "9223372036854775808", "79228162514264337593543950335"];

    private static readonly string[] Texts =
    [
        "", "a", "%", "_%\\\\", "'; --", "É%", "\\u0000", "\\ud83c", "10.50", "Infinity", "Wild", "AQ==", "AQ", "2024-02-29", "0001-01-01", "9999-12-31", "2024-02-30", "01:30", "-1.01:00:00",
        "10675199.02:48:05.4775807", "2024-01-01T02:00:00Z", "0001-01-01T00:00:00Z", "0001-01-01T00:00:00+01:00", "9999-12-31T23:59:59.9999999Z", "00000001-0000-0000-ab00-000000000000",
        "empty", "[1,3)", "(,)", "[1,2147483647]", "(3,1)", "[2024-01-01T00:00:00Z,]", "[0001-01-01T00:00:00Z,9999-12-31T23:59:59.9999999Z]", .. Fields,
    ];

    /// <summary>Each filter runs on both engines at once, so it must also give both the same answer.</summary>
    [PostgresFact]
    public async Task Any_text_gives_a_result_or_a_FilterException()
    {
        var (sqlite, postgres) = (await SeedAsync(Engine.Sqlite), await SeedAsync(Engine.Postgres));
        var count = int.TryParse(Environment.GetEnvironmentVariable("ORMGEN_FUZZ_FILTERS"), out var asked) ? asked : 12_000;
        var (random, texts, answered) = (new PCG(1, 2024), Gen.Frequency((4, Filter(2)), (1, Damaged(Filter(1)))), 0);
        for (var i = 0; i < count; i++)
        {
            var json = texts.Generate(random, null, out _);
            var (left, right) = (await OutcomeAsync(sqlite, json), await OutcomeAsync(postgres, json));
            Assert.True(left == right, $"{json} gave {left} on SQLite and {right} on PostgreSQL.");
            answered += left.StartsWith('$') ? 0 : 1;
        }

        Assert.InRange(answered, count / 20, count - (count / 20));
    }

    private static async Task<string> OutcomeAsync(StoryDb db, string json)
    {
        try
        {
            return string.Join(' ', await IdsAsync(db.Stories.WhereJson(json, Allowed)));
        }
        catch (FilterException error)
        {
            return error.Message;
        }
        catch (Exception error)
        {
            throw new InvalidOperationException($"{json} was neither answered nor refused.", error);
        }
    }

    private static Gen<string> Object(Gen<string> key, Gen<string> value) =>
        Gen.Frequency((8, Gen.Const(1)), (1, Gen.Int[0, 2])).SelectMany(size => key.Select(value, (k, v) => $"\"{k}\":{v}").Array[size]).Select(members => $"{{{string.Join(',', members)}}}");

    private static Gen<string> List(Gen<string> item) => item.Array[0, 2].Select(items => $"[{string.Join(',', items)}]");

    private static Gen<string> Condition(int depth)
    {
        var scalar = Gen.OneOf(Gen.OneOfConst(Numbers), Gen.OneOfConst(Texts).Select(text => $"\"{text}\""));
        return depth == 0 ? Gen.Frequency((3, scalar), (1, List(scalar))) : Gen.Frequency((2, Condition(0)), (5, Object(Gen.OneOfConst(Operators), Condition(depth - 1))), (1, List(Condition(depth - 1))));
    }

    private static Gen<string> Filter(int depth)
    {
        var plain = Object(Gen.OneOfConst(Fields), Gen.Frequency((3, Condition(1)), (1, Condition(2))));
        return depth == 0 ? plain : Gen.Frequency((5, plain), (1, Object(Gen.OneOfConst("$and", "$or", "$not"), Gen.OneOf(Filter(depth - 1), List(Filter(depth - 1))))));
    }

    private static Gen<string> Damaged(Gen<string> text) => text.SelectMany(json => Gen.Int[0, json.Length - 1].Select(
        Gen.OneOfConst("", "\"", "{", "]", "\\", "\0", "\ud800", "\uFEFF", ",", "9"), (at, patch) => json[..at] + patch + json[(at + 1)..]));
}
