using System.Globalization;
using OrmGen.Tests.Differential;

namespace OrmGen.Tests.RandomWrites;

/// <summary>
/// Random writes of every kind, as two tenants, checked against an <see cref="Account"/> after each. Some are made to fail in a hook,
/// and some are rolled back. ORMGEN_RANDOM_WRITES sets how many each seed makes.
/// </summary>
public sealed class RandomWriteTests : DatabaseTest
{
    private static readonly On[] LateEvents =
    [
        On.AfterCreate, On.AfterUpdate, On.AfterUpsert, On.AfterDelete, On.AfterRestore,
        On.AfterBulkCreate, On.AfterBulkUpsert, On.AfterBulkUpdate, On.AfterBulkDelete, On.AfterBulkRestore,
    ];

    [EngineTheory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task The_rows_are_what_the_account_says_and_a_write_that_throws_changes_nothing(Engine engine, int seed)
    {
        var (db, dice) = (await CreateAsync<DepotDb>(engine), new Dice((ulong)seed, isWild: false));
        var (depots, account) = (new DepotWrites(dice), new Account());
        HashSet<string> stored = [];
        var (count, refused) = (int.Parse(Environment.GetEnvironmentVariable("ORMGEN_RANDOM_WRITES") ?? "500", CultureInfo.InvariantCulture), 0);
        for (var number = 0; number < count; number++)
        {
            var depot = dice.OneIn(4) ? 2 : 1;
            var view = db.WithScopeValue(new Depot(depot));
            var write = await depots.DrawAsync(view, depot);
            var (before, place) = (Describe(write.Objects), $"Write {number}, {write.Name}");

            var error = await RunAsync(view, write, dice.Below(12));
            var expected = account.Copy();
            var refusal = Record.Exception(() => write.Apply(expected));
            Assert.True(refusal is null or RefusalException, $"{place}: {refusal}");
            Assert.True(error is SabotageException || (error is null) == (refusal is null), $"{place} of {before}: expected {refusal?.Message ?? "no error"}, got {error}");
            if (error is null)
            {
                account = expected;
                stored.Add(write.Name);
            }
            else
            {
                refused++;
                Assert.True(error is SabotageException or OrmGenException, $"{place}: {error}");
                Assert.True(before == Describe(write.Objects), $"{place} threw {error.GetType().Name}, but changed\n{before}\nto\n{Describe(write.Objects)}");
            }

            await depots.CompareAsync(db, account, place);
        }

        Assert.Equal(DepotWrites.Kinds, stored.Count);
        Assert.InRange(refused, count / 10, count * 2 / 3);
    }

    private static string Describe(Goods[] objects) => string.Join("\n", objects.Select(Row.Of));

    private static async Task<Exception?> RunAsync(DepotDb db, Write write, int luck)
    {
        var hooks = luck == 0 ? Array.ConvertAll(LateEvents, on => db.AddHook(on, _ => Task.FromException(new SabotageException()))) : [];
        var error = await Record.ExceptionAsync(() => luck is not (1 or 2) ? write.RunAsync() : db.TransactionAsync(async _ =>
        {
            await write.RunAsync();
            if (luck == 1)
            {
                throw new SabotageException();
            }
        }));
        Array.ForEach(hooks, hook => hook.Dispose());
        return error;
    }

    private sealed class SabotageException : Exception;
}
