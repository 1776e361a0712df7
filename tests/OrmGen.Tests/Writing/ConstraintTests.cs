using System.Data.Common;

namespace OrmGen.Tests.Writing;

public sealed class ConstraintTests : DatabaseTest
{
    [EngineTheory]
    public async Task A_duplicate_names_its_table_and_columns(Engine engine)
    {
        var db = await CreateAsync<WritingDb>(engine);
        await db.Items.CreateAsync(new() { Name = "a" });

        var name = await Assert.ThrowsAsync<UniqueConstraintException>(() => db.Items.CreateAsync(new() { Name = "a" }));
        var key = await Assert.ThrowsAsync<UniqueConstraintException>(() => db.Items.CreateAsync(new() { Id = 1, Name = "b" }));

        Assert.Equal(("Items", "Name", "Id"), (name.Table, Assert.Single(name.Columns), Assert.Single(key.Columns)));
        Assert.IsAssignableFrom<DbException>(name.InnerException);
    }

    [EngineTheory]
    public async Task Constraints_that_the_model_does_not_know_have_typed_errors(Engine engine)
    {
        var store = await CreateStoreAsync(engine);
        await store.ExecuteAsync("""
            create table shops (name text primary key);
            insert into shops values ('north');
            create table "Items" ("Id" integer primary key, "Name" text, "Active" boolean,
                "Shop" text not null references shops, "Retries" integer constraint few check ("Retries" < 5));
            """);
        var items = store.Open<WritingDb>().Items;

        var missing = await Assert.ThrowsAsync<NotNullConstraintException>(() => items.CreateAsync(new() { Id = 1, Name = "a" }));
        var check = await Assert.ThrowsAsync<CheckConstraintException>(() => items.CreateAsync(new() { Id = 1, Name = "a", Shop = "north", Retries = 5 }));
        await Assert.ThrowsAsync<ForeignKeyConstraintException>(() => items.CreateAsync(new() { Id = 1, Name = "a", Shop = "nowhere" }));

        Assert.Equal(["Shop"], missing.Columns);
        Assert.Equal("few", check.Constraint);
        Assert.False(await items.ExistsAsync());
    }

    [EngineTheory]
    public async Task A_computed_text_must_fit_its_column(Engine engine)
    {
        var db = await CreateAsync<WritingDb>(engine);
        await db.Items.CreateAsync(new() { Name = "eleven long" });

        await Assert.ThrowsAsync<EvaluationException>(() => db.Items.All().Set(i => i.Name, i => i.Name + i.Name).UpdateAsync());

        Assert.Equal(["eleven long"], await db.Items.Select(i => i.Name).FindAllAsync());
    }
}
