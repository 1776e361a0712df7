namespace OrmGen.Generator.Tests;

/// <summary>The places and shapes in which C# lets a model, a projection or a database be declared.</summary>
public class DeclarationTests
{
    private const string Library = """
        [assembly: ModelDefaults(Naming = Naming.SnakeCase)]
        namespace Library;

        public abstract class Entity<TId> where TId : struct, IEquatable<TId>
        {
            public TId Id { get; private set; }
            public string Origin { get; } = "";
            public int Computed => 1;
        }

        [Model]
        public partial class Author : Entity<int>
        {
            private Author() { }
            [Unique, Converter(typeof(Hidden))] public Uri HomePage { get; private set; } = null!;

            private sealed class Hidden : IValueConverter<Uri, string> { public string ToStored(Uri v) => ""; public Uri FromStored(string s) => new(s); }
        }

        [Projection] public partial class Tally { private Tally(long count) => Count = count; public long Count { get; } }
        """;

    /// <summary>Writes and reads a column through the delegates in its mapping, which the runtime keeps internal.</summary>
    private const string RoundTrip = """
        public static partial class Program
        {
            static object? RoundTrip(OrmGen.Infrastructure.ColumnMapping column, object model, object value)
            {
                const System.Reflection.BindingFlags Internal = System.Reflection.BindingFlags.Instance | System.Reflection.BindingFlags.NonPublic;
                column.GetType().GetMethod("SetValue", Internal)!.Invoke(column, [model, value]);
                return column.GetType().GetMethod("GetValue", Internal)!.Invoke(column, [model]);
            }
        }
        """;

    [Fact]
    public void Models_of_one_name_in_any_scope_each_get_their_own_code()
    {
        var build = TestProject.Build("""
            namespace Sales { [Model, Table("sales")] public partial record Order(int Id); }
            namespace Archive { [Model(Plural = "OldOrders")] internal partial record Order(long Id); }
            namespace A_B { [Model(Plural = "C1")] partial record C(int Id); }
            namespace A { [Model] partial record B_C(int Id); [Model(Plural = "Others")] partial record B_c(int Id); }
            [Serializable] public partial class Outer : Exception { public partial struct Inner { [Model(Plural = "Nested")] public partial record Order(Guid Id); } }
            [Model(Plural = "Globals")] public partial record Order(string Id);

            [Database] public partial class Db
            {
                public async Task<object?[]> All()
                {
                    Sales.Order? a = await Orders.FindByIdAsync(1);
                    Archive.Order? b = await OldOrders.FindByIdAsync(1L);
                    Outer.Inner.Order? c = await Nested.FindByIdAsync(Guid.Empty);
                    Order? d = await Globals.FindByIdAsync("");
                    return [a, b, c, d];
                }
            }
            """);

        Assert.Equal(8, build.AssertClean().FileNames.Count());
    }

    [Fact]
    public void Keywords_and_the_generator_s_own_names_can_be_properties()
    {
        var generated = TestProject.Build("""
            namespace Shop.@internal;

            [Model, Unique("event", "Query")]
            public partial record @Class(int Id, string @event, int @class, bool required, int Query, int Row, int row_, int Model, int field, int Source, int Instance, int Read)
            {
                [Obsolete] public int Old { get; set; }
                public string? Default { get; }
            }

            [Projection] public partial record Row(string @event, int Read, int Class, int Type0);
            [Projection(typeof(Class), Exclude = [])] public partial struct Everything;
            [Database] public partial class Db
            {
                public object Filter() => Classes.Where(c => c.@event == "x" && c.@class > 1 && c.required).FindByEventAndQueryAsync("x", 1);
            }
            """).AssertClean().Generated;

        Assert.Contains("\"event\", \"event\"", generated);
        Assert.DoesNotContain("\"@", generated);
    }

    [Fact]
    public void Every_kind_of_property_can_be_written_after_construction()
    {
        var build = TestProject.Build(RoundTrip, """
            public class Entity<TId, TName> where TName : class?
            {
                public TId Id { get; init; } = default!;
                public TName Name { get; private set; } = default!;
                public virtual int Virtual { get; set; }
            }

            [Model]
            public partial class Post : Entity<long, string?>
            {
                private Post(int bound, string note = "") => Bound = bound + note.Length;
                public int Bound { get; }
                public required int Required { get; init; }
                public int Doubled { get; private init => field = value * 2; }
                public override int Virtual => base.Virtual + 1;
                [NotMapped] public required Uri? Skipped { get; init; }
            }

            public static partial class Program
            {
                public static object?[] Run()
                {
                    var post = Post.OrmGenMapping.Instance.CreateLink();
                    return
                    [
                        RoundTrip(Post.OrmGenMapping.IdColumn, post, 1L), RoundTrip(Post.OrmGenMapping.NameColumn, post, "a"),
                        RoundTrip(Post.OrmGenMapping.VirtualColumn, post, 2), RoundTrip(Post.OrmGenMapping.BoundColumn, post, 4),
                        RoundTrip(Post.OrmGenMapping.RequiredColumn, post, 5), RoundTrip(Post.OrmGenMapping.DoubledColumn, post, 3),
                    ];
                }
            }
            """);

        Assert.Equal(new object[] { 1L, "a", 3, 4, 5, 3 }, build.Run());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Models_and_base_classes_can_be_in_another_assembly(bool asMetadata)
    {
        const string App = """
            using Library;

            [Model] public partial class Book : Entity<long>
            {
                public int AuthorId { get; set; }
                [BelongsTo] public Author? Author { get; set; }
            }

            [Projection(typeof(Author), Exclude = [nameof(Author.Origin)])] public partial class AuthorRow;

            [Database(typeof(Author), typeof(Book))] public partial class Db
            {
                public Task[] All() => [Books.Where(b => b.Author.Id == 1).FindAllAsync(), Authors.FindByIdAsync(1), QueryAsync<Author>($""), QueryAsync<Tally>($"")];
            }

            public static partial class Program
            {
                public static object?[] Run() =>
                    [RoundTrip(Book.OrmGenMapping.IdColumn, new Book(), 7L), RoundTrip(Book.OrmGenMapping.OriginColumn, new Book(), "x")];
            }
            """;
        var library = new TestProject(Library) { Name = "Library" }.Build();
        var build = new TestProject(App, RoundTrip) { References = [asMetadata ? library.ToReference() : library.Compilation.ToMetadataReference()] }.Build();

        Assert.Equal(new object[] { 7L, "x" }, build.Run(library));
        Assert.Contains("""RegisterRow(["id", "home_page"]""", build.Generated);
        Assert.DoesNotContain("Computed", build.Generated);
    }

    [Fact]
    public void A_base_model_in_another_assembly_writes_the_properties_whose_setters_it_hides()
    {
        var library = new TestProject("""
            public class Entity { public int Id { get => field; internal set; } }
            [Model] public partial class Doc : Entity
            {
                public string Name { get => field ?? ""; private set => field = value.Trim(); }
                public List<int> Marks => field ??= [];
                public int Computed => 1;
            }
            """)
        { Name = "Library" }.Build();
        const string App = """
            [Model] public partial class Contract : Doc;
            public static partial class Program
            {
                public static object?[] Run() =>
                [
                    RoundTrip(Contract.OrmGenMapping.IdColumn, new Contract(), 7), RoundTrip(Contract.OrmGenMapping.NameColumn, new Contract(), " x "),
                    RoundTrip(Contract.OrmGenMapping.MarksColumn, new Contract(), new List<int> { 1 }),
                ];
            }
            """;

        var build = new TestProject(App, RoundTrip) { References = [library.ToReference()] }.Build();

        Assert.Equal(new object[] { 7, " x ", new List<int> { 1 } }, build.Run(library));
        Assert.DoesNotContain("Computed", build.Generated);
    }

    [Fact]
    public void A_property_that_fills_its_own_field_must_say_whether_it_is_a_column() => Markup.AssertReports("OG0036", """
        [Model] public partial class Post
        {
            public int Id { get; set; }
            public string [|Slug|] => field ??= $"post-{Id}";
            public List<int> [|Marks|] { get { return field ??= [1]; } }
            [NotMapped] public Uri Link => field ??= new Uri(Slug);
            public List<string> Tags => field ??= new();
            [Unique] public string Code => field ??= Guid.NewGuid().ToString();
            public string Name => field ?? "";
            static object Columns(PostColumns p) => (p.Tags, p.Code, p.Name);
        }
        """, "[Column] or [NotMapped]");

    [Fact]
    public void An_override_s_attribute_replaces_the_one_that_it_inherits()
    {
        var generated = TestProject.Build("""
            public abstract class Entity
            {
                public int Id { get; set; }
                [MaxLength(51), Index(Name = "first")] public virtual string Name { get; set; } = "";
                [CreatedAt] public abstract DateTime At { get; set; }
            }

            [Model] public partial class Post : Entity
            {
                [MaxLength(201), Index(Name = "second", Where = "true")] public override string Name { get; set; } = "";
                [CreatedAt] public override DateTime At { get; set; }
            }
            """).AssertClean().Generated;

        Assert.DoesNotContain("51", generated.Split('\n', 2)[1]);
        Assert.All(["varchar(201)", "\"first\"", "\"second\""], part => Assert.Contains(part, generated));
    }

    [Theory]
    [InlineData("[Obsolete(\"For the ORM\", true)] private Post() { }", "")]
    [InlineData("[Obsolete(\"Gone\", true)] public int Old { get; set; }", "")]
    [InlineData("[Obsolete(\"Going\", DiagnosticId = \"APP1\")] public int Old { get; set; }", "")]
    [InlineData("public int Old { get; [Obsolete(\"Gone\", true)] set; }", "")]
    [InlineData("public Stage[]? Stages { get; set; }", "[ByName] public enum Stage { Live, [Obsolete(\"Gone\", true)] Draft }")]
    public void What_is_obsolete_is_still_mapped(string member, string types) =>
        TestProject.Build($"[Model] public partial class Post {{ public int Id {{ get; set; }} {member} }} [Database] public partial class Db; {types}").AssertClean();

    [Fact]
    public void A_model_can_derive_from_another_model() => Assert.Contains("columns: [IdColumn, LevelColumn]", TestProject.Build("""
        [Model] public partial class User { public int Id { get; init; } }
        [Model] public partial class Admin : User { public int Level { get; set; } }
        [Projection] public partial record Row(int Id);
        [Projection] public partial record WideRow(int Id, int Level) : Row(Id);
        """).AssertClean().Generated);

    [Theory]
    [InlineData("partial class Db { public Db() : this(_ => { }) { } }", true)]
    [InlineData("partial class Db : Database;", true)]
    [InlineData("partial class Db { public Db(Action<DatabaseOptions> configure) : base(configure) { } }", false)]
    [InlineData("partial class Db() : Database(_ => { });", false)]
    public void A_database_keeps_its_own_constructors(string declaration, bool isGenerated) =>
        Assert.Equal(isGenerated, TestProject.Build("[Database] " + declaration).AssertClean().Generated.Contains("public Db("));

    [Fact]
    public void An_assembly_with_nothing_to_register_has_no_initializer() =>
        Assert.DoesNotContain("ModuleInitializer", TestProject.Build(Samples.Associations).Generated);
}
