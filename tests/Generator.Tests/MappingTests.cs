namespace OrmGen.Generator.Tests;

/// <summary>What the generator concludes about a model, one expectation a row. Each source must also compile without warnings.</summary>
public class MappingTests
{
    private const string Types = """
        public enum Big : ulong { Low = 1, High = ulong.MaxValue }
        [Converter(typeof(IdConverter<>))] public readonly record struct Id<T>(int Value);
        public class IdConverter<T> : IValueConverter<Id<T>, int> { int IValueConverter<Id<T>, int>.ToStored(Id<T> v) => v.Value; Id<T> IValueConverter<Id<T>, int>.FromStored(int s) => new(s); }
        public class UriText : IValueConverter<Uri, string> { public string ToStored(Uri v) => ""; public Uri FromStored(string s) => new(s); }
        public class Csv : IValueConverter<List<string>, string> { public string ToStored(List<string> v) => ""; public List<string> FromStored(string s) => []; }
        public class Tree<T> { public Tree<List<T>>? Deeper { get; set; } public T? In { get; set; } }
        public class Loop : List<Loop>;
        public struct Point { public double T { get; set; } }
        """;

    [Theory]
    [InlineData("public int Id { get; set; }", "Generation = ValueGeneration.Key")]
    [InlineData("public Guid PostId { get; set; }", "Generation = ValueGeneration.Key")]
    [InlineData("public Id<Post> Id { get; set; }", "Generation = ValueGeneration.Key")]
    [InlineData("public required string Id { get; set; }", "IsKey = true, };")]
    [InlineData("[DatabaseGenerated(DatabaseGeneratedOption.None)] public int Id { get; set; }", "IsKey = true, };")]
    [InlineData("[Key] public int A { get; set; } [Key] public long B { get; set; }", "IsKey = true, };")]
    [InlineData("[Key, Column(Order = 1)] public int A { get; set; } [Key, Column(Order = 0)] public long B { get; set; }", "columns: [BColumn, AColumn]")]
    [InlineData("[DatabaseGenerated(DatabaseGeneratedOption.Computed)] public int X { get; }", "Generation = ValueGeneration.OnInsertOrUpdate")]
    [InlineData("[StringLength(9)] public string? X { get; set; }", "NullableReference(SqlTypes.Text(9))")]
    [InlineData("[MaxLength(9)] public string[]? X { get; set; }", "Array(SqlTypes.Text())")]
    [InlineData("public List<byte[]?>? X { get; set; }", "List(SqlTypes.NullableReference(SqlTypes.Bytes()))")]
    [InlineData("[Precision(5, 1)] public decimal?[]? X { get; set; }", "Array(SqlTypes.NullableValue(SqlTypes.Numeric(5, 1)))")]
    [InlineData("[ByName] public Big X { get; set; }", "[-9223372036854775807, 9223372036854775807]")]
    [InlineData("public Big? X { get; set; }", "Enum<Big, ulong>()")]
    [InlineData("[Column(TypeName = \"timestamp without time zone\")] public DateTime X { get; set; }", "WallClock()")]
    [InlineData("[Column(TypeName = \"citext\")] public string? X { get; set; }", "TypeName = \"citext\"")]
    [InlineData("[Converter(typeof(UriText)), MaxLength(5)] public Uri? X { get; set; }", "Converted<System.Uri, string>(SqlTypes.Text(5), new UriText())")]
    [InlineData("[Converter(typeof(UriText))] public Uri[]? X { get; set; }", "Register(SqlTypes.Converted<System.Uri, string>(")]
    [InlineData("[Converter(typeof(Csv))] public List<string>? X { get; set; }", "Converted<System.Collections.Generic.List<string>, string>(")]
    [InlineData("public JsonElement X { get; set; }", "_source.OptionalJson(")]
    [InlineData("[Json] public Point X { get; set; }", "PointPaths<Point?> X")]
    [InlineData("[Json] public Tree<int>? X { get; set; }", "Expr<int?> In")]
    [InlineData("[Json] public Loop? X { get; set; }", "JsonListExpr<Loop?, JsonListExpr<Loop?")]
    [InlineData("\n#nullable disable\n public string[] X { get; set; }\n#nullable restore\n", "ColumnMapping<string?[]?>")]
    [InlineData("\n#nullable disable\n public string Id { get; set; }\n#nullable restore\n", "ColumnMapping<string>")]
    [InlineData("[Default(1)] public float X { get; set; }", "DefaultValue = 1F")]
    [InlineData("[Default(0.1)] public decimal X { get; set; }", "DefaultValue = 0.1M")]
    [InlineData("[Default(long.MinValue)] public long? X { get; set; }", "DefaultValue = -9223372036854775808")]
    [InlineData("[Default(\"2024-01-02T03:00:00+01:00\")] public DateTime X { get; set; }", "new System.DateTime(638397576000000000, System.DateTimeKind.Utc)")]
    [InlineData("[Default(\"2024-01-02\")] public DateOnly X { get; set; }", "new System.DateOnly(2024, 1, 2)")]
    [InlineData("[Default(\"00:00:01\")] public TimeOnly X { get; set; }", "new System.TimeOnly(10000000)")]
    [InlineData("[Default(new[] { 1, 2 })] public List<long>? X { get; set; }", "DefaultValue = [1, 2]")]
    [InlineData("[Default(7)] public Id<Post> X { get; set; }", ".FromStored(7)")]
    [InlineData("[Default(Sql = \"1 + 1\")] public int X { get; set; }", "DefaultSql = \"1 + 1\"")]
    public void A_property_maps_as_declared(string members, string expected) =>
        Assert.Contains(expected, Generate($"[Model] public partial class Post {{ {members} }} {Types}"));

    [Theory]
    [InlineData("[BelongsTo] public Artist? Artist { get; set; }", """OwnerProperties = ["ArtistId"], TargetProperties = ["ArtistId"]""")]
    [InlineData("[BelongsTo] public Artist? Artist { get; set; }", "public ArtistColumns Artist")]
    [InlineData("[BelongsTo(Constraint = false)] public Artist? Artist { get; set; }", "isOptional: true")]
    [InlineData("[BelongsTo] public Artist? Guest { get; set; }", """OwnerProperties = ["GuestId"]""")]
    [InlineData("[BelongsTo(\"Label\", TargetKey = [\"Name\"])] public Artist? X { get; set; }", """OwnerProperties = ["Label"], TargetProperties = ["Name"]""")]
    [InlineData("[BelongsTo(\"Id\")] public Artist? X { get; set; }", "((Album)model).Id = value) { IsKey = true, };")]
    [InlineData("[BelongsTo(\"Id\", \"GuestId\")] public Track? X { get; set; }", """TargetProperties = ["AlbumId", "Number"]""")]
    [InlineData("[HasMany] public ICollection<Track> X { get; } = [];", """OwnerProperties = ["Id"], TargetProperties = ["AlbumId"]""")]
    [InlineData("[HasOne(\"Name\", SourceKey = [\"Label\"])] public Artist? X { get; set; }", """OwnerProperties = ["Label"], TargetProperties = ["Name"]""")]
    [InlineData("[HasMany(\"ToId\")] public List<Link>? X { get; set; }", """TargetProperties = ["ToId"]""")]
    [InlineData("[BelongsToMany(typeof(Link), OtherKey = [\"FromId\"])] public List<Album>? X { get; set; }", """ThroughOwnerProperties = ["ToId"], ThroughTargetProperties = ["FromId"]""")]
    [InlineData("[BelongsToMany(typeof(Credit))] public List<Artist>? X { get; set; }", "internal ManyToMany<Artist, ArtistColumns, Credit> X")]
    public void An_association_finds_its_keys(string member, string expected) => Assert.Contains(expected, Generate($$"""
        [Model] public partial record Artist(int ArtistId, [property: Unique] string Name);
        [Model] public partial record Track([property: Key] int AlbumId, [property: Key] int Number);
        [Model] internal partial record Credit(int AlbumId, int ArtistId);
        [Model] public partial record Link(int FromId, int ToId, [property: BelongsTo] Album? From, [property: BelongsTo] Album? To);
        [Model] public partial record Album(int ArtistId, int? GuestId, [property: Unique] string Label) { public int Id { get; set; } {{member}} }
        """));

    [Fact]
    public void A_link_can_be_created_only_if_its_keys_are_all_that_it_needs()
    {
        Assert.Contains("CreateLink() => new A(X: default(int)) { Y = default, };", Generate("[Model] partial record A(int X) { public required int Y { get; init; } }"));
        Assert.DoesNotContain("CreateLink", Generate("[Model] partial record A(int X, int Y, string Role);"));
    }

    /// <summary>The generated code on one line, with the runtime's names unqualified.</summary>
    private static string Generate(string source) =>
        string.Join(' ', TestProject.Build(source).AssertClean().Generated.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries))
            .Replace("global::OrmGen.Infrastructure.", "").Replace("global::OrmGen.", "").Replace("global::", "");
}
