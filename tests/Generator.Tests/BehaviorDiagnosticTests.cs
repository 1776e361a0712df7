namespace OrmGen.Generator.Tests;

/// <summary>Mistakes in roles, validators, scopes, hooks and serializer contexts.</summary>
public class BehaviorDiagnosticTests
{
    /// <summary>Abstract, because the serializer's own generator does not run here.</summary>
    private const string Context = "abstract class Context() : JsonSerializerContext(null);";

    private const string Projections = """
        [Model] public partial record User(int Id, string Name, string Hash);
        [Projection(typeof(User), Exclude = ["Hash"])] public partial class PublicUser;
        """;

    [Theory]
    [InlineData("OG0010", "[[|CreatedAt|]] public int A { get; set; } [[|UpdatedAt|]] public DateOnly B { get; set; }", "a DateTime or a DateTimeOffset")]
    [InlineData("OG0010", "[[|DeletedAt|]] public DateTime A { get; set; }", "a nullable DateTime")]
    [InlineData("OG0010", "[[|Version|]] public short A { get; set; } [[|Version|]] public Guid B { get; set; }", "an int or a long")]
    [InlineData("OG0010", "[Version] public int A { get; set; } [[|Version|]] public int B { get; set; }", "another property")]
    [InlineData("OG0010", "[CreatedAt, [|UpdatedAt|]] public DateTime A { get; set; } [Key, [|Version|]] public int B { get; set; }", "already decides")]
    [InlineData("OG0010", "[[|CreatedAt|]] public DateTime A => default;", "computed")]
    [InlineData("OG0010", "[[|AssociationScope(\"Kind\", \"a\")|]] public int A { get; set; }", "for an association")]
    [InlineData("OG0011", "[[|Compare(\"Missing\")|]] public int A { get; set; }", "public property")]
    [InlineData("OG0011", "[HasMany, [|AssociationScope(\"Missing\", 1)|], [|AssociationScope(\"Kind\", 1)|]] public List<Note>? A { get; set; }", "a column of 'Note'")]
    [InlineData("OG0011", "[HasMany, [|AssociationScope(\"Kind\", \"a\", Through = true)|]] public List<Note>? A { get; set; }", "remove Through")]
    [InlineData("OG0011", "[[|HasMany(CascadeHooks = true, OnDelete = ReferentialAction.SetNull)|]] public List<Note>? A { get; set; }", "would keep")]
    [InlineData("OG0030", "[[|Scope|]] Condition A(PostColumns p) => p.Id > 0;", "static")]
    [InlineData("OG0030", "[[|Scope|]] static bool A(PostColumns p) => true;", "Return a Condition")]
    [InlineData("OG0030", "[[|Scope|]] static Condition A(Expr<long> id) => id > 0;", "Take PostColumns")]
    [InlineData("OG0030", "[[|Scope(Default = true)|]] static Query<Post, PostColumns> A(Query<Post, PostColumns> q) => q;", "A default scope is a condition")]
    [InlineData("OG0030", "[[|Scope|]] static Condition Limit(PostColumns p) => p.Id > 0; [[|Scope(Name = \"a b\")|]] static Condition B(PostColumns p) => p.Id > 0;", "would hide it")]
    [InlineData("OG0030", "[Scope] static Condition A(PostColumns p) => p.Id > 0; [[|Scope(Name = \"A\")|]] static Condition B(PostColumns p) => p.Id > 0;", "Another scope")]
    [InlineData("OG0030", "static Condition A { [[|Scope|]] get => Condition.True; }", "ordinary method")]
    [InlineData("OG0031", "[[|Hook(On.BeforeFind)|]] void A() { }", "Make it static")]
    [InlineData("OG0031", "[[|Hook(On.AfterConnect)|]] static void A() { }", "AddHook")]
    [InlineData("OG0031", "[[|Hook(On.AfterCreate)|]] void A(int n) { } [[|Hook(On.AfterCreate)|]] int B() => 1; [[|Hook(On.AfterCreate)|]] void C<T>() { }", "Take only")]
    [InlineData("OG0031", "int A { [[|Hook(On.AfterCreate)|]] get => 1; }", "ordinary method")]
    [InlineData("OG0034", "[[|HasMany(CascadeHooks = true)|]] public List<Log>? A { get; set; }", "a key on 'Log'")]
    public void A_bad_member_is_reported_at_its_attribute(string id, string member, string message) => Markup.AssertReports(
        id, $"[Model] partial record Post(int Id) {{ {member} }} [Model] partial record Note(int Id, int? PostId, string Kind); [Model] partial record Log(int PostId);", message);

    [Theory]
    [InlineData("OG0032", "class Entity { [Hook(On.AfterCreate)] void [|A|]() { } [Scope] internal static Condition [|B|](Expr<int> id) => id > 0; }", "protected or public")]
    [InlineData("OG0034", "[Model] partial record Log([property: [|Version|]] int A, [property: [|ConcurrencyCheck|]] int B);", "[Version] on 'Log.A'")]
    [InlineData("OG0017", "interface IMine { [Scope(Default = true)] static Condition A(Expr<int> id) => id > 0; } [Model] partial record [|Post|](int Id) : IMine;", "[Scope] on 'IMine.A'")]
    [InlineData("OG0017", "interface IAudit { [Hook(On.AfterCreate), Hook(On.AfterUpdate)] void A(); } [Model] partial record [|Post|](int Id) : IAudit { [Hook(On.AfterCreate)] public void A() { } }", "repeat it in 'Post'")]
    [InlineData("OG0017", "interface ISoft { [DeletedAt] DateTime? At { get; } } [Model] partial record [|Post|](int Id, DateTime? At) : ISoft;", "[DeletedAt] on 'ISoft.At'")]
    [InlineData("OG0017", "[Model] public partial record Post(int Id) { [[|Column(\"x\")|]] public int X; }", "make it a property")]
    public void A_bad_type_is_reported(string id, string source, string message) => Markup.AssertReports(id, source, message);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_model_cannot_lose_the_private_scopes_and_hooks_of_a_base_model_in_another_assembly(bool asMetadata)
    {
        var library = new TestProject("""
            [Model] public partial class Doc
            {
                public int Id { get; set; }
                [Scope(Default = true)] static Condition Mine(DocColumns d, int owner) => d.Id == owner;
                [Scope] protected static Condition First(DocColumns d) => d.Id == 1;
                [Hook(On.BeforeSave), Hook(On.BeforeUpsert)] internal void Stamp() { }
            }
            """)
        { Name = "Library" }.Build();
        var app = new TestProject("[Model] public partial class Contract : Doc;") { References = [asMetadata ? library.ToReference() : library.Compilation.ToMetadataReference()] };

        var found = app.Build().Diagnostics.Select(error => (error.Id, error.GetMessage(System.Globalization.CultureInfo.InvariantCulture).Split('\'')[1]));

        Assert.Equal([("OG0030", "Doc.Mine"), ("OG0031", "Doc.Stamp")], found.Distinct());
    }

    [Fact]
    public void A_private_hook_in_another_assembly_may_fill_an_association()
    {
        var library = new TestProject("""
            [Model] public partial record User(int Id);
            [Model] public partial record Post(int Id, int UserId)
            {
                [BelongsTo] public User? User { get; set; }
                [Hook(On.AfterFind)] void Fill() => User ??= new(UserId);
            }
            [Database] public partial class Db;
            """)
        { Name = "Library" }.Build();

        new TestProject("class C { async Task<User?> M(Db db) => (await db.Posts.FindByIdAsync(1))!.User; }") { References = [library.ToReference()] }.Build().AssertClean();
    }

    [Fact]
    public void Near_misses_are_fine() => TestProject.Build("""
        public class Entity { [Hook(On.AfterCreate)] protected void A() { } }
        interface IKeyed { [Key] int Id { get; } }
        [Model] partial record Note(int Id, int? PostId, string Kind) : IKeyed;
        [Model] partial record Log(int PostId, [property: CreatedAt] DateTime? At);

        interface INumbered { [Key] int Number { get; } [Hook(On.AfterUpdate)] void C(); [Scope(Default = true)] static Condition Limit(Expr<int> number) => number > 0; }

        [Model]
        partial class Post : Entity, INumbered
        {
            [Hook(On.AfterUpdate)] public void C() { }
            [Key] public int Number { get; set; }
            [Version] public long Version { get; set; }
            [ConcurrencyCheck, Compare(nameof(Number))] public int Again { get; set; }
            [DeletedAt] public DateTimeOffset? Deleted { get; set; }
            [HasMany("PostId", CascadeHooks = true, OnDelete = ReferentialAction.Restrict), AssociationScope("Kind", "a")] public List<Note>? Notes { get; set; }
            [HasMany("PostId")] public List<Log>? Logs { get; set; }
            [Scope] static Condition Over(PostColumns p) => p.Number > 0;
            [Scope] static Condition Over(PostColumns p, int n) => p.Number > n;
            [Scope(Default = true)] static Condition Limit(PostColumns p) => p.Number > 0;
            [Hook(On.BeforeFind)] static ValueTask B(System.Threading.CancellationToken ct, HookContext context) => default;
        }
        """).AssertClean();

    [Theory]
    [InlineData("PublicUser", "")]
    [InlineData("Dictionary<string, PublicUser[]>", "")]
    [InlineData("Page", "record Page(Page? Next, Item<PublicUser> Item); record Item<T>(T Value);")]
    [InlineData("Reply", "[JsonDerivedType(typeof(Found))] record Reply; record Found(PublicUser User) : Reply;")]
    public void A_serializer_context_that_reaches_generated_members_is_an_error(string root, string types) =>
        Markup.AssertReports("OG0033", $"[[|JsonSerializable(typeof({root}))|]] {Context} {types} {Projections}", "'PublicUser' without Id, Name");

    [Fact]
    public void A_serializer_context_that_sees_every_member_is_fine()
    {
        var library = new TestProject(Projections) { Name = "Library" }.Build().ToReference();
        var source = $$"""
            [JsonSerializable(typeof(PublicUser)), JsonSerializable(typeof(Written)), JsonSerializable(typeof(Page<int>))] {{Context}}
            [Projection(typeof(User), Exclude = ["Hash"])] partial record Written(int Id, string Name);
            [Projection(typeof(User), Exclude = ["Hash"])] partial class Ignored;
            record Page<T>([property: JsonIgnore] Ignored User, Page<List<T>> Deeper);
            """;

        new TestProject(source) { References = [library] }.Build().AssertClean();
    }
}
