using System.ComponentModel.DataAnnotations;

namespace OrmGen.Tests.ModelLayer.Stamps;

[Model]
public partial class Maker
{
    public int Id { get; set; }

    [Unique] public required string Name { get; set; }

    public int Sales { get; set; }

    [CreatedAt] public DateTime CreatedAt { get; private set; }

    [UpdatedAt] public DateTimeOffset? UpdatedAt { get; set; }

    [DeletedAt] public DateTime? DeletedAt { get; set; }

    [Version] public int Version { get; set; }

    [HasMany] public List<Car>? Cars { get; set; }
}

[Model]
public partial class Car
{
    public int Id { get; set; }

    public int MakerId { get; set; }

    [ConcurrencyCheck] public string? Owner { get; set; }

    public int Miles { get; set; }

    [BelongsTo] public Maker? Maker { get; set; }

    [BelongsToMany(typeof(Fitting))] public List<Extra>? Extras { get; set; }
}

[Model]
public partial class Extra
{
    public int Id { get; set; }
}

[Model]
public partial class Fitting
{
    [Key] public int CarId { get; set; }

    [Key] public int ExtraId { get; set; }

    [DeletedAt] public DateTimeOffset? DeletedAt { get; set; }
}

[Database(typeof(Maker), typeof(Car), typeof(Extra), typeof(Fitting))]
public sealed partial class GarageDb;

/// <summary>A garage whose clock moves only when told to.</summary>
public abstract class GarageTest : DatabaseTest, IDisposable
{
    private readonly Clock _clock = new();
    private GarageDb? _db;

    protected DateTime Now => _clock.Now;

    public void Dispose()
    {
        _db?.Dispose();
        GC.SuppressFinalize(this);
    }

    protected DateTime Tick() => _clock.Now = _clock.Now.AddMinutes(1);

    protected async Task<GarageDb> OpenAsync(Engine engine)
    {
        var store = await CreateStoreAsync(engine);
        _db = new(options =>
        {
            store.Configure(options);
            options.TimeProvider = _clock;
        });
        await _db.Schema.SyncAsync();
        return _db;
    }

    private sealed class Clock : TimeProvider
    {
        public DateTime Now { get; set; } = new(2024, 2, 29, 12, 0, 0, DateTimeKind.Utc);

        // The ticks past the microsecond must not reach an object, which would then differ from its row.
        public override DateTimeOffset GetUtcNow() => Now.AddTicks(7);
    }
}
