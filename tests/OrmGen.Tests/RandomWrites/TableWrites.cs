using OrmGen.Infrastructure;
using OrmGen.Tests.Differential;

namespace OrmGen.Tests.RandomWrites;

/// <summary>A write, the objects that it is given, and what it does to the account. That is asked after the write, for its generated keys.</summary>
internal sealed record Write(string Name, Goods[] Objects, Func<Task> RunAsync, Action<Account> Apply);

/// <summary>The columns that all the models have.</summary>
internal sealed record Shared(Expr<string> Name, Expr<byte> Stock, Expr<decimal> Price, Expr<bool> InUse, Expr<string> Secret);

/// <summary>Draws writes to one model, with objects that it keeps for long enough to go stale.</summary>
internal sealed class TableWrites<TModel, TColumns>(Dice dice, Func<DepotDb, Table<TModel, TColumns>> tableOf, Func<TColumns, Shared> shared)
    where TModel : Goods, new()
    where TColumns : ModelColumns<TModel, TColumns>
{
    private readonly List<TModel> _held = [];

    public async Task<List<TModel>> AllAsync(DepotDb db) => await tableOf(db).Unscoped("Here").WithDeleted().FindAllAsync();

    public TModel New(int depot)
    {
        var model = new TModel { DepotId = dice.OneIn(25) ? 3 - depot : depot };
        (model as Part)?.Code = new($"p{dice.Below(12)}");
        Edit(model);
        Edit(model);
        return model;
    }

    /// <summary>An object that has had a row: mostly of this depot and freshly read. Null while there is none.</summary>
    public async Task<TModel?> HeldAsync(DepotDb db, int depot)
    {
        if (_held.Count > 0 && dice.OneIn(3))
        {
            return dice.Pick(_held);
        }

        var rows = (await AllAsync(db)).Where(row => row.DepotId == depot).OrderBy(row => (row.Name, row.Stock, row.Price, row.Secret)).ToList();
        if (rows.Count == 0)
        {
            return null;
        }

        _held.Add(dice.Pick(rows));
        _held.RemoveRange(0, Math.Max(0, _held.Count - 4));
        return _held[^1];
    }

    public async Task<Write> DrawAsync(DepotDb db, int depot)
    {
        var table = tableOf(db);
        return await HeldAsync(db, depot) is not { } held ? Create(table, depot) : dice.Below(12) switch
        {
            0 or 1 => Create(table, depot),
            2 or 3 => Upsert(table, depot, held),
            4 or 5 => Update(table, depot, held),
            6 => Save(table, depot, held),
            7 => Increment(table, depot, held),
            8 or 9 => Delete(table, depot, held),
            10 => UpdateWhere(table, depot),
            _ => DeleteWhere(table, depot),
        };
    }

    /// <summary>The values that an object was given, under the key that the write generated for it.</summary>
    private static Func<Row> Given(TModel model)
    {
        var given = Row.Of(model);
        return () => given with { Key = Row.Of(model).Key };
    }

    private void Edit(TModel model)
    {
        switch (dice.Below(7))
        {
            case 0 or 1: model.Name = dice.OneIn(12) ? "far too long" : $"n{dice.Below(50)}"; break;
            case 2: model.Stock = dice.Pick<byte>(0, 1, 7, 254, 255); break;
            case 3: model.Price = dice.Below(9000) / 1000m; break;
            case 4: model.InUse = !model.InUse; break;
            case 5: model.Secret = $"s{dice.Below(50)}"; break;
            default: model.Bins.Add(dice.Below(9)); break;
        }
    }

    private Write Create(Table<TModel, TColumns> table, int depot)
    {
        TModel[] models = dice.OneIn(2) ? [New(depot)] : [New(depot), New(depot), New(depot)];
        var (given, runsHooks) = (Array.ConvertAll(models, Given), models.Length == 1 || dice.OneIn(2));
        return new(
            models.Length == 1 ? "create" : "bulk create",
            models,
            () => models is [var one] ? table.CreateAsync(one) : table.BulkCreateAsync(models, rowHooks: runsHooks),
            account => NewKeys.Each(given, row => account.Create(depot, runsHooks ? Account.Relabelled(row) : row)));
    }

    private Write Upsert(Table<TModel, TColumns> table, int depot, TModel held)
    {
        Edit(held);
        TModel[] models = dice.OneIn(2) ? [held] : [held, New(depot)];
        var (given, runsHooks, isWhole) = (Array.ConvertAll(models, Given), models.Length == 1 || dice.OneIn(2), dice.OneIn(2));
        Func<TColumns, IExpr[]>? chosen = isWhole ? null : columns => [shared(columns).Name, shared(columns).Secret];
        return new(
            models.Length == 1 ? "upsert" : "bulk upsert",
            models,
            () => models is [var one] ? table.UpsertAsync(one, update: chosen) : table.BulkUpsertAsync(models, update: chosen, rowHooks: runsHooks),
            account => NewKeys.Each(given, row => account.Upsert(depot, row, isWhole ? Account.Properties : ["Name", "Secret"], runsHooks)));
    }

    private Write Update(Table<TModel, TColumns> table, int depot, TModel held)
    {
        Edit(held);
        Edit(held);
        var given = Row.Of(held);
        return dice.OneIn(2)
            ? new("update", [held], () => table.UpdateAsync(held), account => account.Update(depot, given, Account.Properties))
            : new(
                "update columns",
                [held],
                () => table.UpdateAsync(held, columns => [shared(columns).InUse, shared(columns).Price]),
                account => account.Update(depot, given, ["InUse", "Price"]));
    }

    private Write Save(Table<TModel, TColumns> table, int depot, TModel held)
    {
        var (tracked, before) = (table.Track(held), Row.Of(held));
        Array.ForEach(dice.Some(2, () => held), Edit);
        var given = Row.Of(held);
        var changed = Array.FindAll(Account.Properties, property => before.Taking(given, [property]) != before);
        Assert.Equal(changed.Order(StringComparer.Ordinal), tracked.Changed.Order(StringComparer.Ordinal));
        return new("save", [held], () => tracked.SaveAsync(), account =>
        {
            if (changed.Length > 0)
            {
                account.Update(depot, given, changed);
            }
        });
    }

    private Write Increment(Table<TModel, TColumns> table, int depot, TModel held)
    {
        var (given, step) = (Row.Of(held), dice.Pick(1, -1));
        return new(
            "increment",
            [held],
            () => step > 0 ? table.IncrementAsync(held, columns => shared(columns).Stock) : table.DecrementAsync(held, columns => shared(columns).Stock),
            account =>
            {
                var row = account.Find(depot, given, checksVersion: false);
                account.Change(depot, row with { Stock = row.Stock + step });
            });
    }

    private Write Delete(Table<TModel, TColumns> table, int depot, TModel held)
    {
        var given = Row.Of(held);
        return dice.Below(Account.IsKept(given) ? 5 : 3) switch
        {
            0 => new("force delete", [held], () => table.ForceDeleteAsync(held), account => account.Rows.Remove(account.Find(depot, given).Key)),
            1 or 2 => new("delete", [held], () => table.DeleteAsync(held), account => account.Mark(depot, account.Find(depot, given), true, given.Label)),
            _ => new("restore", [held], () => table.RestoreAsync(held), account => account.Mark(depot, account.Find(depot, given), false, given.Label)),
        };
    }

    private (Query<TModel, TColumns> Query, Func<Account, List<Row>> Rows, bool RunsHooks) Filter(Table<TModel, TColumns> table, int depot)
    {
        var (inUse, least, runsHooks) = (dice.OneIn(2), dice.Pick(0m, 2m, 6m), dice.OneIn(2));
        var query = table.Where(columns => (inUse ? shared(columns).InUse : !shared(columns).InUse) & shared(columns).Price >= least);
        bool Matches(Row row) => row.Key.StartsWith(typeof(TModel).Name, StringComparison.Ordinal) && row.DepotId == depot && row.InUse == inUse && row.Price >= least;
        return (runsHooks ? query.WithRowHooks() : query, account => [.. account.Rows.Values.Where(Matches)], runsHooks);
    }

    private Write UpdateWhere(Table<TModel, TColumns> table, int depot)
    {
        var ((query, rows, runsHooks), secret) = (Filter(table, depot), $"w{dice.Below(50)}");
        var update = query
            .Set(columns => shared(columns).Stock, columns => shared(columns).Stock + 1)
            .Set(columns => shared(columns).InUse, columns => shared(columns).Stock > 5)
            .Set(columns => shared(columns).Secret, secret);
        var returns = !runsHooks && dice.OneIn(2);
        return new(runsHooks ? "update where, with row hooks" : "update where", [], () => returns ? update.UpdateReturningAsync() : update.UpdateAsync(), account =>
        {
            foreach (var row in rows(account).Where(row => !row.IsDeleted))
            {
                account.Change(depot, (runsHooks ? Account.Relabelled(row) : row) with { Stock = row.Stock + 1, InUse = row.Stock > 5, Secret = secret });
            }
        });
    }

    private Write DeleteWhere(Table<TModel, TColumns> table, int depot)
    {
        var (query, rows, runsHooks) = Filter(table, depot);
        var deletes = typeof(TModel) == typeof(Tool) || dice.OneIn(2);
        return new(deletes ? "delete where" : "restore where", [], () => deletes ? query.DeleteAsync() : query.RestoreAsync(), account =>
        {
            foreach (var row in rows(account).Where(row => row.IsDeleted != deletes))
            {
                account.Mark(depot, row, deletes, runsHooks ? row.Label : null);
            }
        });
    }
}

internal static class NewKeys
{
    /// <summary>After a write that failed, new objects have no keys. Each gets one of its own, so that they do not seem to collide.</summary>
    public static void Each(IEnumerable<Func<Row>> given, Action<Row> apply)
    {
        foreach (var (i, row) in given.Select(read => read()).Index())
        {
            apply(row.Key is "Crate 0" or "Tool 00000000-0000-0000-0000-000000000000" ? row with { Key = $"{row.Key} new {i}" } : row);
        }
    }
}
