using System.ComponentModel.DataAnnotations;
using System.Data;

namespace OrmGen.Tests.Crossings.Links;

/// <summary>Links where they meet soft delete, association scopes and rivals.</summary>
public class LinkTests : DatabaseTest
{
    [EngineTheory]
    public async Task A_replaced_member_does_not_come_back_with_its_restore(Engine engine)
    {
        var db = await CreateAsync<KitchenDb>(engine);
        var dish = await db.Dishes.CreateAsync(new() { Spices = [new() { Name = "old" }], Photos = [new()] });
        var (spices, photos) = (db.Dishes.Related(dish, d => d.Spices), db.Dishes.Related(dish, d => d.Photos));
        await db.Foods.All().DeleteAsync();
        await db.Photos.All().DeleteAsync();

        await spices.SetAsync([await db.Foods.CreateAsync(new() { Name = "new" })]);
        await photos.SetAsync([]);
        await db.Foods.All().RestoreAsync();
        await db.Photos.All().RestoreAsync();

        Assert.Equal(["new"], await spices.Select(f => f.Name).FindAllAsync());
        Assert.Equal((0, 1), (await photos.CountAsync(), await db.Photos.CountAsync()));
    }

    [EngineTheory]
    public async Task Removing_and_replacing_leave_the_links_of_another_scope(Engine engine)
    {
        var db = await CreateAsync<KitchenDb>(engine);
        var dish = await db.Dishes.CreateAsync(new() { Spices = [new() { Name = "mace" }], Herbs = [new() { Name = "dill" }, new() { Name = "sage" }] });
        var spices = db.Dishes.Related(dish, d => d.Spices);
        await db.Foods.DeleteAsync(dish.Herbs![1]);

        await spices.RemoveAsync(dish.Herbs[0]);
        await spices.RemoveAsync(new Food { Id = dish.Herbs[0].Id, Kind = "spice" });
        Assert.Equal(3, await db.Uses.CountAsync());
        await spices.SetAsync([]);

        Assert.Equal(dish.Herbs.Select(herb => herb.Id), await db.Uses.OrderBy(u => u.FoodId).Select(u => u.FoodId).FindAllAsync());
    }

    [EngineTheory]
    public async Task Replacing_removes_a_link_whose_target_is_gone(Engine engine)
    {
        var db = await CreateAsync<KitchenDb>(engine);
        var dish = await db.Dishes.CreateAsync(new() { Cooks = [new(), new()] });
        await db.Cooks.DeleteAsync(dish.Cooks![0]);

        await db.Dishes.Related(dish, d => d.Cooks).SetAsync([dish.Cooks[1]]);

        Assert.Equal([dish.Cooks[1].Id], await db.Credits.Select(c => c.CookId).FindAllAsync());
    }

    [EngineTheory]
    [InlineData(IsolationLevel.ReadCommitted)]
    [InlineData(IsolationLevel.RepeatableRead)]
    [InlineData(IsolationLevel.Serializable)]
    public async Task Rivals_from_both_sides_store_a_link_once_without_a_unique_key(Engine engine, IsolationLevel isolation)
    {
        var db = await CreateAsync<KitchenDb>(engine);
        var (dish, cook) = (await db.Dishes.CreateAsync(new()), await db.Cooks.CreateAsync(new()));

        // The pause lets every rival look for the link before the first has stored it.
        db.Credits.AddHook(On.BeforeCreate, _ => Task.Delay(100));
        await Task.WhenAll(Enumerable.Range(0, 6).Select(i => Task.Run(() => db.TransactionAsync(new() { Isolation = isolation, Retries = 20 }, _ => (i % 4) switch
        {
            0 => db.Dishes.Related(dish, d => d.Cooks).AddAsync(cook),
            1 => db.Cooks.Related(cook, c => c.Dishes).AddAsync(dish),
            2 => db.Cooks.Related(cook, c => c.Dishes).SetAsync([dish]),
            _ => db.Dishes.Related(dish, d => d.Cooks).AddAsync(cook, through: new Credit()),
        }))));

        Assert.Equal(1, await db.Credits.CountAsync());
    }

    [PostgresFact]
    public async Task Other_links_to_the_same_rows_do_not_wait()
    {
        var db = await CreateAsync<KitchenDb>(Engine.Postgres);
        var (dish, first, second) = (await db.Dishes.CreateAsync(new()), await db.Cooks.CreateAsync(new()), await db.Cooks.CreateAsync(new()));
        await using var open = await db.BeginTransactionAsync();
        await db.Dishes.Related(dish, d => d.Cooks).AddAsync(first);

        await db.WithoutTransaction().Dishes.Related(dish, d => d.Cooks).AddAsync(second);

        Assert.Equal(2, await db.Credits.CountAsync());
    }

    [EngineTheory]
    public async Task Creating_through_an_association_links_before_AfterCreate_and_leaves_deleted_rows_their_owner(Engine engine)
    {
        var db = await CreateAsync<KitchenDb>(engine);
        var (dish, links) = (await db.Dishes.CreateAsync(new() { Cover = new() }), 0L);
        db.Cooks.AddHook(On.AfterCreate, async _ => links = await db.Credits.CountAsync());
        await db.Photos.DeleteAsync(dish.Cover!);

        await db.Dishes.Related(dish, d => d.Cooks).CreateAsync(new());
        await db.Dishes.Related(dish, d => d.Cover).CreateAsync(new());

        Assert.Equal(1, links);
        Assert.Equal([dish.Id, dish.Id], await db.Photos.WithDeleted().Select(p => p.CoveredId).FindAllAsync());
    }

    [EngineTheory]
    public async Task Rivals_that_give_a_unique_link_values_all_succeed(Engine engine)
    {
        var db = await CreateAsync<KitchenDb>(engine);
        var (dish, food) = (await db.Dishes.CreateAsync(new()), await db.Foods.CreateAsync(new() { Kind = "herb" }));
        db.Uses.AddHook(On.BeforeCreate, _ => Task.Delay(100));

        await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => Task.Run(() => db.Dishes.Related(dish, d => d.Herbs).AddAsync(food, through: new Use { Grams = 4 }))));

        Assert.Equal([4], await db.Uses.Select(u => u.Grams).FindAllAsync());
    }

    [EngineTheory]
    public async Task An_upsert_deletes_only_if_it_names_the_column(Engine engine)
    {
        var db = await CreateAsync<KitchenDb>(engine);
        var food = await db.Foods.CreateAsync(new());
        await db.Foods.DeleteAsync(food);
        var deletedAt = food.DeletedAt;

        await db.Foods.BulkUpsertAsync([food], update: f => [f.Name]);
        Assert.Equal((1, null), (await db.Foods.CountAsync(), food.DeletedAt));

        food.DeletedAt = deletedAt;
        await db.Foods.UpsertAsync(food, update: f => [f.DeletedAt]);
        Assert.Equal((0, deletedAt), (await db.Foods.CountAsync(), food.DeletedAt));
    }
}

[Database(typeof(Dish), typeof(Food), typeof(Use), typeof(Photo), typeof(Cook), typeof(Credit))]
public sealed partial class KitchenDb;

[Model]
public partial class Dish
{
    public int Id { get; set; }
    [BelongsToMany(typeof(Use)), AssociationScope(nameof(Food.Kind), "spice")] public List<Food>? Spices { get; set; }
    [BelongsToMany(typeof(Use)), AssociationScope(nameof(Food.Kind), "herb")] public List<Food>? Herbs { get; set; }
    [BelongsToMany(typeof(Credit), Constraint = false)] public List<Cook>? Cooks { get; set; }
    [HasMany] public List<Photo>? Photos { get; set; }
    [HasOne(nameof(Photo.CoveredId))] public Photo? Cover { get; set; }
}

[Model]
public partial class Food
{
    public int Id { get; set; }
    public string Name { get; set; } = "";
    public string Kind { get; set; } = "";
    [DeletedAt] public DateTime? DeletedAt { get; set; }
}

[Model]
public partial class Use
{
    [Key] public int DishId { get; set; }
    [Key] public int FoodId { get; set; }
    public int Grams { get; set; }
}

[Model]
public partial class Photo
{
    public int Id { get; set; }
    public int? DishId { get; set; }
    public int? CoveredId { get; set; }
    [DeletedAt] public DateTime? DeletedAt { get; set; }
}

[Model]
public partial class Cook
{
    public int Id { get; set; }
    [BelongsToMany(typeof(Credit), Constraint = false)] public List<Dish>? Dishes { get; set; }
}

[Model]
public partial class Credit
{
    public int Id { get; set; }
    public int DishId { get; set; }
    public int CookId { get; set; }
}
