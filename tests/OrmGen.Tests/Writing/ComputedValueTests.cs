using System.ComponentModel.DataAnnotations;
using Update = OrmGen.UpdateQuery<OrmGen.Tests.Writing.Gauge, OrmGen.Tests.Writing.GaugeColumns>;

namespace OrmGen.Tests.Writing;

public sealed class ComputedValueTests : DatabaseTest
{
    [EngineTheory]
    public async Task A_value_that_the_property_cannot_hold_is_not_stored(Engine engine)
    {
        var db = await CreateAsync<GaugeDb>(engine);
        var gauge = await db.Gauges.CreateAsync(new()
        {
            Level = 255,
            Tilt = -128,
            Port = 65535,
            Whole = int.MaxValue,
            Amount = decimal.MaxValue,
            Rate = 99.99m,
            Reading = double.PositiveInfinity,
            Needle = (Needle)9,
        });
        Func<Query<Gauge, GaugeColumns>, Update>[] updates =
        [
            all => all.Set(g => g.Level, g => g.Level + 1),
            all => all.Set(g => g.Tilt, g => g.Tilt - 1),
            all => all.Set(g => g.Port, g => g.Port * 1.5),
            all => all.Set(g => g.Stock, g => g.Stock - 1u),
            all => all.Set(g => g.Stock, g => g.Whole * 3L),
            all => all.Set(g => g.Total, g => g.Total - 1UL),
            all => all.Set(g => g.Total, g => g.Whole * 9_000_000_000m),
            all => all.Set(g => g.Whole, g => Sql.Raw<int>($"{g.Whole} + {1L}")),
            all => all.Set(g => g.Amount, g => g.Amount + 1),
            all => all.Set(g => g.Amount, g => Sql.Scalar(db.Gauges.Select(other => other.Amount * -2))),
            all => all.Set(g => g.Rate, g => g.Rate + 0.005m),
            all => all.Set(g => g.Reading, g => g.Reading - g.Reading),
            all => all.Set(g => g.Needle, g => g.Whole.Cast<short>().Cast<Needle>()),
            all => all.Set(g => g.Needle, g => (g.Level + 1).Cast<Needle>()),
            all => all.Set(g => g.Zone, g => g.Needle),
            all => all.Set(g => g.Zone, g => Sql.Coalesce(g.Zone, g.Needle)),
            all => all.Set(g => g.Mark, g => g.Label.Cast<char>()),
            all => all.Set(g => g.Mark, g => (g.Label + "😀").Cast<char>()),
            all => all.Set(g => g.Label, g => g.Label + "long"),
        ];
        Func<Task>[] writes =
        [
            () => db.Gauges.IncrementAsync(gauge, g => g.Level),
            () => db.Gauges.DecrementAsync(gauge, g => g.Tilt),
            () => db.Gauges.DecrementAsync(gauge, g => g.Stock),
            () => db.Gauges.DecrementAsync(gauge, g => g.Total),
            () => db.Gauges.IncrementAsync(gauge, g => g.Amount),
            .. updates.Select(Func<Task> (update) => () => update(db.Gauges.All()).UpdateAsync()),
            .. updates.Select(Func<Task> (update) => () => update(db.Gauges.All().WithRowHooks()).UpdateAsync()),
        ];

        foreach (var write in writes)
        {
            await Assert.ThrowsAnyAsync<OrmGenException>(write);
            Assert.Equivalent(gauge, await db.Gauges.FindOneAsync());
        }

        Assert.Contains("Gauge.Stock cannot hold the value -1", (await Assert.ThrowsAsync<EvaluationException>(writes[2])).Message);
    }

    [EngineTheory]
    public async Task A_value_at_the_limit_is_stored_and_a_rounded_one_is_found_again(Engine engine)
    {
        var db = await CreateAsync<GaugeDb>(engine);
        await db.Gauges.CreateAsync(new() { Level = 254, Stock = 1, Total = ulong.MaxValue - 1, Amount = 1000, Rate = 10, Label = "é", Needle = Needle.High });

        await db.Gauges.All()
            .Set(g => g.Level, g => g.Level + 1).Set(g => g.Stock, g => g.Stock - 1u).Set(g => g.Total, g => g.Total + 1UL).Set(g => g.Port, g => g.Port + 1)
            .Set(g => g.Amount, g => g.Amount / 3).Set(g => g.Rate, g => g.Rate / 3).Set(g => g.Whole, g => Sql.Raw<int>($"{g.Whole} + 1.75"))
            .Set(g => g.Mark, g => g.Label.Cast<char>()).Set(g => g.Zone, g => g.Needle)
            .UpdateAsync();

        var gauge = (await db.Gauges.Where(g => g.Amount == 1000m / 3 && g.Rate == 3.33m).FindOneAsync())!;
        Assert.Equal((255, 0u, ulong.MaxValue, null, 2, 'é', Needle.High), (gauge.Level, gauge.Stock, gauge.Total, gauge.Port, gauge.Whole, gauge.Mark, gauge.Zone));
    }

    [EngineTheory]
    public async Task Raw_SQL_is_evaluated_once_for_each_row(Engine engine)
    {
        var db = await CreateAsync<GaugeDb>(engine);
        await db.Gauges.BulkCreateAsync(Enumerable.Range(0, 200).Select(_ => new Gauge()));
        var coin = Sql.Unsafe(engine == Engine.Postgres ? "random() < 0.5" : "random() < 0");

        await db.Gauges.All().Set(g => g.Zone, _ => Sql.Raw<Needle?>($"case when {coin} then 1 end")).UpdateAsync();

        Assert.Equal([Needle.High, null], await db.Gauges.Select(g => g.Zone).Distinct().OrderBy(g => g.Zone).FindAllAsync());
        if (engine == Engine.Postgres)
        {
            await db.ExecuteAsync($"create sequence tickets");
            await db.Gauges.All().Set(g => g.Stock, _ => Sql.Raw<uint>($"nextval('tickets')")).UpdateAsync();
            Assert.Equal(Enumerable.Range(1, 200).Select(n => (uint)n), await db.Gauges.OrderBy(g => g.Stock).Select(g => g.Stock).FindAllAsync());
        }
    }

    [EngineTheory]
    public async Task A_value_is_refused_only_for_a_row_that_would_get_it(Engine engine)
    {
        var db = await CreateAsync<GaugeDb>(engine);
        await db.Gauges.CreateAsync(new() { Needle = (Needle)9 });

        Assert.Equal(0, await db.Gauges.Where(g => g.Id < 0).Set(g => g.Stock, _ => Sql.Value(-1)).UpdateAsync());
        await db.Gauges.All().Set(g => g.Zone, g => Sql.Case(Sql.Coalesce(g.Zone, g.Needle) == Needle.Low, Needle.Low, Needle.High)).UpdateAsync();

        Assert.Equal(Needle.High, await db.Gauges.Select(g => g.Zone).FindOneAsync());
    }

    [EngineTheory]
    public async Task A_date_that_cannot_be_read_is_not_stored(Engine engine)
    {
        var db = await CreateAsync<Raw.RotaDb>(engine);
        await db.Duties.CreateAsync(new());

        await db.Duties.All().Set(d => d.Day, _ => Sql.Raw<DateOnly>($"'9999-12-31'")).UpdateAsync();
        await Assert.ThrowsAsync<EvaluationException>(() => db.Duties.All().Set(d => d.Day, d => Sql.Raw<DateOnly>($"{d.Day} + 1")).UpdateAsync());
        Assert.Equal(DateOnly.MaxValue, await db.Duties.Select(d => d.Day).FindOneAsync());

        await db.ExecuteAsync($"update duties set day = day + 1");
        await Assert.ThrowsAsync<StoredValueException>(() => db.Duties.FindAllAsync());
    }

    [EngineTheory]
    public async Task A_joined_row_gives_its_values_and_of_several_the_first(Engine engine)
    {
        var db = await CreateAsync<GaugeDb>(engine);
        await db.Gauges.BulkCreateAsync([new() { Whole = 1 }, new() { Whole = 2 }, new() { Whole = 3 }]);
        await db.Probes.BulkCreateAsync([new() { GaugeId = 1, Drift = 10 }, new() { GaugeId = 1, Drift = 20 }, new() { GaugeId = 2, Drift = 30 }]);
        var joined = db.Gauges.Join(db.Probes, (g, p) => p.GaugeId == g.Id);
        Task<List<(int, ushort?)>> StoredAsync() => db.Gauges.OrderBy(g => g.Id).Select(g => (g.Whole, g.Port)).FindAllAsync();

        Assert.Equal(2, await joined.Set(row => row.Item1.Whole, row => row.Item1.Whole + row.Item2.Drift).UpdateAsync());
        Assert.Equal([(11, null), (32, null), (3, null)], await StoredAsync());

        var latest = joined.Where((_, p) => p.Drift < 30).OrderBy((g, _) => g.Id).ThenByDescending((_, p) => p.Drift);
        await latest.Set(row => row.Item1.Whole, row => row.Item2.Drift).Set(row => row.Item1.Port, row => row.Item1.Whole).UpdateAsync();
        Assert.Equal([(20, 11), (32, null), (3, null)], await StoredAsync());

        await db.Gauges.LeftJoin(db.Probes, (g, p) => p.GaugeId == g.Id).All().Set(row => row.Item1.Port, row => row.Item2.Drift).UpdateAsync();
        await latest.WithRowHooks().Set(row => row.Item1.Whole, row => -row.Item2.Drift).UpdateAsync();
        Assert.Equal([(-20, 10), (32, 30), (3, null)], await StoredAsync());
    }

    [EngineTheory]
    public async Task Racing_updates_from_a_join_lose_nothing(Engine engine)
    {
        var db = await CreateAsync<GaugeDb>(engine);
        await db.Gauges.CreateAsync(new());
        await db.Probes.CreateAsync(new() { GaugeId = 1, Drift = 2 });
        var update = db.Gauges.Join(db.Probes, (g, p) => p.GaugeId == g.Id).Set(row => row.Item1.Whole, row => row.Item1.Whole + row.Item2.Drift);

        await Task.WhenAll(Enumerable.Range(0, 20).Select(_ => Task.Run(() => update.UpdateAsync())));

        Assert.Equal(40, await db.Gauges.Select(g => g.Whole).FindOneAsync());
    }
}

[Database(typeof(Gauge), typeof(Probe))]
public sealed partial class GaugeDb;

public enum Needle : byte
{
    Low,
    High,
}

[Model]
public partial class Gauge
{
    public int Id { get; set; }
    public byte Level { get; set; }
    public sbyte Tilt { get; set; }
    public ushort? Port { get; set; }
    public uint Stock { get; set; }
    public ulong Total { get; set; }
    public int Whole { get; set; }
    public decimal Amount { get; set; }
    [Precision(4, 2)] public decimal Rate { get; set; }
    public double Reading { get; set; }
    public Needle Needle { get; set; }
    [ByName] public Needle? Zone { get; set; }
    public char Mark { get; set; } = 'm';
    [MaxLength(3)] public string Label { get; set; } = "";
}

[Model]
public partial class Probe
{
    public int Id { get; set; }
    public int GaugeId { get; set; }
    public int Drift { get; set; }
}
