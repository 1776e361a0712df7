namespace OrmGen.Tests.Associations;

public sealed class KeyTests : DatabaseTest
{
    [EngineTheory]
    public async Task Keys_of_every_type_link_rows(Engine engine)
    {
        var db = await CreateAsync<KeysDb>(engine);
        Spoke[] spokes = [new() { Name = "x" }, new() { Name = "y" }];
        List<Spoke> x = [spokes[0]], y = [spokes[1]];
        var first = NewHub("1", 1.50m, Shade.Light, number: 0);
        (first.ById, first.ByCode, first.ByToken, first.ByPacked, first.ByAmount, first.ByOpened, first.ByHash, first.ByShade, first.ByNumber, first.Routed) = (x, y, x, y, x, y, x, y, x, y);
        await db.Hubs.CreateAsync(first);
        var second = await db.Hubs.CreateAsync(NewHub("01\"é", 12345678901234567.891m, Shade.Dark, number: null));
        Func<HubColumns, ToMany<Spoke, SpokeColumns>>[] associations =
            [h => h.ById, h => h.ByCode, h => h.ByToken, h => h.ByPacked, h => h.ByAmount, h => h.ByOpened, h => h.ByHash, h => h.ByShade, h => h.ByNumber, h => h.Routed];
        var hubs = db.Hubs.OrderBy(h => h.Shade);

        Assert.Equal("1[x][y][x][y][x][y][x][y][x][y] 01\"é[][][][][][][][][][]", await hubs.IncludeAll().OutlineAsync());
        Assert.Equal("x{1} y{1}", await db.Spokes.OrderBy(s => s.Name).IncludeAll().OutlineAsync());
        foreach (var association in associations[..8])
        {
            await db.Hubs.Related(first, association).SetAsync(x);
            await db.Hubs.Related(second, association).SetAsync(y);
            Assert.Equal("1[x] 01\"é[y]", await hubs.Include(h => association(h).Where(s => s.Name != h.Code).Limit(1)).OutlineAsync());
            Assert.Equal("01\"é", await hubs.Where(h => association(h).Any(s => s.Name == "y")).OutlineAsync());
            Assert.Equal((true, false), (await db.Hubs.Related(second, association).HasAsync(y), await db.Hubs.Related(second, association).HasAsync(x)));
        }

        await db.Hubs.Related(second, h => h.Routed).SetAsync(spokes);
        await db.Hubs.Related(second, h => h.Routed).RemoveAsync(y);
        Assert.Equal("1[y] 01\"é[x]", await hubs.Include(h => h.Routed).OutlineAsync());
        await Assert.ThrowsAsync<InvalidValueException>(() => db.Hubs.Related(second, h => h.ByNumber).AddAsync(y));
    }

    [EngineTheory]
    public async Task A_composite_key_matches_on_all_its_parts_together(Engine engine)
    {
        var db = await CreateAsync<KeysDb>(engine);
        Cell a2 = new("a2", "a", 2) { Markers = [new() { Name = "p" }, new() { Name = "q" }] }, b1 = new("b1", "b", 1) { Markers = [new() { Name = "r" }] }, b2 = new("b2", "b", 2);
        var a1 = await db.Cells.CreateAsync(new("a1", "a", 1) { Neighbours = [a2, b1] });
        await db.Cells.CreateAsync(b2);
        var half = await db.Markers.CreateAsync(new() { Name = "s", CellRow = "a" });
        var cells = db.Cells.OrderBy(c => c.Name);

        Assert.Equal("a1[][a2 b1] a2[p q][] b1[r][] b2[][]", await cells.IncludeAll().OutlineAsync());
        Assert.Equal("a1[] b2[]", await cells.Where(c => c.Name == "a1" || c.Name == "b2").Include(c => c.Markers).OutlineAsync());
        Assert.Equal("p{a2[q]} q{a2[p]} r{b1[]} s", await db.Markers.OrderBy(m => m.Id).Include(m => m.Cell.Markers.Where(other => other.Id != m.Id).Limit(1)).OutlineAsync());
        Assert.Equal([2, 0, 0, 0], await cells.Select(c => c.Neighbours.Count()).FindAllAsync());

        var neighbours = db.Cells.Related(a1, c => c.Neighbours);
        Assert.Equal((true, false), (await neighbours.HasAsync([a2, b1]), await neighbours.HasAsync(b2)));
        await neighbours.SetAsync([b1, b2]);
        await db.Cells.Related(a2, c => c.Markers).SetAsync([half]);
        Assert.Equal(1, await cells.Where(c => c.Markers.Any()).Offset(1).DeleteAsync());
        Assert.Equal("a1[][b2] a2[s][] b2[][]", await cells.IncludeAll().OutlineAsync());
    }

    private static Hub NewHub(string code, decimal amount, Shade shade, int? number) => new()
    {
        Code = code,
        Token = Guid.NewGuid(),
        Packed = Guid.NewGuid(),
        Amount = amount,
        Opened = DateTime.UnixEpoch.AddMilliseconds(code.Length),
        Hash = [0, (byte)code.Length],
        Shade = shade,
        Number = number,
    };
}
