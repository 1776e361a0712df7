namespace OrmGen.Tests.Json;

public sealed class TypedPathTests : JsonQueryTest
{
    private static readonly Audio Song = new()
    {
        Length = 30,
        IsStereo = true,
        Owner = new("0000000a-0000-0000-0000-00000000000b"),
        Recorded = new(2024, 2, 29, 12, 0, 0, DateTimeKind.Utc),
        Released = new(2024, 3, 1),
        Codec = Codec.Flac,
        Gap = TimeSpan.FromSeconds(2),
        Chorus = new(10, 20),
        Serial = 5,
    };

    [EngineTheory]
    public async Task Each_member_filters_with_its_own_type(Engine engine)
    {
        await SeedAsync(engine, Sample());

        await ExpectAsync([1], c => c.Meta.Audio.Length > 20);
        await ExpectAsync([1], c => c.Meta.Title.StartsWith("Hel"));
        await ExpectAsync([1], c => c.Meta.Audio.IsStereo == true && c.Meta.Audio.Owner == Song.Owner);
        await ExpectAsync([1], c => c.Meta.Audio.Recorded.Month == 2 && c.Meta.Audio.Released > new DateOnly(2024, 2, 29));
        await ExpectAsync([1], c => c.Meta.Audio.Codec > Codec.Wav);
        await ExpectAsync([1], c => c.Meta.Audio.Gap == Song.Gap && c.Meta.Audio.Chorus == Song.Chorus);
        await ExpectAsync([1], c => c.Meta.Audio.Serial.AsText() == "5");
        await ExpectAsync([1], c => c.Meta.Audio == Song && c.Meta.Size == new Size(4, 3));
        await ExpectAsync([3, 4], c => c.Meta.Audio == null);
        await ExpectAsync([1], c => c.Meta["audio"]["length"].AsNumber() == 30);
    }

    [EngineTheory]
    public async Task A_recursive_type_has_paths_to_any_depth(Engine engine)
    {
        await SeedAsync(engine, Sample());

        await ExpectAsync([2], c => c.Meta.Original.Original.Audio.Length == 30);
        await ExpectAsync([], c => c.Meta.Original.Original.Original != null);
    }

    [EngineTheory]
    public async Task Lists_and_dictionaries_have_typed_items(Engine engine)
    {
        await SeedAsync(engine, Sample());

        await ExpectAsync([1], c => c.Meta.Tracks[-1].Length == 30 && c.Meta.Tracks.Count == 2);
        await ExpectAsync([2], c => c.Meta.Tags[0] == "b");
        await ExpectAsync([1], c => c.Meta.Days[0] == DayOfWeek.Monday);
        await ExpectAsync([1], c => c.Meta.Prices["EUR"] > 12345678901234567.89m && c.Meta.Prices.HasKey("EUR"));
    }

    [EngineTheory]
    public async Task A_list_takes_the_array_operators(Engine engine)
    {
        await SeedAsync(engine, Sample());

        await ExpectAsync([1, 2], c => c.Meta.Tags.Contains("b"));
        await ExpectAsync([1], c => c.Meta.Days.Contains(DayOfWeek.Monday));
        await ExpectAsync([1], c => c.Meta.Tracks.Contains(Song));
        await ExpectAsync([1], c => c.Meta.Tags.ContainsAll(["b", "a"]));
        await ExpectAsync([2], c => c.Meta.Tags.ContainedBy(["b", "z"]));
        await ExpectAsync([1], c => c.Meta.Tags.Overlaps(["a", "z"]));
    }

    [EngineTheory]
    public async Task Paths_order_group_and_select(Engine engine)
    {
        await SeedAsync(engine, Sample());

        Assert.Equal([2, 1, 3, 4], await Db.Clips.OrderBy(c => c.Meta.Audio.Length).Select(c => c.Id).FindAllAsync());
        Assert.Equal(
            [(Codec.Wav, 1), (Codec.Flac, 1), (null, 2)],
            await Db.Clips.GroupBy(c => c.Meta.Audio.Codec).OrderBy(c => c.Meta.Audio.Codec).Select(c => (c.Meta.Audio.Codec, Sql.Count())).FindAllAsync());
        Assert.Equal(
            (Song, new Size(4, 3), Song.Gap, 12345678901234567.891m),
            await Clips.Select(c => (c.Meta.Audio, c.Meta.Size, c.Meta.Audio.Gap, c.Meta.Prices["EUR"])).FindOneAsync());
        Assert.Equal([["a", "b"], ["b"], null, null], await Clips.Select(c => c.Meta.Tags).FindAllAsync());
        Assert.Equal(39, await Db.Clips.SumAsync(c => c.Meta.Audio.Length));
    }

    [EngineTheory]
    public async Task The_first_and_last_dates_equal_themselves(Engine engine)
    {
        await SeedAsync(engine, new Clip { Meta = new() { Audio = new() { Recorded = DateTime.MinValue, Released = DateOnly.MaxValue } } });

        await ExpectAsync([1], c => c.Meta.Audio.Recorded == DateTime.MinValue && c.Meta.Audio.Released == DateOnly.MaxValue);
    }

    [EngineTheory]
    public async Task A_value_that_does_not_fit_its_member_reads_as_NULL(Engine engine)
    {
        await SeedAsync(engine);
        string[] members =
        [
            """ "length": 1.5, "released": "2023-02-29", "recorded": "2024-04-31T00:00:00Z", "owner": "x" """,
            """ "length": 2147483648, "released": "1900-02-29", "recorded": "2024-02-29T12:00:00+02", "owner": 1 """,
            """ "length": "1", "released": "0000-01-01", "recorded": "2024-02-29", "owner": "+000000a-0000-0000-0000-00000000000b" """,
            """ "length": 1e1, "released": "2000-02-29", "recorded": "2024-02-29T14:00:00.0000009+02:00", "owner": "0000000A-0000-0000-0000-00000000000b" """,
        ];
        await Store.ExecuteAsync($"""insert into "Clips" ("Meta") values {string.Join(", ", members.Select(text => "('{\"audio\":{" + text + "}}')"))}""");

        Assert.Equal(
            [default, default, default, (10, new DateOnly(2000, 2, 29), Song.Recorded, Song.Owner)],
            await Clips.Select(c => (c.Meta.Audio.Length, c.Meta.Audio.Released, c.Meta.Audio.Recorded, c.Meta.Audio.Owner)).FindAllAsync());
    }

    private static Clip[] Sample() =>
    [
        new()
        {
            Meta = new()
            {
                Title = "Hello",
                Audio = Song,
                Size = new(4, 3),
                Tags = ["a", "b"],
                Days = [DayOfWeek.Monday],
                Tracks = [new(), Song],
                Prices = new() { ["EUR"] = 12345678901234567.891m },
            },
        },
        new() { Meta = new() { Audio = new() { Length = 9, Codec = Codec.Wav }, Tags = ["b"], Original = new() { Original = new() { Audio = Song } } } },
        new() { Meta = new() },
        new(),
    ];
}
