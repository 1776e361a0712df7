using System.Globalization;

namespace OrmGen.Generator.Tests;

/// <summary>Models that can be generated, but would lose or mistake data. What is not marked in a source must stay unflagged.</summary>
public class ModelDoubtTests
{
    private const string Parts = """
        [Model] public partial record Part(int Id, int KitId);
        [Model] public partial record Maker(int Id);
        """;

    [Fact]
    public void A_key_taken_from_a_BelongsTo_is_a_guess_beside_a_conventional_column() => AssertReports("OG0038", """
        [Model] public partial record Pilot(int Id)
        {
            [[|HasMany|]] public List<Flight>? Flights { get; set; }
            [[|HasOne|]] public Flight? First { get; set; }
            [[|BelongsToMany(typeof(Flight))|]] public List<Plane>? Planes { get; set; }
            [[|BelongsToMany(typeof(Pairing))|]] public List<Pilot>? Partners { get; set; }
            [BelongsToMany(typeof(Pairing), OtherKey = [nameof(Pairing.PilotId)])] public List<Pilot>? ChosenBy { get; set; }
        }
        [Model] public partial record Plane(int Id) { [[|BelongsToMany(typeof(Flight))|]] public List<Pilot>? Pilots { get; set; } }
        [Model] public partial record Flight(int Id, int PlaneId, int PilotId, int? CheckerId) { [BelongsTo] public Pilot? Checker { get; set; } }
        [Model] public partial record Pairing(int PilotId, int PartnerId) { [BelongsTo] public Pilot? Partner { get; set; } }
        """, "uses 'Flight.CheckerId'", "'Flight.PilotId' has the conventional name");

    [Fact]
    public void Two_lists_with_one_implied_key_are_a_guess() => AssertReports("OG0038", """
        [Model] public partial record Port(int Id)
        {
            [HasMany] public List<Trip>? Departures { get; set; }
            [[|HasMany|]] public List<Trip>? Arrivals { get; set; }
            [HasOne] public Trip? First { get; set; }
            [HasMany, AssociationScope(nameof(Trip.IsLate), true)] public List<Trip>? Late { get; set; }
        }
        [Model] public partial record Trip(int Id, int FromId, int ToId, bool IsLate) { [BelongsTo] public Port? From { get; set; } }
        """, "same rows as 'Port.Departures'");

    [Fact]
    public void A_key_that_is_named_or_the_only_one_left_is_no_guess() => TestProject.Build("""
        [Model] public partial record Pilot(int PilotId, int? MentorId)
        {
            [BelongsTo] public Pilot? Mentor { get; set; }
            [HasMany] public List<Pilot>? Pupils { get; set; }
            [HasMany(nameof(Flight.PilotId))] public List<Flight>? Flown { get; set; }
            [HasMany] public List<Flight>? Checked { get; set; }
        }
        [Model] public partial record Flight(int Id, int PilotId, int? CheckerId) { [BelongsTo] public Pilot? Checker { get; set; } }
        """).AssertClean();

    [Fact]
    public void Models_that_are_kept_without_an_association_are_flagged() => AssertReports("OG0039", """
        [Model] public partial class Kit
        {
            readonly List<Part> _parts = [];
            readonly HashSet<Part> [|_hidden|] = [];
            readonly Dictionary<int, Part> _byId = [];
            Maker? _maker;
            public Part[] [|Loose|] = [];
            public int Id { get; set; }
            public IReadOnlyList<Part> [|Parts|] => _parts.AsReadOnly();
            public IEnumerable<Part> [|Indexed|] => _byId.Values;
            public Maker? [|Maker|] => _maker;
            public int Count => _hidden.Count;
            internal List<Part> [|Spares|] { get; } = [];
            Maker? [|Seller|] { get; set; }
            public void MadeBy(Maker maker) => _maker = maker;
        }
        """ + Parts, "'Kit.Parts' holds 'Part'", "[BelongsTo] or [HasOne]");

    [Fact]
    public void Views_caches_and_unmapped_members_are_not_associations() => TestProject.Build("""
        [Model] public partial class Kit
        {
            static readonly List<Part> Samples = [];
            List<Part> _parts = [];
            readonly List<Part> _pending = [];
            [NotMapped] readonly List<Part> _removed = [];
            Part? _first;
            Kit? _before;
            public int Id { get; set; }
            [HasMany] public IReadOnlyList<Part> Parts { get => _parts; private set => _parts = [.. value]; }
            public IEnumerable<Part> Even => _parts.Where(part => part.Id % 2 == 0);
            public Part First => _first ??= Parts[0];
            [NotMapped] public IEnumerable<Part> Pending => _pending;
            public bool Remember() => (_before = this) == _before && _removed.Count == Samples.Count;
        }
        """ + Parts).AssertClean();

    [Fact]
    public void A_generated_column_needs_a_default_where_its_table_is_synced() => AssertReports("OG0040", """
        [Model] public partial class Stub
        {
            [DatabaseGenerated(DatabaseGeneratedOption.Identity)] public int Id { get; set; }
            [[|DatabaseGenerated(DatabaseGeneratedOption.Identity)|]] public long Serial { get; set; }
            [[|DatabaseGenerated(DatabaseGeneratedOption.Computed)|]] public int? Total { get; set; }
            [DatabaseGenerated(DatabaseGeneratedOption.Identity), Default(DatabaseDefault.Now)] public DateTime At { get; set; }
        }
        [Model(IsView = true)] public partial class Tally { [DatabaseGenerated(DatabaseGeneratedOption.Computed)] public int Total { get; set; } }
        [Model] public partial class Existing { [DatabaseGenerated(DatabaseGeneratedOption.Computed)] public int Total { get; set; } }
        [Database(typeof(Existing))] public partial class OldDb;
        [Database(typeof(Stub), typeof(Tally))] public partial class Db { public Task Start() => Schema.SyncAsync(); }
        """, "'Stub.Serial' is never written");

    [Fact]
    public void A_foreign_key_must_be_stored_like_its_key() => AssertReports("OG0041", """
        public enum Grade { Low }
        public sealed class Shifted : IValueConverter<int, long> { public long ToStored(int v) => v + 1; public int FromStored(long v) => (int)v - 1; }
        [Model] public partial class Mill
        {
            [StoredAs(StorageFormat.GuidBlob)] public Guid Id { get; set; }
            [Unique, ByName] public Grade Grade { get; set; }
            [Unique, Converter(typeof(Shifted))] public int Number { get; set; }
            [Unique, Column(TypeName = "citext")] public string Name { get; set; } = "";
            [Unique, MaxLength(9)] public string Code { get; set; } = "";
            [[|HasMany(nameof(Sack.MillId))|]] public List<Sack>? Sacks { get; set; }
        }
        [Model] public partial record Sack(int Id, Guid MillId, Grade Grade, int? Number, string Name, string Code)
        {
            [StoredAs(StorageFormat.GuidBlob)] public Guid? BuyerId { get; set; }
            [BelongsTo] public Mill? Buyer { get; set; }
            [[|BelongsTo("Grade", TargetKey = ["Grade"])|]] public Mill? A { get; set; }
            [[|BelongsTo("Number", TargetKey = ["Number"])|]] public Mill? B { get; set; }
            [[|BelongsTo("Name", TargetKey = ["Name"])|]] public Mill? C { get; set; }
            [BelongsTo("Code", TargetKey = ["Code"])] public Mill? D { get; set; }
        }
        """, "'Sack.MillId' is stored plainly and 'Mill.Id' is stored as GuidBlob", "by name", "through Shifted", "as citext");

    [Fact]
    public void A_to_one_association_must_not_start_as_a_new_object() => AssertReports("OG0042", """
        [Model] public partial class Kit
        {
            Maker _kept = [|new(0)|];
            Kit() => Built = [|new Maker(0)|];
            public Kit(int makerId) : this() => Named = new(makerId);
            public int Id { get; set; }
            public int MakerId { get; set; }
            [BelongsTo] public Maker Maker { get; set; } = [|new(0)|];
            [BelongsTo("MakerId")] public Maker Kept { get => _kept; set => _kept = value; }
            [BelongsTo("MakerId")] public Maker Built { get; set; }
            [BelongsTo("MakerId")] public Maker Lazy { get => field ??= [|new(0)|]; set; }
            [BelongsTo("MakerId")] public Maker Named { get; set; } = null!;
            [BelongsTo("MakerId")] public Maker Strict { get => field ?? throw new InvalidOperationException(); set; }
            [HasOne] public Part First { get; set; } = [|new(0, 0)|];
            [HasMany] public List<Part> Parts { get; set; } = new();
        }
        """ + Parts, "'Kit.Maker' starts as a new 'Maker'");

    [Fact]
    public void Accessors_that_do_not_undo_each_other_are_flagged_if_they_cannot_be_bypassed() => AssertReports("OG0043", """
        [Model] public partial class Sign
        {
            readonly Dictionary<string, string> _values = [];
            long _cents;
            string _name = "";
            public string [|Name|] { get => $"Dr {_name}"; set => _name = value; }
            public int [|Next|] { get => field + 1; set; }
            public string [|Code|] { get => _values["code"]; set => _values["code"] = value.Trim(); }
            public string Note { get => _values["note"]; set => _values["note"] = value ?? ""; }
            public decimal Price { get => _cents / 100m; set => _cents = (long)(value * 100); }
            public string Trimmed { get; set => field = value.Trim(); } = "";
        }
        """, "its getter adds", "its setter changes");

    [Fact]
    public void A_flag_that_loading_raises_must_not_make_a_hook_change_the_row() => AssertReports("OG0043", """
        [Model] public partial class Login
        {
            bool _dirty, _renamed, _moved, _cleared;
            string _password = "";
            public string [|Password|] { get => _password; set { _password = value; _dirty = true; } }
            public string Name { get; set { field = value; _renamed = true; } } = "";
            public string Town { get; set { field = value; _moved = true; } } = "";
            public string Pin { get; set { field = value; _cleared = true; } } = "";
            public string Slug { get; set; } = "";

            [Hook(On.AfterFind)] void Loaded() => _cleared = false;
            [Hook(On.BeforeSave)] void Prepare()
            {
                if (_dirty) { _password = "#" + _password; _dirty = false; }
                if (_renamed) Slug = Name.Replace(' ', '-');
                if (_moved) Town = Town.Trim();
                if (_cleared) Pin = "#" + Pin;
            }
        }
        """, "Clear '_dirty'");

    [Fact]
    public void A_setter_that_other_assemblies_cannot_see_is_flagged_in_the_base_class() => AssertReports("OG0044", """
        public abstract class Entity
        {
            public int Id { get; private set; }
            public string [|Name|] { get => field ?? ""; private set; }
            public string Open { get => field ?? ""; protected set; }
        }
        public class Helper { public string Name { get => field ?? ""; private set; } }
        public abstract class Local { public int Id { get => field; private set; } }
        [Model] public partial class Thing : Local;
        """, "'Entity.Name'");

    [Fact]
    public void A_hidden_setter_in_a_full_assembly_is_flagged_on_the_model()
    {
        using var image = new MemoryStream();
        const string Library = "public class Named { public string Name { get => field ?? \"\"; private set; } public int Size => Name.Length; }";
        Assert.True(new TestProject(Library) { Name = "Library" }.CreateCompilation().Emit(image).Success);
        var reference = MetadataReference.CreateFromImage(image.ToArray());

        var found = Markup.AssertSpans(
            "OG0044", "[Model] public partial class [|Thing|] : Named { public int Id { get; set; } }", source => new(source) { References = [reference] });

        Assert.Contains("'Named.Name'", Assert.Single(found).GetMessage(CultureInfo.InvariantCulture));
    }

    [Fact]
    public void A_setting_that_is_overruled_is_flagged() => AssertReports("OG0045", """
        [Table("boxes")] public abstract class Box { public int Id { get; set; } }
        [Model, Table("crates")] public partial class Crate : Box;
        [Model] public partial class [|Kit|] : Box
        {
            [[|HasMany(Constraint = false, OnDelete = ReferentialAction.Cascade)|]] public List<Part>? Parts { get; set; }
            [HasOne(Constraint = false, OnDelete = ReferentialAction.Cascade, CascadeHooks = true)] public Part? First { get; set; }
        }
        """ + Parts, "[Table] of 'Box'", "OnDelete has no effect on 'Kit.Parts'");

    [Theory]
    [InlineData("OG0038", "[HasMany] public List<Trip>? X { get; set; }", "[HasMany(nameof(Trip.PortId))] public List<Trip>? X { get; set; }")]
    [InlineData(
        "OG0038",
        "[BelongsToMany(typeof(Trip))] public List<Maker>? X { get; set; }",
        "[BelongsToMany(typeof(Trip), ForeignKey = [nameof(Trip.PortId)])] public List<Maker>? X { get; set; }")]
    [InlineData(
        "OG0041",
        "public Guid TagId { get; set; } [BelongsTo] public Tag? Tag { get; set; }",
        "[StoredAs(StorageFormat.GuidBlob)] public Guid TagId { get; set; } [BelongsTo] public Tag? Tag { get; set; }")]
    [InlineData("OG0042", "[BelongsTo] public Maker Maker { get; set; } = new(0);", "[BelongsTo] public Maker Maker { get; set; } = null!;")]
    public Task A_doubt_with_a_plain_way_out_has_a_fix(string id, string before, string after)
    {
        const string Others = """
            [Model] public partial record Trip(int Id, int PortId, int ViaId, int MakerId) { [BelongsTo] public Port? Via { get; set; } }
            [Model] public partial record Tag([property: StoredAs(StorageFormat.GuidBlob)] Guid Id);
            """;
        static string Port(string members) => $"[Model] public partial record Port(int Id, int MakerId) {{ {members} }}";
        return Editor.AssertFixesAsync(id, new(Port(before), Others, Parts), Port(after));
    }

    private static void AssertReports(string id, string marked, params string[] messageParts)
    {
        var messages = string.Join("\n", Markup.AssertSpans(id, marked, source => new(source)).Select(found => found.GetMessage(CultureInfo.InvariantCulture)));
        Assert.All(messageParts, part => Assert.Contains(part, messages));
    }
}
