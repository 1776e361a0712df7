using System.ComponentModel.DataAnnotations;
using System.ComponentModel.DataAnnotations.Schema;

namespace OrmGen.Tests.Crossings.HookEdits;

/// <summary>What a hook assigns is stored by every kind of write, and taken back when the write fails.</summary>
public class HookEditTests : DatabaseTest
{
    [EngineTheory]
    public async Task A_soft_delete_and_a_restore_store_and_validate_what_their_hooks_assign(Engine engine)
    {
        var db = await CreateAsync<ArchiveDb>(engine);
        var (memo, clerk) = (await db.Memos.CreateAsync(new() { Code = "a" }), await db.Clerks.CreateAsync(new()));
        var note = "binned";
        db.Memos.AddHook(On.BeforeDelete, (deleted, _) => (deleted.Note, deleted.Clerk) = (note, clerk));
        db.Memos.AddHook(On.BeforeRestore, (restored, _) => restored.Note = "found");
        Task<List<(string, int?, bool)>> StoredAsync() => db.Memos.WithDeleted().Select(m => (m.Note, m.ClerkId, m.DeletedAt != null)).FindAllAsync();

        await db.Memos.DeleteAsync(memo);
        Assert.Equal([("binned", clerk.Id, true)], await StoredAsync());
        await db.Memos.All().WithRowHooks().RestoreAsync();
        Assert.Equal([("found", clerk.Id, false)], await StoredAsync());

        await db.Memos.ReloadAsync(memo);
        note = "much too long a note";
        await Assert.ThrowsAsync<ModelValidationException>(() => db.Memos.DeleteAsync(memo));
        Assert.Equal([("found", clerk.Id, false)], await StoredAsync());
        Assert.Equal("found", memo.Note);
    }

    [EngineTheory]
    [InlineData(On.BeforeValidate)]
    [InlineData(On.BeforeUpsert)]
    [InlineData(On.BeforeBulkUpsert)]
    public async Task An_upsert_of_chosen_columns_stores_what_hooks_assign_to_each_object(Engine engine, On on)
    {
        var db = await CreateAsync<ArchiveDb>(engine);
        await db.Memos.BulkCreateAsync([new() { Code = "a", Note = "old" }, new() { Code = "b", Note = "old" }, new() { Code = "c", Note = "old" }]);
        db.Memos.AddHook(on, context =>
        {
            foreach (var memo in context.Models.Append(context.Model).OfType<Memo>().Where(memo => memo.Pages > 1))
            {
                memo.Note = "long";
            }
        });

        Memo[] memos = [new() { Code = "a", Pages = 2 }, new() { Code = "b", Pages = 1 }, new() { Code = "c", Pages = 3 }];
        await db.Memos.BulkUpsertAsync(memos, on: m => [m.Code], update: m => [m.Pages], rowHooks: true);

        Assert.Equal([(2, "long"), (1, "old"), (3, "long")], await db.Memos.OrderBy(m => m.Code).Select(m => (m.Pages, m.Note)).FindAllAsync());
    }

    [EngineTheory]
    public async Task A_parent_that_a_hook_assigns_is_stored_by_upserts_and_bulk_creates(Engine engine)
    {
        var db = await CreateAsync<ArchiveDb>(engine);
        var clerk = await db.Clerks.CreateAsync(new());
        db.Memos.AddHook(On.BeforeValidate, (memo, _) => memo.Clerk = clerk);

        await db.Memos.UpsertAsync(new() { Code = "a" }, on: m => [m.Code]);
        await db.Memos.BulkCreateAsync([new() { Code = "b" }], rowHooks: true);

        Assert.Equal([clerk.Id, clerk.Id], await db.Memos.Select(m => m.ClerkId).FindAllAsync());
    }

    [EngineTheory]
    public async Task An_update_stores_a_delete_that_its_hook_makes(Engine engine)
    {
        var db = await CreateAsync<ArchiveDb>(engine);
        var memo = await db.Memos.CreateAsync(new() { Code = "a" });
        db.Memos.AddHook(On.BeforeUpdate, (changed, _) => changed.DeletedAt = DateTime.UnixEpoch);

        await db.Memos.UpdateAsync(memo);

        Assert.Equal(DateTime.UnixEpoch, await db.Memos.WithDeleted().MaxAsync(m => m.DeletedAt));
    }

    [EngineTheory]
    public async Task Row_hooks_decode_a_computed_value_before_they_encode_it(Engine engine)
    {
        var db = await CreateAsync<ArchiveDb>(engine);
        await db.Letters.CreateAsync(new() { Body = "one" });

        await db.Letters.All().WithRowHooks().Set(l => l.Body, l => l.Body.ToUpper()).UpdateAsync();

        Assert.Equal("<ONE>", await db.Letters.MaxAsync(l => l.Body));
    }

    [EngineTheory]
    public async Task An_update_stores_a_key_that_its_hook_changes(Engine engine)
    {
        var db = await CreateAsync<ArchiveDb>(engine);
        var drawer = await db.Drawers.CreateAsync(new() { Letter = "k" });
        db.Drawers.AddHook(On.BeforeUpdate, (changed, _) => changed.Letter = "K");

        await db.Drawers.UpdateAsync(drawer);

        Assert.Equal(["K"], await db.Drawers.Select(d => d.Letter).FindAllAsync());
    }

    [EngineTheory]
    public async Task A_failed_write_takes_back_the_edits_of_every_hook_also_inside_lists(Engine engine)
    {
        var db = await CreateAsync<ArchiveDb>(engine);
        db.Memos.AddHook(On.BeforeBulkCreate, context => ((Memo)context.Models[0]).Note = "bulk");
        db.Memos.AddHook(On.BeforeCreate, (memo, _) => memo.Tags.Add("seen"));
        db.Memos.AddHook(On.AfterCreate, (memo, _) => memo.Pages = 9);
        db.Memos.AddHook(On.AfterBulkCreate, _ => Task.FromException(new TimeoutException()));
        var memo = new Memo { Code = "a", Tags = ["mine"] };

        await Assert.ThrowsAsync<TimeoutException>(() => db.Memos.BulkCreateAsync([memo], rowHooks: true));

        Assert.Equal((0, "", 0, "mine"), (memo.Id, memo.Note, memo.Pages, Assert.Single(memo.Tags)));
    }

    [EngineTheory]
    public async Task A_rollback_restores_every_object_of_a_long_sequence_that_is_still_held(Engine engine)
    {
        var db = await CreateAsync<ArchiveDb>(engine);
        List<Clerk> held = [];
        db.Clerks.AddHook(On.BeforeBulkCreate, context => ((Clerk)context.Models[0]).Name = "first");
        IEnumerable<Clerk> Sequence()
        {
            for (var i = 0; i < 10_001; i++)
            {
                held.Add(new());
                yield return held[^1];
            }

            throw new IOException();
        }

        await Assert.ThrowsAsync<IOException>(() => db.Clerks.BulkCreateAsync(Sequence()));

        Assert.Equal([(0, "")], held.Select(clerk => (clerk.Id, clerk.Name)).Distinct());
        Assert.False(await db.Clerks.ExistsAsync());
    }

    [EngineTheory]
    public async Task A_cancelled_sequence_is_read_no_further(Engine engine)
    {
        var db = await CreateAsync<ArchiveDb>(engine);
        using var stop = new CancellationTokenSource();
        var made = 0;
        Clerk Make(int number)
        {
            if (++made == 3)
            {
                stop.Cancel();
            }

            return new();
        }

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => db.Clerks.BulkCreateAsync(Enumerable.Range(0, 50).Select(Make), cancellationToken: stop.Token));

        Assert.Equal((3, 0), (made, await db.Clerks.CountAsync()));
    }

    [EngineTheory]
    public async Task A_long_sequence_can_take_a_later_stream_from_outside_the_transaction(Engine engine)
    {
        var db = await CreateAsync<ArchiveDb>(engine);
        await db.Drawers.BulkCreateAsync([new() { Letter = "a" }, new() { Letter = "b" }]);
        var early = Enumerable.Range(0, 10_001).Select(_ => new Clerk()).ToAsyncEnumerable();
        var late = db.WithoutTransaction().Drawers.StreamAsync().Select(drawer => new Clerk { Name = drawer.Letter });

        Assert.Equal(10_003, await db.Clerks.BulkCreateAsync(early.Concat(late), returnKeys: false));
        Assert.Equal(2, await db.Clerks.Where(c => c.Name != "").CountAsync());
    }

    [EngineTheory]
    public async Task Row_hooks_store_what_the_plain_write_does(Engine engine)
    {
        var db = await CreateAsync<ArchiveDb>(engine);
        await db.Memos.BulkCreateAsync([new() { Code = "a" }, new() { Code = "b" }, new() { Code = "c" }, new() { Code = "d" }]);
        var day = new DateTime(2020, 2, 2, 0, 0, 0, DateTimeKind.Utc);
        Task<long> SetAsync(Query<Memo, MemoColumns> rows) =>
            rows.Set(m => m.Version, 40).Set(m => m.UpdatedAt, day).Set(m => m.Pages, m => m.Version + 7).Set(m => m.Tags, new List<string> { "t" }).UpdateAsync();

        // The first row's hook raises the second's version before its turn.
        db.Memos.AddHook(On.AfterUpdate, (memo, _) => db.Memos.Where(m => m.Code == (memo.Code == "c" ? "d" : "")).Set(m => m.Note, "").UpdateAsync());
        await SetAsync(db.Memos.Where(m => m.Code < "c"));
        await SetAsync(db.Memos.Where(m => m.Code >= "c").WithRowHooks());

        Assert.All(await db.Memos.FindAllAsync(), memo => Assert.Equal((40, day, 7, "t"), (memo.Version, memo.UpdatedAt, memo.Pages, memo.Tags[0])));
    }

    [EngineTheory]
    public async Task Every_object_that_a_hook_or_the_caller_gets_has_been_through_AfterFind(Engine engine)
    {
        var db = await CreateAsync<ArchiveDb>(engine);
        var safe = await db.Safes.CreateAsync(new() { Letters = [new() { Body = "one" }, new() { Body = "two" }, new() { Body = "three" }] });
        var first = safe.Letters![0];

        await db.Safes.ReloadAsync(safe);
        await db.Letters.UpdateAsync(safe.Letters[1]);
        await db.Letters.ReloadAsync(first);
        await db.Letters.UpdateAsync(first);
        await db.Letters.All().WithRowHooks().Set(l => l.Reads, 1).UpdateAsync();
        foreach (var returned in await db.Letters.All().Set(l => l.Reads, 2).UpdateReturningAsync())
        {
            await db.Letters.UpdateAsync(returned);
        }

        await db.Safes.Related(safe, s => s.Letters).SetAsync([first]);
        List<string> deleted = [];
        db.Letters.AddHook(On.BeforeDelete, (letter, _) => deleted.Add(letter.Body));

        Assert.Equal(["<one>", "<two>", "<three>"], await db.Letters.OrderBy(l => l.Id).Select(l => l.Body).FindAllAsync());
        Assert.Equal(["one!"], await db.Letters.Where(l => l.Id == first.Id).Select(l => l, letter => letter.Body + "!").FindAllAsync());
        await db.Safes.DeleteAsync(safe);
        Assert.Equal(["one"], deleted);
    }

    [EngineTheory]
    public async Task An_AfterFind_that_throws_undoes_the_write_that_returned_the_object(Engine engine)
    {
        var db = await CreateAsync<ArchiveDb>(engine);
        await db.Letters.CreateAsync(new() { Body = "one" });
        db.Letters.AddHook(On.AfterFind, _ => Task.FromException(new TimeoutException()));

        await Assert.ThrowsAsync<TimeoutException>(() => db.Letters.All().DeleteReturningAsync());

        Assert.Equal(1, await db.Letters.CountAsync());
    }

    [EngineTheory]
    public async Task A_changed_input_is_validated_and_shown_to_hooks(Engine engine)
    {
        var db = await CreateAsync<ArchiveDb>(engine);
        await db.Clerks.CreateAsync(new());
        var clerk = (await db.Clerks.FindOneAsync())!;
        var edit = db.Clerks.Track(clerk);

        (clerk.Pin, clerk.PinAgain) = ("12", "12");
        await Assert.ThrowsAsync<ModelValidationException>(() => edit.SaveAsync());
        await Assert.ThrowsAsync<ModelValidationException>(() => db.Clerks.UpdateAsync(clerk, c => [c.Name]));
        (clerk.Pin, clerk.PinAgain) = ("1234", null);
        Assert.Equal(["PinAgain"], (await Assert.ThrowsAsync<ModelValidationException>(() => edit.SaveAsync())).Errors.Keys);

        clerk.PinAgain = "1234";
        Assert.True(edit.HasChanges);
        Assert.True(await edit.SaveAsync());
        Assert.False(edit.HasChanges);
        Assert.Equal("4321", await db.Clerks.MaxAsync(c => c.Scrambled));

        clerk.Nickname = "Jo";
        Assert.True(await edit.SaveAsync());
        Assert.Equal("jo", await db.Clerks.MaxAsync(c => c.Name));

        clerk.Grades.Add(7);
        Assert.True(await edit.SaveAsync());
        Assert.Equal("jo7", await db.Clerks.MaxAsync(c => c.Name));
    }

    [EngineTheory]
    public async Task An_input_that_no_hook_uses_writes_nothing(Engine engine)
    {
        var db = await CreateAsync<ArchiveDb>(engine);
        var memo = await db.Memos.CreateAsync(new() { Code = "a" });
        var edit = db.Memos.Track(memo);
        memo.IsSelected = true;
        Assert.False(edit.HasChanges);

        var runs = 0;
        db.Memos.AddHook(On.AfterUpdate, _ => runs++);
        Assert.Equal((false, false, 1), (await edit.SaveAsync(), await edit.SaveAsync(), runs));
        Assert.Equal(0, await db.Memos.MaxAsync(m => m.Version));
    }
}

[Database(typeof(Memo), typeof(Clerk), typeof(Drawer), typeof(Safe), typeof(Letter))]
public sealed partial class ArchiveDb;

[Model]
public partial class Memo
{
    public int Id { get; set; }
    [Unique] public required string Code { get; set; }
    [MaxLength(10)] public string Note { get; set; } = "";
    public int Pages { get; set; }
    public List<string> Tags { get; set; } = [];
    public int? ClerkId { get; set; }
    [BelongsTo] public Clerk? Clerk { get; set; }
    [Version] public int Version { get; set; }
    [UpdatedAt] public DateTime UpdatedAt { get; set; }
    [DeletedAt] public DateTime? DeletedAt { get; set; }
    [NotMapped] public bool IsSelected { get; set; }
}

[Model]
public partial class Clerk
{
    private string? _nickname;

    public int Id { get; set; }
    public string Name { get; set; } = "";
    public string Scrambled { get; set; } = "";
    [NotMapped, MinLength(4)] public string? Pin { get; set; }
    [NotMapped, Compare(nameof(Pin))] public string? PinAgain { get; set; }
    [NotMapped] public HashSet<int> Grades { get; set; } = [];
    [NotMapped] public string? Nickname { get => _nickname; set => _nickname = value?.Trim(); }

    [Hook(On.BeforeSave)]
    private void UseInputs()
    {
        Scrambled = Pin is null ? Scrambled : string.Concat(Pin.Reverse());
        Name = Nickname is null ? Name : Nickname.ToLowerInvariant() + string.Concat(Grades);
        (Pin, PinAgain) = (null, null);
    }
}

[Model]
public partial class Drawer
{
    [Key] public required string Letter { get; set; }
}

[Model]
public partial class Safe
{
    public int Id { get; set; }
    [HasMany(CascadeHooks = true)] public List<Letter>? Letters { get; set; }
}

[Model]
public partial class Letter
{
    public int Id { get; set; }
    public int? SafeId { get; set; }
    public int Reads { get; set; }
    public required string Body { get; set; }

    [Hook(On.BeforeSave)] private void Seal() => Body = $"<{Body}>";
    [Hook(On.AfterFind)] private void Open() => Body = Body[1..^1];
}
