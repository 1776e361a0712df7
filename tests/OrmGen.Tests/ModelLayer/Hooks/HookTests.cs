using static OrmGen.On;

namespace OrmGen.Tests.ModelLayer.Hooks;

public class HookTests : DatabaseTest
{
    [EngineTheory]
    public async Task Hooks_run_in_the_order_of_Sequelize(Engine engine)
    {
        var db = await CreateAsync<PressDb>(engine);
        List<On> events = [];
        foreach (var on in Enum.GetValues<On>().Except([BeforeConnect, AfterConnect]))
        {
            db.Articles.AddHook(on, _ => events.Add(on));
        }

        var article = new Article { Title = "a" };
        var one = db.Articles.Where(a => a.Title == "a");
        On[] valid = [BeforeValidate, AfterValidate], create = [.. valid, BeforeCreate, BeforeSave, AfterCreate, AfterSave], update = [.. valid, BeforeUpdate, BeforeSave, AfterUpdate, AfterSave];
        (Func<Task> Run, On[] Expected)[] operations =
        [
            (() => db.Articles.CreateAsync(article), create),
            (() => db.Articles.UpdateAsync(article), update),
            (() => db.Articles.Track(article).SaveAsync(), []),
            (() => db.Articles.UpsertAsync(article), [.. valid, BeforeUpsert, AfterUpsert]),
            (() => db.Articles.DeleteAsync(article), [BeforeDelete, AfterDelete]),
            (() => db.Articles.RestoreAsync(article), [BeforeRestore, AfterRestore]),
            (() => db.Articles.FindByIdAsync(article.Id), [BeforeFind, AfterFind]),
            (() => one.StreamAsync().ToListAsync().AsTask(), [BeforeFind, AfterFind]),
            (() => one.CountAsync(), [BeforeFind]),
            (() => db.Articles.ValidateAsync(new() { Title = null! }), [BeforeValidate, ValidationFailed]),
            (() => db.Articles.BulkCreateAsync([new() { Title = "b" }]), [BeforeBulkCreate, AfterBulkCreate]),
            (() => db.Articles.BulkCreateAsync([new() { Title = "c" }], rowHooks: true), [BeforeBulkCreate, .. create, AfterBulkCreate]),
            (() => db.Articles.BulkCreateAsync([new() { Title = "c" }], ignoreDuplicates: true, rowHooks: true), [BeforeBulkCreate, .. create[..4], AfterBulkCreate]),
            (() => db.Articles.BulkUpsertAsync([article], rowHooks: true), [BeforeBulkUpsert, .. valid, BeforeUpsert, AfterUpsert, AfterBulkUpsert]),
            (() => one.Set(a => a.Views, 1).UpdateAsync(), [BeforeBulkUpdate, AfterBulkUpdate]),
            (() => one.WithRowHooks().Set(a => a.Views, 2).UpdateAsync(), [BeforeBulkUpdate, AfterFind, .. update, AfterBulkUpdate]),
            (() => one.DeleteAsync(), [BeforeBulkDelete, AfterBulkDelete]),
            (() => one.WithRowHooks().RestoreAsync(), [BeforeBulkRestore, AfterFind, BeforeRestore, AfterRestore, AfterBulkRestore]),
            (() => one.WithRowHooks().ForceDeleteAsync(), [BeforeBulkDelete, AfterFind, BeforeDelete, AfterDelete, AfterBulkDelete]),
            (() => db.Articles.TruncateAsync(), [BeforeBulkDelete, AfterBulkDelete]),
        ];

        foreach (var (run, expected) in operations)
        {
            events.Clear();
            await run();
            Assert.Equal(expected, events);
        }
    }

    [EngineTheory]
    public async Task What_a_hook_changes_is_validated_and_written(Engine engine)
    {
        var db = await CreateAsync<PressDb>(engine);
        var article = await db.Articles.CreateAsync(new() { Title = "a b" });
        Assert.Equal("a-b", await db.Articles.MaxAsync(a => a.Slug));

        article.Title = "c d";
        await db.Articles.UpdateAsync(article, a => [a.Title]);
        Assert.Equal("c-d", await db.Articles.MaxAsync(a => a.Slug));

        await db.Articles.All().WithRowHooks().Set(a => a.Title, a => a.Title + " e").UpdateAsync();
        Assert.True(await db.Articles.FindOneAsync() is { Slug: "c-d-e", WasLoaded: true });

        article.Title = "far too long a slug";
        Assert.Equal(["Slug"], (await Assert.ThrowsAsync<ModelValidationException>(() => db.Articles.UpdateAsync(article))).Errors.Keys);
        Assert.Equal(["Slug"], (await Assert.ThrowsAsync<ModelValidationException>(() => db.Articles.CreateAsync(new() { Title = article.Title }))).Errors.Keys);
    }

    [EngineTheory]
    public async Task A_hook_that_throws_undoes_the_write_and_what_earlier_hooks_wrote(Engine engine)
    {
        var db = await CreateAsync<PressDb>(engine);
        var kept = await db.Articles.CreateAsync(new() { Title = "kept" });
        foreach (var on in (On[])[AfterCreate, AfterDelete, AfterBulkUpdate])
        {
            db.Articles.AddHook(on, (Action<HookContext>)(_ => throw new InvalidOperationException("no")));
        }

        var refused = new Article { Title = "refused" };
        await Assert.ThrowsAsync<InvalidOperationException>(() => db.Articles.CreateAsync(refused));
        await Assert.ThrowsAsync<InvalidOperationException>(() => db.Articles.DeleteAsync(kept));
        await db.TransactionAsync(async _ =>
        {
            await Assert.ThrowsAsync<InvalidOperationException>(() => db.Articles.All().Set(a => a.Views, 5).UpdateAsync());
            await db.Entries.CreateAsync(new() { Text = "after" });
        });

        Assert.Equal((0, null), (refused.Id, kept.DeletedAt));
        Assert.Equal([("kept", 0)], await db.Articles.Select(a => (a.Title, a.Views)).FindAllAsync());
        Assert.Equal(["after"], await db.Entries.Select(e => e.Text).FindAllAsync());
    }

    [EngineTheory]
    public async Task Added_hooks_follow_the_models_own_and_can_be_removed(Engine engine)
    {
        var db = await CreateAsync<PressDb>(engine);
        List<string> seen = [];
        var forAll = db.AddHook(BeforeCreate, context => seen.Add($"all {context.ModelType!.Name}"));
        var forOne = db.Articles.AddHook(BeforeCreate, (article, context) => context.Transaction!.AfterCommit(() => seen.Add($"committed {article.Slug}")));
        db.Articles.AddHook(BeforeCreate, (article, _) => seen.Add($"one {article.Slug}"));

        await db.Articles.CreateAsync(new() { Title = "a b" });
        await db.Entries.CreateAsync(new() { Text = "" });
        forAll.Dispose();
        forOne.Dispose();
        await db.Articles.CreateAsync(new() { Title = "c" });

        Assert.Equal(["one a-b", "all Article", "committed a-b", "all Entry", "one c"], seen);
        Assert.Throws<ArgumentException>(() => db.Articles.AddHook(BeforeBulkDelete, (_, _) => { }));
    }

    [EngineTheory]
    public async Task A_hook_narrows_a_query_without_standing_in_for_its_filter(Engine engine)
    {
        var db = await CreateAsync<PressDb>(engine);
        await db.Entries.BulkCreateAsync([new() { Text = "open" }, new() { Text = "secret" }]);
        var counts = new List<long>();
        var narrowing = db.Entries.AddHook(BeforeFind, context => context.Where<EntryColumns>(e => e.Text != "secret"));
        db.Entries.AddHook(BeforeBulkDelete, context => context.Where<EntryColumns>(e => e.Text != "secret"));
        db.Entries.AddHook(AfterBulkDelete, context => counts.Add(context.Count));
        var unfiltered = db.Entries.WhereIf(counts.Count > 0, e => e.Id == 0);

        Assert.True(await db.Entries.FindAndCountAllAsync() is (1, [{ Text: "open" }]));
        await Assert.ThrowsAsync<InvalidQueryException>(() => unfiltered.DeleteAsync());
        await db.Entries.All().DeleteAsync();
        narrowing.Dispose();

        Assert.Equal([1], counts);
        Assert.Equal(["secret"], await db.Entries.Select(e => e.Text).FindAllAsync());
    }

    [EngineTheory]
    public async Task A_hook_can_replace_the_validation_error(Engine engine)
    {
        var db = await CreateAsync<PressDb>(engine);
        db.Entries.AddHook(ValidationFailed, (Action<HookContext>)(context => throw new InvalidDataException(context.Failures[0].Property)));

        Assert.Equal("Text", (await Assert.ThrowsAsync<InvalidDataException>(() => db.Entries.CreateAsync(new() { Text = null! }))).Message);
    }

    [EngineTheory]
    public async Task A_hook_can_replace_the_error_about_what_another_hook_made(Engine engine)
    {
        var db = await CreateAsync<PressDb>(engine);
        var stored = await db.Articles.CreateAsync(new() { Title = "short" });
        db.Articles.AddHook(ValidationFailed, (Action<HookContext>)(context => throw new InvalidDataException(Assert.Single(context.Failures).Property)));
        stored.Title = "too long for a slug";
        Func<Task>[] writes = [() => db.Articles.CreateAsync(new() { Title = stored.Title }), () => db.Articles.UpdateAsync(stored), () => db.Articles.UpsertAsync(stored)];

        foreach (var write in writes)
        {
            Assert.Equal("Slug", (await Assert.ThrowsAsync<InvalidDataException>(write)).Message);
        }

        Assert.Equal(["short"], await db.Articles.Select(a => a.Title).FindAllAsync());
    }

    [EngineTheory]
    public async Task A_cascade_runs_the_childrens_hooks_but_not_for_a_soft_delete_that_they_could_not_follow_back(Engine engine)
    {
        var db = await CreateAsync<PressDb>(engine);
        var article = await db.Articles.CreateAsync(new() { Title = "a", Replies = [new(), new()] });

        await db.Articles.DeleteAsync(article);
        Assert.Equal(2, await db.Replies.CountAsync());
        await db.Articles.ForceDeleteAsync(article);

        Assert.Equal(["deleted Article 1", "deleted Reply 1", "deleted Reply 2", "deleted Article 1"], await db.Entries.OrderBy(e => e.Id).Select(e => e.Text).FindAllAsync());
    }

    [EngineTheory]
    public async Task A_connection_hook_prepares_the_connection_that_the_call_then_uses(Engine engine)
    {
        var db = await CreateAsync<PressDb>(engine);
        var opened = 0;
        db.AddHook(BeforeConnect, _ => { opened++; });
        db.AddHook(AfterConnect, context => context.Database.ExecuteAsync($"create temporary table if not exists mark as select 7 as n"));

        Assert.Equal([7], await db.QueryAsync<int>($"select n from mark"));
        Assert.Equal([7], await db.TransactionAsync(_ => db.QueryAsync<int>($"select n from mark")));
        Assert.Equal(2, opened);
    }
}
