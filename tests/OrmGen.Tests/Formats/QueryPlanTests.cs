using System.Text.RegularExpressions;

namespace OrmGen.Tests.Formats;

public sealed partial class QueryPlanTests : DatabaseTest
{
    [Fact]
    public async Task Equality_and_range_filters_search_a_SQLite_index()
    {
        var store = await CreateStoreAsync(Engine.Sqlite);
        var samples = (await store.SyncAsync<FormatsDb>()).Samples;

        async Task Searches(Func<SampleColumns, Condition> filter) => Assert.Contains("SEARCH t0 USING INDEX", await PlanAsync(store, samples.Where(filter).ToSql()));

        async Task Check<T>(Func<SampleColumns, Expr<T?>> column, T value)
            where T : struct, IComparable
        {
            await Searches(s => column(s) == value);
            await Searches(s => column(s).In([value]));
            await Searches(s => column(s) > value);
            await Searches(s => column(s).Between(value, value));
        }

        await Check(s => s.Count, 1);
        await Check(s => s.Amount, 1.5m);
        await Check(s => s.Price, 1.5m);
        await Check(s => s.Code, Guid.Empty);
        await Check(s => s.Instant, DateTime.UnixEpoch);
        await Check(s => s.Offset, DateTimeOffset.UnixEpoch);
        await Check(s => s.Date, DateOnly.MinValue);
        await Check(s => s.Time, TimeOnly.MinValue);
        await Check(s => s.Span, TimeSpan.Zero);
        await Searches(s => s.Text == "a");
        await Searches(s => s.Text >= "a");
        await Searches(s => s.Count == 5_000_000_000);
        await Searches(s => s.Price > 5);
        Assert.Contains("SCAN t0", await PlanAsync(store, samples.Where(s => s.Ratio == 1).ToSql()));
    }

    /// <summary>The plain driver lacks OrmGen's functions and wants every parameter, but planning needs the value of neither.</summary>
    private static async Task<string> PlanAsync(Store store, SqlStatement statement)
    {
        await using var connection = (Microsoft.Data.Sqlite.SqliteConnection)await store.ConnectAsync();
        foreach (Match name in OwnFunction().Matches(statement.Text))
        {
            connection.CreateFunction<object?>(name.Value, (object?[] _) => null, isDeterministic: true);
        }

        await using var command = connection.CreateCommand();
        command.CommandText = $"explain query plan {statement.Text}";
        for (var number = 1; number <= statement.Parameters.Count; number++)
        {
            command.Parameters.AddWithValue($"?{number}", "1");
        }

        await using var reader = await command.ExecuteReaderAsync();
        return string.Join('\n', reader.Cast<System.Data.IDataRecord>().Select(step => step["detail"]));
    }

    [GeneratedRegex(Sqlite.FunctionHost.Prefix + @"\w+")]
    private static partial Regex OwnFunction();
}
