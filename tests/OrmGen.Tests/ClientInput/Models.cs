using System.Text.Json.Nodes;

namespace OrmGen.Tests.ClientInput;

public enum Mood
{
    Calm,
    Wild,
}

[Model]
public partial class Writer
{
    public int Id { get; set; }

    public required string Name { get; set; }

    public string PasswordHash { get; set; } = "";

    [HasMany] public List<Story>? Stories { get; set; }
}

[Model, Index(nameof(Rank), nameof(Id), Descending = [nameof(Rank)])]
public partial class Story
{
    public int Id { get; set; }

    public int? WriterId { get; set; }

    public required string Title { get; set; }

    public int? Rank { get; set; }

    public long Views { get; set; }

    public short Pages { get; set; }

    public float Weight { get; set; }

    public double? Score { get; set; }

    [Precision(10, 2)] public decimal? Price { get; set; }

    public bool? Published { get; set; }

    public Mood Mood { get; set; }

    [ByName] public Mood? Tone { get; set; }

    public Guid Uid { get; set; }

    public DateTime CreatedAt { get; set; }

    public DateOnly? Day { get; set; }

    public TimeOnly? Alarm { get; set; }

    public TimeSpan? Reading { get; set; }

    public byte[]? Cover { get; set; }

    public string[]? Tags { get; set; }

    public Range<int>? Seats { get; set; }

    public Range<DateTime>? During { get; set; }

    public JsonNode? Meta { get; set; }

    public string Secret { get; set; } = "";

    [BelongsTo] public Writer? Writer { get; set; }
}

[Database(typeof(Writer), typeof(Story))]
public sealed partial class StoryDb;

/// <summary>Twelve stories whose columns repeat and are null in different rhythms.</summary>
public abstract class StoryTest : DatabaseTest
{
    protected static IExpr[] Allowed(StoryColumns s) =>
    [
        s.Id, s.Title, s.Rank, s.Views, s.Pages, s.Weight, s.Score, s.Price, s.Published, s.Mood, s.Tone, s.Uid, s.CreatedAt, s.Day, s.Alarm, s.Reading,
        s.Cover, s.Tags, s.Seats, s.During, s.Meta, s.Writer.Name,
    ];

    protected static Task<List<int>> IdsAsync(Query<Story, StoryColumns> query) => query.OrderBy(s => s.Id).Select(s => s.Id).FindAllAsync();

    protected async Task<StoryDb> SeedAsync(Engine engine)
    {
        var db = await CreateAsync<StoryDb>(engine);
        await db.Writers.BulkCreateAsync([new() { Name = "Ann" }, new() { Name = "Émile" }]);
        var start = new DateTime(2024, 1, 1, 0, 0, 0, DateTimeKind.Utc);
        await db.Stories.BulkCreateAsync(Enumerable.Range(1, 12).Select(i => new Story
        {
            WriterId = i % 3 == 0 ? null : i % 3,
            Title = ((string[])["Boat", "boat 50%", "Émile", ""])[i % 4],
            Rank = i % 5 == 0 ? null : i % 3,
            Views = long.MaxValue - (i % 2),
            Pages = (short)(i % 4),
            Weight = i % 3 / 10f,
            Score = i % 4 == 0 ? null : i == 7 ? double.PositiveInfinity : i % 3 / 7d,
            Price = i % 6 == 0 ? null : 9.5m + (i % 3),
            Published = i % 3 == 0 ? null : i % 2 == 0,
            Mood = (Mood)(i % 2),
            Tone = i % 3 == 0 ? null : (Mood)(i % 2),
            Uid = new(i % 5, 0, 0, [0xAB, 0, 0, 0, 0, 0, 0, 0]),
            CreatedAt = start.AddHours(i % 5).AddTicks(10 * (i % 2)),
            Day = i % 4 == 0 ? null : new(2024, 2, 27 + (i % 3)),
            Alarm = i % 4 == 1 ? null : new(i % 3, 30),
            Reading = i % 4 == 2 ? null : TimeSpan.FromHours(((i % 3) - 1) * 25),
            Cover = i % 4 == 3 ? null : [(byte)(i % 3)],
            Tags = i % 4 == 0 ? null : [.. "abc".Take(i % 3).Select(tag => $"{tag}")],
            Seats = i % 4 == 0 ? null : new(i % 3, 2 + (i % 2)),
            During = i % 3 == 0 ? null : new(start.AddDays(i % 2), null),
            Meta = i % 4 == 0 ? null : new JsonObject { ["audio"] = new JsonObject { ["length"] = 10 * (i % 3) }, ["live"] = i % 2 == 0 },
        }));
        return db;
    }
}
