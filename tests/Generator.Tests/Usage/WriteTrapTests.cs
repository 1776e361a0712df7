namespace OrmGen.Generator.Tests;

/// <summary>Writes, transactions and scope values that do less than they seem to.</summary>
public class WriteTrapTests
{
    [Theory]
    [InlineData("await db.Bills.BulkCreateAsync([new() { [|Items|] = [new()] }]);")]
    [InlineData("await db.Bills.BulkUpsertAsync(Enumerable.Range(1, n).Select(id => new Bill { Id = id, [|Items|] = { new Item() } }));")]
    [InlineData("var all = new List<Bill>(); for (var i = 0; i < n; i++) { var one = new Bill(); one.[|Items|].Add(new()); all.Add(one); } await db.Bills.BulkCreateAsync(all);")]
    [InlineData("Bill[] all = [new()]; foreach (var one in all) one.[|Items|] = [new()]; await db.Bills.BulkCreateAsync(all);")]
    [InlineData("var items = Enumerable.Range(1, n).Select(_ => new Item()).ToList(); await db.Bills.UpsertAsync(new() { [|Items|] = items });")]
    [InlineData("await db.Bills.BulkCreateAsync([new() { [|Client|] = client }]);")]
    [InlineData("await db.Clients.CreateAsync(client); bill.[|Client|] = client; await db.Bills.UpdateAsync(bill);")]
    [InlineData("await db.Bills.CreateAsync(bill); bill.[|Items|].Add(new()); await db.Bills.UpdateAsync(bill);")]
    [InlineData("var edit = db.Bills.Track(bill); bill.[|Items|].Add(new()); await edit.SaveAsync();")]
    [InlineData("var edit = db.Bills.Track(bill); bill.[|Items|].Clear(); await edit.SaveAsync();")]
    [InlineData("var edit = db.Bills.Track(bill); bill.[|Items|]?.Remove(bill.Items[0]); await edit.SaveAsync();")]
    [InlineData("if (bill.ClientId != client.Id) { bill.[|Client|] = client; await db.Bills.UpdateAsync(bill); }")]
    [InlineData("if (bill.ClientId == client.Id) return; bill.[|Client|] = client; await db.Bills.UpdateAsync(bill);")]
    [InlineData("Console.WriteLine(bill.ClientId); bill.[|Client|] = client; await db.Bills.UpdateAsync(bill);")]
    [InlineData("await Add([]); Task Add(List<Item> items) => db.Bills.BulkCreateAsync([new() { [|Items|] = items }]);")]
    [InlineData("await Add([]); Task Add(Item[] items) => db.Bills.BulkCreateAsync([new() { [|Items|] = items.ToList() }]);")]
    [InlineData("var items = new List<Item>(); items.Add(new()); await db.Bills.BulkCreateAsync([new() { [|Items|] = items }]);")]
    [InlineData("var items = new List<Item>(); items.Add(new()); await db.Bills.UpsertAsync(new() { [|Items|] = items });")]
    public void Filling_an_association_that_the_write_leaves_out_is_a_warning(string statements) => Shop.AssertReports("OG0115", statements, "does not save 'Bill.");

    [Theory]
    [InlineData("await db.Bills.BulkCreateAsync([new() { Items = [], Client = null }, new() { Items = new() }]);")]
    [InlineData("await db.Bills.BulkCreateAsync([new() { ClientId = client.Id, Client = client }]);")]
    [InlineData("Bill[] all = [new() { Items = [new()] }]; await db.Bills.BulkCreateAsync(all); await db.Items.BulkCreateAsync(all.SelectMany(x => x.Items));")]
    [InlineData("var one = new Bill { Items = [new()], Client = client }; await db.Bills.CreateAsync(one); await db.Bills.UpdateAsync(one);")]
    [InlineData("bill.Items = await db.Items.FindAllAsync(); bill.Client = await db.Clients.FindByIdAsync(bill.ClientId); await db.Bills.UpdateAsync(bill);")]
    [InlineData("await db.Bills.UpdateAsync(bill); bill.Items.Add(new());")]
    [InlineData("var item = new Item(); bill.Items.Add(item); await db.Bills.Related(bill, x => x.Items).AddAsync(item); await db.Bills.UpdateAsync(bill);")]
    [InlineData("var edit = db.Bills.Track(bill); bill.Client = client; await edit.SaveAsync();")]
    [InlineData("bill.Client = await db.Bills.Related(bill, x => x.Client).FindOneAsync(); await db.Bills.UpdateAsync(bill);")]
    [InlineData("var id = bill.ClientId; var found = await db.Clients.FindByIdAsync(id); bill.Client = found; await db.Bills.UpdateAsync(bill);")]
    [InlineData("if (new Dictionary<int, Client>().TryGetValue(bill.ClientId, out var found)) bill.Client = found; await db.Bills.UpdateAsync(bill);")]
    [InlineData("if (bill.ClientId != client.Id) return; bill.Client = client; await db.Bills.UpdateAsync(bill);")]
    [InlineData("var items = new List<Item>(n); await db.Bills.BulkCreateAsync([new() { Items = items }, new() { Items = Enumerable.Empty<Item>().ToList() }]);")]
    [InlineData("Bill[] all = [new() { Items = bill.Items }]; await db.Bills.BulkCreateAsync(all); await Rest(all); Task Rest(Bill[] bills) => Task.CompletedTask;")]
    [InlineData("bill.Items.Clear(); var edit = db.Bills.Track(bill); await edit.SaveAsync();")]
    [InlineData("var edit = db.Bills.Track(bill); await db.Items.DeleteAsync(bill.Items[0]); bill.Items.RemoveAt(0); await edit.SaveAsync();")]
    [InlineData("var edit = db.Bills.Track(bill); await db.Items.Where(i => i.BillId == n).DeleteAsync(); bill.Items.Clear(); await edit.SaveAsync();")]
    public void An_association_that_is_empty_or_saved_in_another_way_is_fine(string statements) => Shop.AssertQuiet(statements);

    [Fact]
    public void A_tracked_save_does_not_move_a_child() => Markup.AssertSpans("OG0115", """
        [Model] public partial class Desk { public int Id { get; set; } [HasOne] public Lamp? Lamp { get; set; } }
        [Model] public partial class Lamp { public int Id { get; set; } public int? DeskId { get; set; } }
        class Work(Db db, Desk kept)
        {
            async Task Given(Desk desk, Lamp lamp) { var edit = db.Desks.Track(desk); desk.[|Lamp|] = lamp; await edit.SaveAsync(); }
            async Task Found(Desk desk) { var edit = db.Desks.Track(desk); desk.[|Lamp|] = await db.Lamps.FindByIdAsync(1); await edit.SaveAsync(); }
            async Task Taken(Desk desk) { var edit = db.Desks.Track(desk); desk.[|Lamp|] = null; await edit.SaveAsync(); }
            Func<Task> Apart() => async () => { var desk = kept; var edit = db.Desks.Track(desk); desk.[|Lamp|] = await db.Lamps.CreateAsync(new()); await edit.SaveAsync(); };

            async Task Loaded(Desk desk) { var edit = db.Desks.Track(desk); desk.Lamp = await db.Desks.Related(desk, d => d.Lamp).FindOneAsync(); await edit.SaveAsync(); }
            async Task Linked(Desk desk) { var edit = db.Desks.Track(desk); desk.Lamp = await db.Lamps.CreateAsync(new() { DeskId = 1 }); await edit.SaveAsync(); }
        }
        """, Shop.Project);

    [Fact]
    public void A_method_may_write_and_return_its_transaction_to_callers_that_only_end_it() => Markup.AssertSpans("OG0116", """
        class Work(Db db)
        {
            async Task<DatabaseTransaction> Stage() { var tx = await db.BeginTransactionAsync(); await db.Bills.CreateAsync(new()); return tx; }
            async Task Ends() { await using var tx = await Stage(); await tx.CommitAsync(); await db.Bills.CreateAsync(new()); }

            async Task<DatabaseTransaction> Start() { var tx = await db.[|BeginTransactionAsync|](); await db.Bills.CreateAsync(new()); return tx; }
            async Task GoesOn() { await using var tx = await Start(); await db.Bills.CreateAsync(new()); await tx.CommitAsync(); }
        }
        """, Shop.Project);

    [Fact]
    public void A_transaction_that_outlives_its_async_method_is_a_warning() => Markup.AssertSpans("OG0116", """
        record Unit(DatabaseTransaction Transaction);
        class Work(Db db)
        {
            DatabaseTransaction? _open;
            DatabaseTransaction? Current { get; set; }
            async Task Keeps() => _open = await db.[|BeginTransactionAsync|]();
            async Task KeepsLater() { var tx = await db.[|BeginTransactionAsync|]().ConfigureAwait(false); await db.Bills.CountAsync(); Current ??= tx; }
            async Task<DatabaseTransaction> Returns() => await db.[|BeginTransactionAsync|]();
            async Task<Unit> Wraps() { var tx = await db.[|BeginTransactionAsync|](); return new(tx); }
            async Task Captures() { DatabaseTransaction? tx = null; async Task Begin() => tx = await db.[|BeginTransactionAsync|](); await Begin(); }

            Task<DatabaseTransaction> Forwards() => db.BeginTransactionAsync();
            async Task Commits() { _open = await db.BeginTransactionAsync(); await db.Bills.CountAsync(); await _open.CommitAsync(); }
            async Task CallsBack(Func<Task> next) { _open = await db.BeginTransactionAsync(); await next(); }
            async Task<long> Own() { await using var tx = await db.BeginTransactionAsync(); return await db.With(tx).Bills.CountAsync(); }
        }
        class Joined(Db db)
        {
            DatabaseTransaction? _open;
            Db View => db.With(_open!);
            async Task Begin() => _open = await db.BeginTransactionAsync();
        }
        static class Helper { public static async Task<DatabaseTransaction> Begin(Db db) => await db.BeginTransactionAsync(); }
        static class Caller { static async Task Run(Db db) { var tx = await Helper.Begin(db); await db.With(tx).Bills.CountAsync(); } }
        """, Shop.Project);

    [Fact]
    public void A_scope_value_that_no_boundary_takes_is_a_warning() => Shop.AssertReports("OG0117", """
        _ = db.WithScopeValue([|new Terms(1).Days|]).WithScopeValue([|"seven"|]).WithScopeValue([|new Region(7)|]);
        _ = new Db(options => options.AddScopeValue(_ => [|n|]).AddScopeValue(_ => new Tenant(7)).AddScopeValue(services => services.GetService(typeof(Tenant))));
        _ = db.WithScopeValue(new Tenant(7)).WithScopeValue((ITenant)new Tenant(7));
        """, "type 'int'", "type 'Region'");

    [Fact]
    public Task The_scope_that_takes_the_value_becomes_a_boundary()
    {
        const string Source = """
            [Model] public partial record Memo(int Id) { [Scope] static Condition Own(MemoColumns m, Region region) => m.Id == region.Id; }
            static class Code { static Db Local(Db db) => db.WithScopeValue(new Region(1)); }
            """;
        return Editor.AssertFixesAsync("OG0117", Shop.Project(Source), Source.Replace("[Scope]", "[Scope(Default = true)]"));
    }
}
