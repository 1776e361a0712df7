using Wares = OrmGen.Query<OrmGen.Tests.Converters.Ware, OrmGen.Tests.Converters.WareColumns>;

namespace OrmGen.Tests.Converters;

public sealed class ConverterQueryTests : DatabaseTest
{
    private static readonly Guid Tag = new("abcdef01-0000-4000-8000-00000000000a");
    private static readonly DateTime Noon = new(2025, 3, 4, 12, 0, 0);

    [EngineTheory]
    public async Task A_filter_gives_the_answer_of_CSharp(Engine engine)
    {
        var db = await SeedAsync(engine);
        (Func<WareColumns, Expr<bool>> Filter, int[] Ids)[] cases =
        [
            (w => w.Listed, [1, 2]),
            (w => !w.Listed, [3]),
            (w => w.Visible, [1]),
            (w => w.Taxed && !w.Visible, [2]),
            (w => !w.Listed || w.Visible, [1, 3]),
            (w => Condition.All(w.Listed) == false, [3]),
            (w => w.Checked.IsNotTrue(), [2, 3]),
            (w => w.Visible.IsNotFalse(), [1]),
            (w => Sql.Coalesce(w.Checked, w.Fresh), [1, 3]),
            (w => Sql.Case(w.Visible, w.Listed, !w.Listed), [1, 3]),
            (w => w.Listed == w.Visible, [1, 3]),
            (w => w.Visible.Cast<bool?>() == w.Checked && w.Listed.Cast<int>() == 1 && w.Listed.Cast<string>() == "x", [1, 2]),
            (w => w.Fresh != w.Checked, [1, 2]),
            (w => w.Listed.In(db.Vendors.Select(v => v.Trusted)), [1, 2]),
            (w => w.Vendor.Trusted == w.Listed, [1]),
            (w => Sql.Exists(db.Vendors.Where(v => v.Trusted && v.Id == w.VendorId)), [1]),
            (w => w.Offer < w.Cost, [1]),
            (w => w.Cost == Sql.Value(7m), [2]),
            (w => w.Cost > Sql.Case(w.Listed, 6m, 1m), [2, 3]),
            (w => w.Cost.Cast<long>() == 500, [1]),
            (w => w.Weight < w.Advised, [1, 2]),
            (w => w.Slug.StartsWith("te") && w.Slug == w.Name.ToLower(), [1]),
            (w => w.Codes.Contains("abc") && w.Codes.Contains(w.Code), [1]),
            (w => w.Grade.In(db.Wares.Select(other => other.Named)), [2, 3]),
            (w => w.Pass == new Phrase("open"), [1]),
            (w => Sql.Raw<bool>($"{w.Listed} = {true} and {w.Named} <> {Grade.Rare}"), [1]),
            (w => Sql.Raw<bool>($"{w.Named} in {new[] { Grade.Rare }} or {w.Lettered} = {Grade.Rare}"), [2, 3]),
            (w => Sql.Raw<bool>($"{w.Tag} = {Tag} and {w.Stocked} between {Noon} and {Noon} and {w.Cost} = {500}"), [1]),
        ];

        foreach (var (index, (filter, ids)) in cases.Index())
        {
            Assert.Equal($"{index}: {string.Join(',', ids)}", $"{index}: {string.Join(',', await IdsAsync(db.Wares.Where(filter)))}");
        }
    }

    [EngineTheory]
    public async Task A_flag_is_a_condition_in_scopes_joins_lists_and_groups(Engine engine)
    {
        var db = await SeedAsync(engine);
        await db.ExecuteAsync($"""update "Wares" set "Taxed" = -1 where "Id" = 2""");

        Assert.Equal([2], await IdsAsync(db.Wares.Where(w => w.Taxed)));
        Assert.Equal([1], await db.Vendors.Where(v => v.Wares.All(w => w.Listed)).Select(v => v.Id).FindAllAsync());
        Assert.Equal(2, await db.Wares.Join(db.Vendors, (w, _) => w.Listed).CountAsync());
        Assert.Equal([true, null, null], await db.Wares.LeftJoin(db.Vendors, (w, v) => v.Id == w.VendorId).OrderBy((w, _) => w.Id).Select((_, v) => v.Trusted).FindAllAsync());
        Assert.Equal([(true, 2L)], await db.Wares.GroupBy(w => w.Listed).Having(w => w.Listed).Select(w => (w.Listed, Sql.Count())).FindAllAsync());
        Assert.Equal([(false, true), (true, true), (true, false)], await db.Wares.OrderBy(w => w.Id).Select(w => (!w.Visible, Condition.Any(w.Listed))).FindAllAsync());
        Assert.Equal(1, await db.Wares.Where(w => !w.Listed).DeleteAsync());
    }

    [EngineTheory]
    public async Task Set_stores_what_the_converter_would(Engine engine)
    {
        var db = await SeedAsync(engine);

        await db.Wares.All()
            .Set(w => w.Listed, w => w.Id == 3).Set(w => w.Visible, w => w.Listed).Set(w => w.Fresh, w => w.Visible).Set(w => w.Checked, w => w.Taxed)
            .Set(w => w.Cost, w => w.Cost.Cast<long>() + 50).Set(w => w.Offer, w => Sql.Case(w.Listed, 1.5m, 2m))
            .Set(w => w.Slug, w => Sql.Case(w.Listed, "A", "B")).Set(w => w.Pass, new Phrase("again")).Set(w => w.Weight, w => w.Advised)
            .UpdateAsync();

        Assert.Equal(
            [(false, true, true, false, 5.5m, 1.5m, "a", 10m), (false, true, false, true, 7.5m, 1.5m, "a", 10m), (true, false, false, false, 9.5m, 2m, "b", 1m)],
            (await db.Wares.OrderBy(w => w.Id).FindAllAsync()).Select(w => (w.Listed, w.Visible, w.Fresh, w.Checked!.Value, w.Cost, w.Offer!.Value, w.Slug, w.Weight)));
        Assert.Equal(["-", "-", "x"], await db.QueryAsync<string>($"""select "Listed" from "Wares" order by "Id" """));
        Assert.Equal([new Digest().ToStored(new("again"))], await db.QueryAsync<string>($"""select distinct "Pass" from "Wares" """));

        await db.Wares.All().Set(w => w.Slug, w => "x-" + w.Slug + ".old").UpdateAsync();
        Assert.Equal([3], await IdsAsync(db.Wares.Where(w => w.Slug == "X-B.OLD")));
    }

    [EngineTheory]
    public async Task What_SQL_cannot_work_out_is_refused_by_name(Engine engine)
    {
        var db = await SeedAsync(engine);
        var wares = db.Wares.All();
        (string Named, Func<Task> Run)[] cases =
        [
            ("Ware.Cost", () => wares.Where(w => w.Cost < w.Advised).CountAsync()),
            ("Ware.Cost", () => wares.Where(w => w.Advised.In(db.Wares.Select(other => other.Cost))).CountAsync()),
            ("Ware.Cost", () => wares.Join(db.Wares, (a, b) => a.Cost == b.Weight).CountAsync()),
            ("Ware.Cost", () => wares.Set(w => w.Cost, w => w.Advised + 1).UpdateAsync()),
            ("Ware.Cost", () => wares.Set(w => w.Advised, w => w.Cost).UpdateAsync()),
            ("Ware.Cost", () => wares.Select(w => Sql.Case(w.Fresh, w.Advised, w.Cost)).FindAllAsync()),
            ("Ware.Cost", () => wares.Select(w => w.Cost.Cast<double>()).FindAllAsync()),
            ("Ware.Cost", () => wares.Select(w => w.Cost + " pounds").FindAllAsync()),
            ("Ware.Cost", () => wares.SumAsync(w => w.Cost)),
            ("Ware.Offer", () => wares.Select(w => Sql.Coalesce(w.Offer, w.Advised)).FindAllAsync()),
            ("Ware.Slug", () => wares.Set(w => w.Slug, w => w.Name).UpdateAsync()),
            ("Ware.Slug", () => wares.Set(w => w.Slug, w => w.Slug + ".OLD").UpdateAsync()),
            ("Ware.Slug", () => wares.Set(w => w.Slug, w => w.Slug + ".old" + "X").UpdateAsync()),
            ("Ware.Cost", () => wares.Set(w => w.Cost, w => Sql.Case(Sql.Raw<bool>($"1 = 1"), w.Advised, w.Advised)).UpdateAsync()),
            ("Ware.Code", () => wares.Where(w => w.Code.StartsWith("a")).CountAsync()),
            ("Ware.Code", () => wares.Where(w => w.Code == w.Name).CountAsync()),
            ("Ware.Codes", () => wares.Where(w => w.Codes.Contains(w.Name)).CountAsync()),
            ("Ware.Codes", () => wares.Where(w => w.Codes.Overlaps(w.Names)).CountAsync()),
            ("Ware.Codes", () => wares.Set(w => w.Names, w => w.Codes).UpdateAsync()),
            ("Ware.Lettered", () => wares.Where(w => w.Lettered == w.Named).CountAsync()),
            ("Ware.Secret", () => wares.Where(w => w.Secret != "s").DeleteAsync()),
            ("Ware.Secret", () => wares.Where(w => w.Secret.In(["s"])).CountAsync()),
            ("Ware.Secret", () => wares.WhereJson("""{"secret":"s"}""", w => [w.Secret]).CountAsync()),
            ("Ware.Secret", () => wares.GroupBy(w => w.Secret).CountAsync()),
            ("Ware.Secret", () => wares.Select(w => w.Secret).Distinct().FindAllAsync()),
            ("Ware.Secret", () => wares.OrderBy(w => w.Secret).PageAsync(1)),
        ];

        foreach (var (named, run) in cases)
        {
            Assert.Contains(named, (await Assert.ThrowsAsync<InvalidQueryException>(run)).Message);
        }

        Assert.Equal(3, await wares.Where(w => w.Secret != null).Distinct().CountAsync());
    }

    [EngineTheory]
    public async Task A_client_names_flags_and_members_and_pages_by_them(Engine engine)
    {
        var db = await SeedAsync(engine);
        Wares Filtered(string json) => db.Wares.WhereJson(json, w => [w.Listed, w.Visible, w.Checked, w.Lettered, w.Cost, w.Advised]);

        Assert.Equal([1], await IdsAsync(Filtered("""{"listed":"true","visible":true,"cost":500}""")));
        Assert.Equal([2, 3], await IdsAsync(Filtered("""{"checked":{"$not":true},"lettered":["fine","R"]}""")));
        Assert.Equal([3], await IdsAsync(Filtered("""{"listed":"-"}""")));
        Assert.Equal([1], await IdsAsync(Filtered("""{"listed":"on","visible":"1","checked":1}""")));
        Assert.Throws<FilterException>(() => Filtered("""{"cost":{"$lt":{"$col":"advised"}}}"""));

        var ordered = db.Wares.OrderBy(w => w.Listed).ThenByDescending(w => w.Cost).Select(w => w.Id);
        var first = await ordered.PageAsync(2);
        var second = await ordered.PageAsync(2, first.Next);
        Assert.Equal([3, 2, 1], first.Items.Concat(second.Items));
    }

    private static Task<List<int>> IdsAsync(Wares wares) => wares.OrderBy(w => w.Id).Select(w => w.Id).FindAllAsync();

    private async Task<KioskDb> SeedAsync(Engine engine)
    {
        var db = await CreateAsync<KioskDb>(engine);
        await db.Vendors.BulkCreateAsync([new() { Open = true, Trusted = true }, new()]);
        await db.Wares.BulkCreateAsync(
        [
            new()
            {
                VendorId = 1, Listed = true, Checked = true, Visible = true, Cost = 5, Offer = 4, Advised = 10, Name = "Tea", Slug = "TEA",
                Code = "abc", Codes = ["abc"], Pass = new("open"), Named = Grade.Fine, Tag = Tag, Stocked = Noon,
            },
            new() { VendorId = 2, Listed = true, Taxed = true, Fresh = true, Checked = false, Cost = 7, Advised = 10, Grade = Grade.Fine, Named = Grade.Rare, Lettered = Grade.Fine },
            new() { Fresh = true, Cost = 9, Weight = 2, Advised = 1, Grade = Grade.Rare, Lettered = Grade.Rare },
        ]);
        return db;
    }
}
