namespace OrmGen.Tests.Associations;

public sealed class ForeignKeyTests : DatabaseTest
{
    [EngineTheory]
    public async Task The_default_rules_follow_the_kind_of_association(Engine engine)
    {
        var db = await Tracker.FillAsync(await CreateAsync<TrackerDb>(engine));

        await Assert.ThrowsAsync<ForeignKeyConstraintException>(() => db.Tasks.CreateAsync(new() { Title = "lost", ProjectId = 99 }));
        await db.Users.Where(u => u.Name == "ann").DeleteAsync();
        await db.Projects.Where(p => p.Name == "gamma").Set(p => p.Id, 30).UpdateAsync();

        Assert.Equal([("gamma", null), ("delta", null)], await db.Projects.OrderBy(p => p.OwnerId).Select(p => (p.Name, p.ReviewerId)).FindAllAsync());
        Assert.Equal([(30, null), (30, 2)], await db.Tasks.OrderBy(t => t.Id).Select(t => (t.ProjectId, t.AssigneeId)).FindAllAsync());
        Assert.Equal([(30, 1)], await db.ProjectLabels.Select(l => (l.ProjectId, l.LabelId)).FindAllAsync());
        Assert.Equal([(4, 2)], await db.Follows.Select(f => (f.FollowerId, f.FolloweeId)).FindAllAsync());
        Assert.Equal([null, null, 2], await db.Profiles.OrderBy(p => p.Id).Select(p => p.UserId).FindAllAsync());
    }

    [EngineTheory]
    public async Task Tables_in_a_cycle_get_both_foreign_keys(Engine engine)
    {
        var db = await CreateAsync<RulesDb>(engine);
        await db.Schema.SyncAsync();
        var player = await db.Players.CreateAsync(new() { Name = "ann", Team = new() { Name = "reds" } });

        await Assert.ThrowsAsync<ForeignKeyConstraintException>(() => db.Teams.All().Set(t => t.CaptainId, 99).UpdateAsync());
        await Assert.ThrowsAsync<ForeignKeyConstraintException>(() => db.Teams.DeleteAsync(player.Team!));
        Assert.Equal("ann{reds}", await db.Players.Include(p => p.Team).OutlineAsync());
    }

    [EngineTheory]
    public async Task Declared_rules_apply(Engine engine)
    {
        var db = await CreateAsync<RulesDb>(engine);
        await db.Venues.BulkCreateAsync(Enumerable.Range(0, 5).Select(_ => new Venue()));
        await db.Bookings.BulkCreateAsync([new() { CascadingId = 2 }, new() { CascadingId = 3, RestrictedId = 4, DefaultedId = 5 }]);

        await db.Venues.Where(v => v.Id == 2 || v.Id == 5).DeleteAsync();
        await db.Venues.Where(v => v.Id == 3).Set(v => v.Id, 30).UpdateAsync();
        await Assert.ThrowsAsync<ForeignKeyConstraintException>(() => db.Venues.Where(v => v.Id == 4).DeleteAsync());
        await Assert.ThrowsAsync<ForeignKeyConstraintException>(() => db.Venues.Where(v => v.Id == 4).Set(v => v.Id, 40).UpdateAsync());

        Assert.Equal([(null, 4, 1)], await db.Bookings.Select(b => (b.CascadingId, b.RestrictedId, b.DefaultedId)).FindAllAsync());
    }

    [EngineTheory]
    public async Task A_deferred_key_is_checked_at_the_commit(Engine engine)
    {
        var db = await CreateAsync<RulesDb>(engine);
        Task BookFirstAsync(Booking booking, int venue, bool defer) => db.TransactionAsync(new() { DeferConstraints = defer }, async _ =>
        {
            await db.Bookings.CreateAsync(booking);
            await db.Venues.CreateAsync(new() { Id = venue });
        });

        await BookFirstAsync(new() { DeferredId = 1 }, venue: 1, defer: false);
        await BookFirstAsync(new() { OnRequestId = 2 }, venue: 2, defer: true);
        await Assert.ThrowsAsync<ForeignKeyConstraintException>(() => BookFirstAsync(new() { OnRequestId = 3 }, venue: 3, defer: false));
        await Assert.ThrowsAsync<ForeignKeyConstraintException>(() => BookFirstAsync(new() { DeferredId = 99 }, venue: 4, defer: false));

        Assert.Equal((2, 2), (await db.Bookings.CountAsync(), await db.Venues.CountAsync()));
    }

    [EngineTheory]
    public async Task Without_a_constraint_a_key_may_lead_nowhere(Engine engine)
    {
        var db = await CreateAsync<RulesDb>(engine);
        await db.Venues.CreateAsync(new() { Name = "hall" });
        await db.Bookings.BulkCreateAsync([new() { LooseId = 1 }, new() { LooseId = 99 }]);

        Assert.Equal("{hall} ", await db.Bookings.OrderBy(b => b.Id).Include(b => b.Loose).OutlineAsync());
        Assert.Equal([1, null], await db.Bookings.OrderBy(b => b.Id).Select(b => b.Loose.Id).FindAllAsync());
    }

    [EngineTheory]
    public async Task Rows_with_a_partly_nullable_key_are_not_deleted_with_their_parent(Engine engine)
    {
        var db = await CreateAsync<RulesDb>(engine);
        var seat = await db.Seats.CreateAsync(new() { Hall = 1, Number = 7, Tickets = [new()] });

        await Assert.ThrowsAsync<ForeignKeyConstraintException>(() => db.Seats.DeleteAsync(seat));
        await db.Seats.Related(seat, s => s.Tickets).SetAsync([]);
        await db.Seats.DeleteAsync(seat);

        Assert.Equal([(1, null)], await db.Tickets.Select(t => (t.Hall, t.SeatNumber)).FindAllAsync());
    }

    [EngineTheory]
    public async Task A_link_that_breaks_another_unique_key_is_an_error(Engine engine)
    {
        var db = await CreateAsync<RulesDb>(engine);
        var player = await db.Players.CreateAsync(new() { Name = "ann", Team = new() { Name = "reds" }, Venues = [new()] });
        var other = await db.Venues.CreateAsync(new());

        await Assert.ThrowsAsync<UniqueConstraintException>(() => db.Players.Related(player, p => p.Venues).AddAsync(other));

        Assert.Equal(1, await db.Passes.CountAsync());
    }

    [EngineTheory]
    public async Task Every_foreign_key_leads_exactly_one_index(Engine engine)
    {
        var store = await CreateStoreAsync(engine);
        await store.SyncAsync<TrackerDb>();

        var indexed = await store.ColumnAsync(engine == Engine.Sqlite
            ? "select m.tbl_name || '.' || i.name from sqlite_schema m, pragma_index_info(m.name) i where m.type = 'index' and i.seqno = 0"
            : """
                select c.relname || '.' || a.attname from pg_index i join pg_class c on c.oid = i.indrelid
                join pg_attribute a on a.attrelid = c.oid and a.attnum = i.indkey[0] where c.relnamespace = current_schema()::regnamespace
                """);

        Assert.Equal(
            [
                "Follows.FolloweeId", "Follows.FollowerId", "Profiles.UserId", "ProjectLabels.LabelId", "ProjectLabels.ProjectId", "Projects.OwnerId",
                "Projects.ReviewerId", "Tasks.AssigneeId", "Tasks.ProjectId", "Users.CompanyId", "Users.FriendId",
            ],
            indexed.Cast<string>().Where(name => name.EndsWith("Id", StringComparison.Ordinal) && !name.EndsWith(".Id", StringComparison.Ordinal)).Order(StringComparer.Ordinal));
    }
}
