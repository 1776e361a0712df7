using System.ComponentModel.DataAnnotations;
using System.ComponentModel.Design;

namespace OrmGen.Tests.ModelLayer.Validation;

public class ValidationTests : DatabaseTest
{
    [EngineTheory]
    public async Task All_failures_come_back_together_by_property(Engine engine)
    {
        var db = await CreateAsync<ClubDb>(engine);
        var member = new Member { Name = " ", Email = "nobody", Age = 0, Shoes = 3, Team = "green", Bio = "long", Height = 100, Password = "ab", PasswordAgain = "ba" };

        var error = await Assert.ThrowsAsync<ModelValidationException>(() => db.Members.CreateAsync(member));

        Assert.Equal(["", "Email", "Height", "Name", "Password", "PasswordAgain", "Shoes", "Team"], error.Errors.Keys.Order(StringComparer.Ordinal));
        Assert.Equal(["Tell us your nickname."], error.Errors["Name"]);
        Assert.Equal(["Shoes come in pairs."], error.Errors["Shoes"]);
        Assert.Equal(["Only somebody with an age has a story."], error.Errors[""]);
        Assert.Contains("Member.Email (column \"Email\"", error.Message);
        Assert.Equal(0, await db.Members.CountAsync());
    }

    [EngineTheory]
    public async Task Messages_are_those_of_the_framework(Engine engine)
    {
        var db = await CreateAsync<ClubDb>(engine);
        object[] models = [new Member { Name = "too long", Age = 200, Password = "ab", PasswordAgain = "c", Team = "red" }, new Form { Len = "a", Items = [] }];
        List<ValidationResult> expected = [];
        Array.ForEach(models, model => Validator.TryValidateObject(model, new(model), expected, validateAllProperties: true));

        IDictionary<string, string[]>[] errors = [await db.Members.ValidateAsync((Member)models[0]), await db.Forms.ValidateAsync((Form)models[1])];

        Assert.Equal(6, expected.Count);
        Assert.Equal(expected.Select(result => result.ErrorMessage).Order(), errors.SelectMany(byProperty => byProperty.Values).SelectMany(messages => messages).Order());
    }

    [EngineTheory]
    public async Task Null_in_a_property_that_is_not_nullable_is_a_failure(Engine engine)
    {
        var db = await CreateAsync<ClubDb>(engine);

        var member = await Assert.ThrowsAsync<ModelValidationException>(() => db.Members.CreateAsync(new() { Bio = null!, Shoes = 1 }));
        var person = await Assert.ThrowsAsync<ModelValidationException>(() => db.People.CreateAsync(new() { First = "Ann", Last = null! }));

        Assert.Equal(["Shoes", "Bio"], member.Errors.Keys);
        Assert.Equal(["The Last field is required."], person.Errors["Last"]);
    }

    [EngineTheory]
    public async Task Every_kind_of_write_validates(Engine engine)
    {
        var db = await CreateAsync<ClubDb>(engine);
        var member = await db.Members.CreateAsync(new());
        var edit = db.Members.Track(member);
        member.Age = -1;
        Func<Task>[] writes =
        [
            () => db.Members.UpdateAsync(member),
            () => db.Members.UpdateAsync(member, m => [m.Age]),
            () => edit.SaveAsync(),
            () => db.Members.UpsertAsync(member),
            () => db.Members.BulkUpsertAsync([member]),
            () => db.Members.FindOrCreateAsync(m => m.Name == "bob", () => new() { Name = "bob", Age = -1 }),
            () => db.Members.All().Set(m => m.Age, -1).UpdateAsync(),
            () => db.Members.All().WithRowHooks().Set(m => m.Age, m => m.Age - 1).UpdateAsync(),
        ];

        foreach (var write in writes)
        {
            Assert.Equal("Age", Assert.Single((await Assert.ThrowsAsync<ModelValidationException>(write)).Failures).Property);
        }

        Assert.Equal([("ann", 0)], await db.Members.Select(m => (m.Name, m.Age)).FindAllAsync());
    }

    [EngineTheory]
    public async Task An_update_of_some_columns_validates_only_those(Engine engine)
    {
        var db = await CreateAsync<ClubDb>(engine);
        var member = await db.Members.CreateAsync(new());
        (member.Age, member.Shoes) = (30, 1);

        await db.Members.UpdateAsync(member, m => [m.Age]);

        Assert.Equal([(30, 0)], await db.Members.Select(m => (m.Age, m.Shoes)).FindAllAsync());
    }

    [EngineTheory]
    public async Task A_bulk_write_reports_failures_by_row(Engine engine)
    {
        var db = await CreateAsync<ClubDb>(engine);
        Member[] members = [new() { Name = "a" }, new() { Name = "b", Age = -1 }, new() { Name = "c" }, new() { Name = "d", Shoes = 1, Bio = "x" }];

        var error = await Assert.ThrowsAsync<ModelValidationException>(() => db.Members.BulkCreateAsync(members));

        Assert.Equal(["[1].Age", "[3].Shoes", "[3]"], error.Errors.Keys);
        Assert.Equal([1L, 3L, 3L], error.Failures.Select(failure => failure.Row));
        Assert.Equal(0, await db.Members.CountAsync());
    }

    [EngineTheory]
    public async Task Limits_behave_alike_on_both_engines(Engine engine)
    {
        var db = await CreateAsync<ClubDb>(engine);
        await db.Members.CreateAsync(new() { Name = "émile", Height = 99.994m });

        await Assert.ThrowsAsync<ModelValidationException>(() => db.Members.CreateAsync(new() { Name = "b", Height = 99.995m }));
        await Assert.ThrowsAsync<ModelValidationException>(() => db.Members.All().Set(m => m.Name, "émile ").UpdateAsync());
        await Assert.ThrowsAsync<EvaluationException>(() => db.Members.All().Set(m => m.Name, m => m.Name + "!").UpdateAsync());
        await Assert.ThrowsAsync<EvaluationException>(() => db.Members.All().Set(m => m.Height, m => m.Height + 1).UpdateAsync());

        Assert.Equal([("émile", 99.99m)], await db.Members.Select(m => (m.Name, m.Height)).FindAllAsync());
    }

    [EngineTheory]
    public async Task A_validator_is_offered_the_services(Engine engine)
    {
        using var services = new ServiceContainer();
        services.AddService(typeof(string[]), new[] { "admin" });
        var store = await CreateStoreAsync(engine);
        await using var db = new ClubDb(options =>
        {
            store.Configure(options);
            options.Services = services;
        });

        Assert.Equal(["Handle is taken."], (await db.Members.ValidateAsync(new() { Handle = "admin" }))["Handle"]);
        Assert.Empty(await db.Members.ValidateAsync(new() { Handle = "ann" }));
    }

    [EngineTheory]
    public async Task Each_validator_passes_good_values_and_null_and_refuses_bad_ones(Engine engine)
    {
        var db = await CreateAsync<ClubDb>(engine);
        var good = new Form { Is = "abc", Not = "ham", Link = "https://example.com", Ip = "::1", Ip4 = "10.0.0.1", Ip6 = "::1", Card = "4111111111111111", Len = "ab", NotIn = "ann", Day = new(2020, 1, 2), Items = [1] };
        var bad = new Form { Is = "aB", Not = "a spam b", Link = "example", Ip = "1.2", Ip4 = "::1", Ip6 = "10.0.0.1", Card = "4111111111111112", Len = "abcd", NotIn = "root", Day = new(2020, 1, 1), Items = [1, 2, 3] };

        await db.Forms.BulkCreateAsync([good, new()]);

        Assert.Equal(2, await db.Forms.CountAsync());
        Assert.Equal(["Is", "Not", "Link", "Ip", "Ip4", "Ip6", "Card", "Len", "NotIn", "Day", "Items"], (await db.Forms.ValidateAsync(bad)).Keys);
    }

    [EngineTheory]
    public async Task Computed_and_virtual_properties_have_no_column_and_setters_act_on_what_is_assigned(Engine engine)
    {
        var store = await CreateStoreAsync(engine);
        var db = await store.SyncAsync<ClubDb>();
        await db.People.CreateAsync(new() { First = "", Last = "", Full = "Ann\t Lee" });
        await store.ExecuteAsync("""insert into "People" ("First", "Last") values (' Bob ', 'Ray')""");

        var people = await db.People.OrderBy(p => p.Id).FindAllAsync();

        Assert.Equal([("Ann Lee", "AL"), (" Bob  Ray", " R")], people.Select(person => (person.Full, person.Initials)));
        Assert.Equal(3, (await store.RowsAsync("""select * from "People" """))[0].Length);
    }
}
