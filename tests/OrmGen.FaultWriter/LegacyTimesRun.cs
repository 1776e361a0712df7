using System.ComponentModel.DataAnnotations.Schema;
using System.Globalization;

namespace OrmGen.FaultWriter;

/// <summary>Writes times under Npgsql's legacy switch, which holds for a whole process, and prints a line for each way of reading them.</summary>
internal static class LegacyTimesRun
{
    public static async Task RunAsync(string connectionString)
    {
        AppContext.SetSwitch("Npgsql.EnableLegacyTimestampBehavior", true);
        Environment.SetEnvironmentVariable("TZ", "Asia/Kolkata");
        TimeZoneInfo.ClearCachedData();

        await using var db = new TimetableDb(o => o.UsePostgres($"{connectionString};Timezone=America/Lima"));
        var at = new DateTime(2031, 7, 4, 22, 15, 0, DateTimeKind.Utc);
        var wall = DateTime.SpecifyKind(at, DateTimeKind.Unspecified);
        Sailing Create() => new() { Leaves = at, Stamped = at, Posted = wall, Stops = [at], Boarding = new(at, null) };
        await db.Sailings.CreateAsync(Create());
        await db.Sailings.BulkCreateAsync(Enumerable.Range(0, 199).Select(_ => Create()));

        var found = await db.Sailings.OrderBy(s => s.Id).FindAllAsync();
        Print(found[0].Leaves, found[^1].Leaves, found[^1].Stops[0], found[^1].Boarding.Lower!.Value);
        Print(found[^1].Stamped, found[^1].Posted);
        Print(await db.Sailings.Where(s => s.Leaves == at && s.Stamped == found[0].Stamped && s.Posted == wall).CountAsync());
        Print((await db.QueryAsync<DateTime>($"select max(leaves) from sailings where leaves = {at}"))[0]);
        Print((await db.Sailings.Where(s => s.Id == 1).Set(s => s.Leaves, DateTime.SpecifyKind(DateTime.MinValue, DateTimeKind.Utc)).UpdateReturningAsync())[0].Leaves);
    }

    private static void Print(params IFormattable[] values) =>
        Console.WriteLine(string.Join(' ', values.Select(value => value.ToString(value is long or int ? null : "O", CultureInfo.InvariantCulture))));
}

[Model(Naming = Naming.SnakeCase)]
public partial class Sailing
{
    public int Id { get; set; }
    public DateTime Leaves { get; set; }
    public DateTimeOffset Stamped { get; set; }
    [Column(TypeName = "timestamp")] public DateTime Posted { get; set; }
    public DateTime[] Stops { get; set; } = [];
    public Range<DateTime> Boarding { get; set; }
}

[Database(typeof(Sailing))]
public sealed partial class TimetableDb;
