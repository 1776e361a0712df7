using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace OrmGen.Tests.Ranges;

public sealed partial class RangeValueTests
{
    [Theory]
    [InlineData("[1,5)", "[1,5)")]
    [InlineData("(1,4]", "[2,5)")]
    [InlineData(" [ 1 , 1 ] ", "[1,2)")]
    [InlineData("[,3]", "(,4)")]
    [InlineData("(-3,]", "[-2,)")]
    [InlineData("(,)", "(,)")]
    [InlineData("[1,1)", "empty")]
    [InlineData("(1,2)", "empty")]
    [InlineData("EMPTY", "empty")]
    public void An_integer_range_is_canonical(string text, string canonical)
    {
        var (range, same) = (Range<int>.Parse(text), Range<int>.Parse(canonical));

        Assert.Equal(canonical, range.ToString());
        Assert.True(range == same);
        Assert.Equal(same.GetHashCode(), range.GetHashCode());
    }

    [Fact]
    public void Equal_bounds_make_equal_ranges_however_they_are_written()
    {
        var noon = new DateTimeOffset(2024, 2, 29, 12, 0, 0, TimeSpan.Zero);

        Assert.Equal("[1.5,2)", new Range<decimal>(1.50m, 2.0m).ToString());
        Assert.Equal(new(noon, null), new Range<DateTimeOffset>(noon.ToOffset(TimeSpan.FromHours(9)).AddTicks(7), null));
        Assert.Equal(new(noon.UtcDateTime, null), Range<DateTime>.Parse("[\"2024-02-29 21:00:00+09\",)"));
        Assert.Equal(Range<int>.Empty, default);
    }

    [Fact]
    public void Reversed_bounds_are_an_error_that_shows_them()
    {
        Assert.Contains("lower bound (5) is above its upper bound (1)", Assert.Throws<ArgumentException>(() => new Range<int>(5, 1)).Message);
        Assert.Contains("lower bound (5) is above its upper bound (1)", Assert.Throws<FormatException>(() => Range<int>.Parse("[5,1]")).Message);
    }

    [Fact]
    public void A_discrete_range_cannot_include_the_last_value() =>
        Assert.Contains("Use null", Assert.Throws<ArgumentException>(() => new Range<int>(0, int.MaxValue, true, true)).Message);

    [Theory]
    [InlineData("")]
    [InlineData("1,5")]
    [InlineData("[1,5")]
    [InlineData("[1,2,3]")]
    [InlineData("[1.5,2]")]
    [InlineData("[1,99999999999]")]
    public void Other_text_is_not_a_range(string text)
    {
        Assert.Contains($"'{text}'", Assert.Throws<FormatException>(() => Range<int>.Parse(text)).Message);
        Assert.False(Range<int>.TryParse(text, out _));
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("ar-SA")]
    public async Task The_text_is_the_same_in_every_culture(string culture) => await Task.Run(() =>
    {
        CultureInfo.CurrentCulture = new(culture);

        Assert.Equal("(-1.5,2.25]", Range<decimal>.Parse("(-1.5,2.25]").ToString());
        Assert.Equal("[2024-02-29,)", Range<DateOnly>.Parse("[2024-02-29,)").ToString());
    });

    [Fact]
    public void A_range_is_serialized_as_its_text_with_or_without_reflection()
    {
        const string Json = """{"A":"[1,5)","B":null,"C":"(1.5,)","D":"empty","E":"[2024-02-29T12:00:00Z,)","F":"(,)"}""";
        var all = new AllRanges(new(1, 5), null, new(1.5m, null, false, false), default, new(new(2024, 2, 29, 12, 0, 0), null), new(null, null));

        Assert.Equal(Json, JsonSerializer.Serialize(all, RangesContext.Default.AllRanges));
        Assert.Equal(Json, JsonSerializer.Serialize(all));
        Assert.Equal(all, JsonSerializer.Deserialize(Json, RangesContext.Default.AllRanges));
    }

    [Fact]
    public void A_range_can_be_a_key_in_JSON()
    {
        var rates = new Dictionary<Range<int>, int> { [new(1, 5)] = 10 };

        Assert.Equal("""{"[1,5)":10}""", JsonSerializer.Serialize(rates));
        Assert.Equal(rates, JsonSerializer.Deserialize<Dictionary<Range<int>, int>>("""{"[1,4]":10}"""));
    }

    [Theory]
    [InlineData("\"[5,1)\"")]
    [InlineData("[1,5]")]
    [InlineData("null")]
    public void Bad_JSON_for_a_range_is_a_JsonException_with_its_path(string value) =>
        Assert.Equal("$.A", Assert.Throws<JsonException>(() => JsonSerializer.Deserialize($$"""{"A":{{value}}}""", RangesContext.Default.AllRanges)).Path);

    internal sealed record AllRanges(Range<int> A, Range<long>? B, Range<decimal>? C, Range<DateOnly> D, Range<DateTime> E, Range<DateTimeOffset> F);

    [JsonSerializable(typeof(AllRanges))]
    internal sealed partial class RangesContext : JsonSerializerContext;
}
