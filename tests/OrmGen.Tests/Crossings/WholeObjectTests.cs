namespace OrmGen.Tests.Crossings.WholeObjects;

/// <summary>The application never sees an object whose associations are missing or out of date.</summary>
public class WholeObjectTests : DatabaseTest
{
    [EngineTheory]
    public async Task Shaping_lambdas_and_projections_see_included_lists_through_every_finder(Engine engine)
    {
        var (db, _) = await SeedAsync(engine);
        var albums = db.Albums.Include(a => a.Songs).OrderBy(a => a.Id);
        var counts = albums.Select(a => a, album => album.Songs.Count);

        Assert.Equal([3], await counts.FindAllAsync());
        Assert.Equal(3, await counts.FindOneAsync());
        Assert.Equal([3], (await counts.FindAndCountAllAsync()).Rows);
        Assert.Equal([3], (await counts.PageAsync(5)).Items);
        Assert.Equal([3], await counts.StreamAsync().ToListAsync());
        Assert.Equal(3, (await albums.Select(a => (a.Id, Sleeve.From(a, a.Title))).FindAllAsync())[0].Item2.SongCount);
        Assert.Equal([3], await db.Bands.Join(albums, (b, a) => a.BandId == b.Id).Select((b, a) => (b.Id, a), (_, album) => album.Songs.Count).FindAllAsync());
    }

    [EngineTheory]
    public async Task A_reload_loads_again_what_the_object_holds_at_every_level(Engine engine)
    {
        var (db, id) = await SeedAsync(engine);
        var album = (await db.Albums.Include(a => a.Band.Include(b => b.Albums)).Include(a => a.Songs.OrderByDescending(s => s.Title)).FindByIdAsync(id))!;
        var other = await db.Bands.CreateAsync(new() { Name = "other", Albums = [new() { Title = "earlier" }] });
        await db.Albums.Where(a => a.Id == id).Set(a => a.BandId, other.Id).UpdateAsync();
        await db.Songs.Where(s => s.Title == "b").DeleteAsync();
        await db.Songs.CreateAsync(new() { Title = "d", AlbumId = id });

        await db.Albums.ReloadAsync(album);

        Assert.Equal(("other", 2), (album.Band!.Name, album.Band.Albums!.Count));
        Assert.Equal(["c", "a", "d"], album.Songs.Select(song => song.Title));
    }

    [EngineTheory]
    public async Task A_reload_neither_widens_a_filtered_list_nor_loads_what_was_not_loaded(Engine engine)
    {
        var (db, id) = await SeedAsync(engine);
        var filtered = (await db.Albums.Include(a => a.Songs.Where(s => s.Title != "a")).FindByIdAsync(id))!;
        var bare = (await db.Albums.FindByIdAsync(id))!;
        await db.Songs.Where(s => s.Title == "b").Set(s => s.Title, "B").UpdateAsync();
        await db.Songs.Where(s => s.Title == "c").DeleteAsync();

        await db.Albums.ReloadAsync(filtered);
        await db.Albums.ReloadAsync(filtered);
        await db.Albums.ReloadAsync(bare);

        Assert.Equal(["B"], filtered.Songs.Select(song => song.Title));
        Assert.Equal((null, 0), (bare.Band, bare.Songs.Count));
    }

    [EngineTheory]
    public async Task A_reload_fills_a_list_that_was_loaded_empty_ends_on_cycles_and_is_undone_by_a_rollback(Engine engine)
    {
        var db = await CreateAsync<MusicDb>(engine);
        var band = await db.Bands.CreateAsync(new() { Albums = [] });
        await db.Albums.CreateAsync(new() { BandId = band.Id });
        await db.Bands.ReloadAsync(band);
        var album = Assert.Single(band.Albums!);
        album.Band = band;

        await using (await db.BeginTransactionAsync())
        {
            await db.Albums.CreateAsync(new() { BandId = band.Id });
            await db.Bands.ReloadAsync(band);
            Assert.Equal([band.Id, band.Id], band.Albums!.Select(loaded => loaded.Band!.Id));
        }

        Assert.Same(album, Assert.Single(band.Albums!));
    }

    [EngineTheory]
    public async Task A_reload_fills_an_included_list_that_looks_like_its_initializer(Engine engine)
    {
        var db = await CreateAsync<MusicDb>(engine);
        await db.Albums.CreateAsync(new() { Band = new() });
        var album = (await db.Albums.Include(a => a.Songs).FindOneAsync())!;
        await db.Songs.CreateAsync(new() { Title = "a", AlbumId = album.Id });

        await db.Albums.ReloadAsync(album);

        Assert.Equal("a", Assert.Single(album.Songs).Title);
    }

    [EngineTheory]
    public async Task A_reload_keeps_the_hidden_rows_that_were_asked_for(Engine engine)
    {
        var db = await CreateAsync<MusicDb>(engine);
        var label = await db.Labels.CreateAsync(new() { Deals = [new() { IsSigned = true }, new()] });
        var draft = (await db.Deals.Unscoped().Include(d => d.Label).FindByIdAsync(label.Deals![1].Id))!;
        var clause = await db.Clauses.CreateAsync(new() { Deal = draft });
        label = (await db.Labels.Include(l => l.Deals.Unscoped()).FindOneAsync())!;

        await db.Labels.ReloadAsync(label);
        await db.Clauses.ReloadAsync(clause);
        await db.Labels.DeleteAsync(label);
        var signed = (await db.Deals.Include(d => d.Label.WithDeleted()).FindOneAsync())!;
        await db.Deals.ReloadAsync(signed);

        Assert.Equal((2, draft.Id, label.Id), (label.Deals!.Count, clause.Deal!.Id, signed.Label!.Id));
    }

    [EngineTheory]
    public async Task A_parent_that_a_reload_no_longer_finds_is_no_edit_to_save(Engine engine)
    {
        var db = await CreateAsync<MusicDb>(engine);
        var deal = await db.Deals.CreateAsync(new() { Label = new() });
        var edit = db.Deals.Track(deal);
        await db.Labels.All().DeleteAsync();

        await db.Deals.ReloadAsync(deal);
        deal.IsSigned = true;
        await edit.SaveAsync();

        Assert.Equal((null, 1), (deal.Label, await db.Deals.MaxAsync(d => d.LabelId)));
    }

    [EngineTheory]
    public async Task A_setter_is_given_a_parent_that_has_its_included_list(Engine engine)
    {
        var db = await CreateAsync<MusicDb>(engine);
        await db.Deals.CreateAsync(new() { IsSigned = true, Clauses = [new(), new()] });

        var clauses = await db.Clauses.Include(c => c.Deal.Include(d => d.Clauses)).FindAllAsync();

        Assert.Equal([2, 2], clauses.Select(clause => clause.Siblings));
    }

    private async Task<(MusicDb Db, int AlbumId)> SeedAsync(Engine engine)
    {
        var db = await CreateAsync<MusicDb>(engine);
        var album = await db.Albums.CreateAsync(new() { Band = new(), Songs = [new() { Title = "a" }, new() { Title = "b" }, new() { Title = "c" }] });
        return (db, album.Id);
    }
}

[Database(typeof(Band), typeof(Album), typeof(Song), typeof(Label), typeof(Deal), typeof(Clause))]
public sealed partial class MusicDb;

[Model]
public partial class Band
{
    public int Id { get; set; }
    public string Name { get; set; } = "";
    [HasMany] public List<Album>? Albums { get; set; }
}

[Model]
public partial class Album
{
    public int Id { get; set; }
    public string Title { get; set; } = "";
    public int BandId { get; set; }
    [BelongsTo] public Band? Band { get; set; }
    [HasMany] public List<Song> Songs { get; set; } = [];
}

[Model]
public partial class Song
{
    public int Id { get; set; }
    public int AlbumId { get; set; }
    public required string Title { get; set; }
}

[Model]
public partial class Label
{
    public int Id { get; set; }
    [DeletedAt] public DateTime? DeletedAt { get; set; }
    [HasMany] public List<Deal>? Deals { get; set; }
}

[Model]
public partial class Deal
{
    public int Id { get; set; }
    public bool IsSigned { get; set; }
    public int? LabelId { get; set; }
    [BelongsTo] public Label? Label { get; set; }
    [HasMany] public List<Clause>? Clauses { get; set; }

    [Scope(Default = true)] private static Condition Signed(DealColumns d) => d.IsSigned;
}

[Model]
public partial class Clause
{
    public int Id { get; set; }
    public int DealId { get; set; }
    [BelongsTo] public Deal? Deal { get; set => (field, Siblings) = (value, value?.Clauses?.Count ?? 0); }
    [System.ComponentModel.DataAnnotations.Schema.NotMapped] public int Siblings { get; private set; }
}

[Projection]
public partial record Sleeve(Album Album, string Title)
{
    public int SongCount { get; } = Album.Songs.Count;
}
