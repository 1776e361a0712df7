namespace OrmGen.Generator.Tests;

public class ModelDiagnosticTests
{
    private const string Converters = """
        public class ToText : IValueConverter<Uri, string> { public string ToStored(Uri v) => ""; public Uri FromStored(string s) => new(s); }
        public class ToNull : IValueConverter<Uri, string?> { public string? ToStored(Uri v) => ""; public Uri FromStored(string? s) => new(s!); }
        public class ToObject : IValueConverter<Uri, object> { public object ToStored(Uri v) => v; public Uri FromStored(object s) => (Uri)s; }
        public abstract class Unfinished : ToText;
        [Flags] public enum Bits { A = 1 }
        """;

    [Theory]
    [InlineData("OG0001", "[Model] class [|Post|] { public int Id { get; set; } }", "'Post' must be partial")]
    [InlineData("OG0001", "class [|Outer|] { [Model] public partial class Post { public int Id { get; set; } } }", "'Outer' must be partial")]
    [InlineData("OG0001", "[Database] class [|Db|]; [Projection] record [|Row|](int A);", "'Db' must be partial")]
    [InlineData("OG0002", "[Model] abstract partial class [|Post|] { public int Id { get; set; } }", "is abstract")]
    [InlineData("OG0002", "[Model] partial class [|Post|]<T> { public int Id { get; set; } }", "is generic")]
    [InlineData("OG0002", "[Model] static partial class [|Post|];", "is static")]
    [InlineData("OG0002", "[Model] file partial class [|Post|] { public int Id { get; set; } }", "local to its file")]
    [InlineData("OG0002", "partial class Outer { [Model] partial class [|Post|] { public int Id { get; set; } } }", "is private")]
    [InlineData("OG0003", "[Model] partial class Post(int [|number|]) { public int Id { get; } = number; }", "parameter 'number'")]
    [InlineData("OG0003", "[Model] partial class Post(short [|id|]) { public int Id { get; } = id; }", "by name and type")]
    [InlineData("OG0004", "[Model] partial record Post(int Id, Uri [|Link|]);", "'Post.Link' has type 'Uri'")]
    [InlineData("OG0005", "[Model] partial class [|Post|] { public int Id => 1; }", "public property with a setter")]
    [InlineData("OG0006", "[Model] partial class Post { public int? [|Id|] { get; set; } }", "is nullable")]
    [InlineData("OG0008", "[Model, [|Table(\"éééééééééééééééééééééééééééééééé\")|]] partial record Post(int Id);", "table name")]
    [InlineData("OG0008", "[Model, [|Table(\"posts\", Schema = \"a\\0\")|]] partial record Post(int Id);", "schema name")]
    [InlineData("OG0009", "[Model] partial record Post(int Id); class [|PostColumns|];", "'PostColumns' for 'Post'")]
    [InlineData("OG0009", "[Model] partial record Post(int Id); [Model] partial record [|OptionalPost|](int Id);", "Model 'Post' has it")]
    [InlineData("OG0011", "[[|Model(Plural = \"blog posts\")|]] partial record Post(int Id);", "C# identifier")]
    [InlineData("OG0014", "[Model, [|Index|]] partial record Post(int Id);", "Name the indexed properties")]
    [InlineData("OG0014", "[Model, [|Unique(\"Slug\")|]] partial record Post(int Id);", "'Slug' is not a column")]
    [InlineData("OG0014", "[Model, [|Index(\"Id\", \"Id\")|]] partial record Post(int Id);", "once")]
    [InlineData("OG0014", "[Model, [|Index(\"Id\", Sql = \"a\")|]] partial record Post(int Id);", "either properties or Sql")]
    [InlineData("OG0014", "[Model, [|Index(Sql = \"a\", Descending = [\"Id\"])|]] partial record Post(int Id);", "Write DESC in Sql")]
    [InlineData("OG0014", "[Model, [|Unique(Sql = \"a) WHERE (b\")|]] partial record Post(int Id);", "between the index's parentheses")]
    [InlineData("OG0014", "[Model, [|Unique(Sql = \" -- later\")|]] partial record Post(int Id);", "between the index's parentheses")]
    [InlineData("OG0014", "[Model] partial record Post([property: [|Index(Sql = \"a\")|]] int Id);", "Move it to the class")]
    [InlineData("OG0014", "[Model] partial record Post([property: [|Index(Method = IndexMethod.Prefix)|]] int Id);", "only on text")]
    [InlineData("OG0011", "[Model, [|Check(\"\", \"a\")|]] partial record Post(int Id);", "a name")]
    [InlineData("OG0011", "[Model, [|Check(\"a\", \"b <> 'c\")|]] partial record Post(int Id);", "one condition")]
    [InlineData("OG0011", "[Model, Check(\"a\", \"b\"), [|Check(\"A\", \"c\")|]] partial record Post(int Id);", "Another check")]
    [InlineData("OG0011", "[Model(IsView = true), [|Check(\"a\", \"b\")|]] partial record Post(int Id);", "A view has no checks")]
    [InlineData("OG0017", "[Model, [|ComplexType|]] partial record Post(int Id);", "[ComplexType]")]
    public void A_bad_model_is_reported_at_its_span(string id, string source, string message) => Markup.AssertReports(id, source, message);

    [Theory]
    [InlineData("OG0004", "public object? [|X|] { get; set; }", "Mark it [Json], [Converter] or [NotMapped]")]
    [InlineData("OG0004", "public required int[][] [|X|] { get; set; }", "int[][]")]
    [InlineData("OG0004", "public Range<double> [|X|] { get; set; }", "Use a range of int")]
    [InlineData("OG0004", "public Post? [|X|] { get; set; }", "[BelongsTo]")]
    [InlineData("OG0004", "public List<Post>? [|X|] { get; set; }", "[HasMany]")]
    [InlineData("OG0004", "[Unique] public Uri? [|X|] { get; set; }", "'Post.X'")]
    [InlineData("OG0006", "[Key] public required int[] [|X|] { get; set; }", "an array")]
    [InlineData("OG0007", "[[|Column(\"ID\")|]] public int X { get; set; }", "'Post.Id' and 'Post.X'")]
    [InlineData("OG0008", "public int [|A123456789B123456789C123456789D123456789E123456789F123456789G123|] { get; set; }", "column name")]
    [InlineData("OG0008", "[[|Index(Name = \"\")|]] public int X { get; set; }", "index name")]
    [InlineData("OG0009", "public int [|PostColumns|] { get; set; }", "Rename the property")]
    [InlineData("OG0011", "public enum E { [[|StoredName(\"\")|]] A }", "not empty")]
    [InlineData("OG0011", "public enum E { [[|StoredName(\"B\")|]] A, B }", "'B' is stored as")]
    [InlineData("OG0011", "public enum E { A, [[|StoredName(\"b\")|]] B = A }", "Move it to 'A'")]
    [InlineData("OG0046", "public enum E { [StoredName(\"a\")] A } public E [|X|] { get; set; }", "Put [ByName]")]
    [InlineData("OG0013", "[[|Default(\"10.0.0.1/8\")|]] public System.Net.IPNetwork X { get; set; }", "fits 'IPNetwork'")]
    [InlineData("OG0010", "[[|Precision(5, 2)|]] public double X { get; set; }", "for decimals")]
    [InlineData("OG0010", "[[|ByName|]] public int X { get; set; }", "for enums")]
    [InlineData("OG0010", "[[|ByName|]] public Bits X { get; set; }", "[Flags]")]
    [InlineData("OG0010", "[[|StoredAs(StorageFormat.GuidBlob)|]] public DateTime X { get; set; }", "another type")]
    [InlineData("OG0010", "[[|Column(TypeName = \"timestamp\")|]] public DateTimeOffset X { get; set; }", "no offset")]
    [InlineData("OG0010", "[[|Unique|]] public int X => 1;", "computed")]
    [InlineData("OG0010", "[[|Column(\"x\")|]] internal int X { get; set; }", "public getter")]
    [InlineData("OG0011", "[[|Precision(0)|]] public decimal X { get; set; }", "from 1 to 1000")]
    [InlineData("OG0011", "[[|Precision(40, 29)|]] public decimal X { get; set; }", "from 1 to 1000")]
    [InlineData("OG0012", "[[|Converter(typeof(ToText))|]] public int X { get; set; }", "IValueConverter<int, TStored>")]
    [InlineData("OG0012", "[[|Converter(typeof(ToNull))|]] public Uri? X { get; set; }", "null")]
    [InlineData("OG0012", "[[|Converter(typeof(ToObject))|]] public Uri? X { get; set; }", "No column can hold 'object'")]
    [InlineData("OG0012", "[[|Converter(typeof(Unfinished))|]] public Uri? X { get; set; }", "concrete")]
    [InlineData("OG0013", "[[|Default(300)|]] public byte X { get; set; }", "fits 'byte'")]
    [InlineData("OG0013", "[[|Default(1.5)|]] public int X { get; set; }", "fits 'int'")]
    [InlineData("OG0013", "[[|Default(\"01/02/2024\")|]] public DateTime X { get; set; }", "fits 'DateTime'")]
    [InlineData("OG0013", "[[|Default(1)|]] public DayOfWeek X { get; set; }", "fits 'DayOfWeek'")]
    [InlineData("OG0013", "[[|Default(DatabaseDefault.Now)|]] public Guid X { get; set; }", "fits 'Guid'")]
    [InlineData("OG0013", "[[|Default(1, Sql = \"1\")|]] public int X { get; set; }", "either")]
    [InlineData("OG0013", "[[|Default|]] public int X { get; set; }", "either")]
    [InlineData("OG0014", "[[|Index(\"Id\")|]] public int X { get; set; }", "Move it to the class")]
    [InlineData("OG0014", "[[|Index(Method = IndexMethod.Gin)|]] public int X { get; set; }", "arrays and JSON")]
    [InlineData("OG0014", "[[|Index(Descending = [\"Id\"])|]] public int X { get; set; }", "only indexed")]
    [InlineData("OG0014", "[Index(Name = \"a\"), [|Unique(Name = \"A\")|]] public int X { get; set; }", "Another index")]
    [InlineData("OG0016", "[[|Json(typeof(ToText))|]] public Uri? X { get; set; }", "JsonSerializerContext")]
    [InlineData("OG0017", "[[|ForeignKey(\"Author\")|]] public int X { get; set; }", "[BelongsTo(")]
    [InlineData("OG0017", "[[|Timestamp|]] public byte[]? X { get; set; }", "row version")]
    public void A_bad_property_is_reported_at_its_span(string id, string member, string message) =>
        Markup.AssertReports(id, $"[Model] public partial class Post {{ public int Id {{ get; set; }} {member} }} [Database] partial class Db; {Converters}", message);

    [Fact]
    public void Json_without_a_context_is_an_error_only_under_Native_AOT()
    {
        const string Source = "[Model] partial class Post { [[|Json|]] public int[]? X { get; set; } }";

        Markup.AssertReports("OG0015", Source, "'Post.X'", publishAot: true);
        TestProject.Build(Source.Replace("[|", "").Replace("|]", "")).AssertClean();
    }

    [Fact]
    public void A_serializer_context_must_list_the_type_and_leave_enums_alone()
    {
        const string Context = """
            [JsonSerializable(typeof(int[]))]
            class Context() : JsonSerializerContext(null)
            {
                public static Context Default { get; } = new();
                protected override JsonSerializerOptions? GeneratedSerializerOptions => null;
                public override System.Text.Json.Serialization.Metadata.JsonTypeInfo? GetTypeInfo(Type type) => null;
            }
            """;

        Markup.AssertReports("OG0016", "[Model] partial class Post { [[|Json(typeof(Context))|]] public long[]? X { get; set; } }" + Context, "typeof(long[])");
        Markup.AssertReports(
            "OG0016", "[Model] partial class Post { [[|Json(typeof(Context))|]] public int[]? X { get; set; } } [JsonSourceGenerationOptions(UseStringEnumConverter = true)]" + Context, "UseStringEnumConverter");
        var build = new TestProject("[Model] partial class Post { [Json(typeof(Context))] public int[]? X { get; set; } }", Context) { PublishAot = true }.Build();
        Assert.Contains("Json<int[]>(global::Context.Default)", build.AssertClean().Generated);
    }

    [Fact]
    public async Task A_property_from_another_generator_is_reported_rather_than_left_unsaved()
    {
        var build = TestProject.Build("[Model] public partial class Post { public int Id { get; set; } }");
        var other = Microsoft.CodeAnalysis.CSharp.CSharpSyntaxTree.ParseText("partial class Post { public int Late { get; set; } }", TestProject.ParseOptions);
        var analyzed = Microsoft.CodeAnalysis.Diagnostics.DiagnosticAnalyzerExtensions.WithAnalyzers(build.Compilation.AddSyntaxTrees(other), [new Diagnostics.DeclarationAnalyzer()]);

        var diagnostic = Assert.Single(await analyzed.GetAnalyzerDiagnosticsAsync());
        Assert.Equal(("OG0029", "Late"), (diagnostic.Id, other.GetText().ToString(diagnostic.Location.SourceSpan)));
    }

    [Fact]
    public void A_broken_model_causes_no_errors_in_what_refers_to_it() => Markup.AssertReports(
        "OG0001",
        """
        [Model] public class [|User|] { public int Id { get; set; } }
        [Model] public partial class Post { public int Id { get; set; } public int UserId { get; set; } [BelongsTo] public required User User { get; set; } }
        [Projection(typeof(User))] public partial record UserId(int Id);
        [Database(typeof(Post), typeof(User))] public partial class Db { public Task Run() => Task.WhenAll(Posts.FindByIdAsync(1), QueryAsync<User>($"")); }
        """,
        "must be partial");

    [Fact]
    public void A_broken_key_causes_no_errors_in_what_refers_to_it() => Markup.AssertReports(
        "OG0004",
        """
        [Model] public partial record User(Uri [|Id|], string Name) { [HasMany] public List<Post>? Posts { get; set; } }
        [Model] public partial record Post(int Id, int UserId) { [BelongsTo] public User? User { get; set; } }
        [Projection(typeof(User))] public partial record UserRow(Uri Id, string Name);
        """,
        "'User.Id'");
}
