using OrmGen.Tests.Differential;

namespace OrmGen.Tests.RandomWrites;

/// <summary>Draws writes to any of the models, and those that span them.</summary>
internal sealed class DepotWrites(Dice dice)
{
    /// <summary>How many names of writes there are.</summary>
    public const int Kinds = 20;

    private readonly TableWrites<Crate, CrateColumns> _crates = new(dice, db => db.Crates, c => new(c.Name, c.Stock, c.Price, c.InUse, c.Secret));
    private readonly TableWrites<Part, PartColumns> _parts = new(dice, db => db.Parts, p => new(p.Name, p.Stock, p.Price, p.InUse, p.Secret));
    private readonly TableWrites<Tool, ToolColumns> _tools = new(dice, db => db.Tools, t => new(t.Name, t.Stock, t.Price, t.InUse, t.Secret));

    public async Task<Write> DrawAsync(DepotDb db, int depot) => dice.Below(16) switch
    {
        < 4 => await _crates.DrawAsync(db, depot),
        < 9 => await _parts.DrawAsync(db, depot),
        < 12 => await _tools.DrawAsync(db, depot),
        _ => (await _crates.HeldAsync(db, depot), await _parts.HeldAsync(db, depot), await _tools.HeldAsync(db, depot)) switch
        {
            ({ } crate, { } part, _) when dice.OneIn(3) => Move(db, depot, crate, part),
            ({ } crate, _, { } tool) when !dice.OneIn(4) => Link(db, depot, crate, tool),
            _ => CreateGraph(db, depot),
        },
    };

    public async Task CompareAsync(DepotDb db, Account account, string place)
    {
        Goods[] all = [.. await _crates.AllAsync(db), .. await _parts.AllAsync(db), .. await _tools.AllAsync(db)];
        var rows = all.Select(Row.Of).ToHashSet();
        Assert.True(
            rows.SetEquals(account.Rows.Values),
            $"{place}: expected\n{string.Join("\n", account.Rows.Values.Except(rows))}\nbut found\n{string.Join("\n", rows.Except(account.Rows.Values))}");

        var links = (await db.CrateTools.FindAllAsync()).ConvertAll(link => ($"Crate {link.CrateId}", $"Tool {link.ToolId}"));
        Assert.True(links.Count == account.Links.Count && account.Links.SetEquals(links), $"{place}: the links differ");
    }

    private static Write Move(DepotDb db, int depot, Crate crate, Part part)
    {
        var (owner, given) = (Row.Of(crate), Row.Of(part) with { CrateId = crate.Id });
        return new("move", [crate, part], () => db.Crates.Related(crate, c => c.Parts).AddAsync(part), account =>
        {
            account.Find(depot, owner, checksVersion: false);
            account.Update(depot, given, ["CrateId"]);
        });
    }

    private Write Link(DepotDb db, int depot, Crate crate, Tool tool)
    {
        var (owner, target, tools) = (Row.Of(crate), Row.Of(tool), db.Crates.Related(crate, c => c.Tools));
        var name = dice.Pick("link", "link", "unlink", "set links");
        return new(name, [crate, tool], () => name == "link" ? tools.AddAsync(tool) : name == "unlink" ? tools.RemoveAsync(tool) : tools.SetAsync([tool]), account =>
        {
            account.Find(depot, owner, checksVersion: false);
            account.Find(depot, target);

            // A link to a row that is gone could be another tenant's, so it stays.
            account.Links.RemoveWhere(link => link.Crate == owner.Key && (name == "set links" ? account.Rows.ContainsKey(link.Tool) : link.Tool == target.Key));
            if (name != "unlink")
            {
                account.Links.Add((owner.Key, target.Key));
            }
        });
    }

    private Write CreateGraph(DepotDb db, int depot)
    {
        var (crate, part, tool) = (_crates.New(depot), _parts.New(depot), _tools.New(depot));
        (crate.Parts, crate.Tools, part.Code) = ([part], [tool], new($"g{dice.Below(int.MaxValue)}"));
        Row[] given = [Row.Of(crate), Row.Of(part), Row.Of(tool)];
        return new("create graph", [crate, part, tool], () => db.Crates.CreateAsync(crate), account =>
        {
            account.Create(depot, given[0] with { Key = Row.Of(crate).Key });
            account.Create(depot, Account.Relabelled(given[1]) with { CrateId = crate.Id });
            account.Create(depot, Account.Relabelled(given[2]) with { Key = Row.Of(tool).Key });
            account.Links.Add((Row.Of(crate).Key, Row.Of(tool).Key));
        });
    }
}
