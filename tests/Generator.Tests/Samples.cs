namespace OrmGen.Generator.Tests;

/// <summary>Valid sources that between them use every feature.</summary>
internal static class Samples
{
    public const string Columns = """
        [assembly: ModelDefaults(Naming = Naming.SnakeCase)]

        namespace Blog;

        public enum Status { Draft, Live }

        [Model, Index(nameof(Status), nameof(Rank), Descending = [nameof(Rank)], Where = "rank > 0")]
        public partial class Post
        {
            public int Id { get; set; }
            [MaxLength(200), Unique] public required string Title { get; set; }
            [Default(0)] public int? Rank { get; set; }
            [Precision(10, 2), Default("9.90")] public decimal Price { get; set; }
            public bool Published { get; set; }
            [ByName, Default(Status.Draft)] public Status Status { get; set; }
            [DatabaseGenerated(DatabaseGeneratedOption.Identity), Default(DatabaseDefault.Now)] public DateTime CreatedAt { get; private set; }
            [Column("local", TypeName = "timestamp(3)")] public DateTime? LocalTime { get; set; }
            [StoredAs(StorageFormat.GuidBlob)] public Guid Uid { get; init; }
            [Index(Method = IndexMethod.Gin)] public string?[]? Tags { get; set; }
            public Range<int> Seats { get; set; }
            public JsonNode? Meta { get; set; }
            public string Slug => Title.ToLowerInvariant();
            [NotMapped] public int Score { get; set; }
        }

        [Database]
        public sealed partial class BlogDb;
        """;

    public const string Associations = """
        [Model]
        public partial class User
        {
            public int Id { get; set; }
            public int? ManagerId { get; set; }
            [BelongsTo(OnDelete = ReferentialAction.SetNull)] public User? Manager { get; set; }
            [HasMany] public IReadOnlyList<Project> Projects { get; init; } = [];
        }

        [Model]
        public partial class Project
        {
            public int Id { get; set; }
            public int OwnerId { get; set; }
            [BelongsTo] public User? Owner { get; set; }
            [BelongsToMany(typeof(Member))] public List<User>? Members { get; set; }
        }

        [Model]
        public partial record Member([property: Key] int ProjectId, [property: Key] int UserId);
        """;

    public const string Json = """
        [JsonConverter(typeof(JsonStringEnumConverter<Codec>))]
        public enum Codec { Mp3, [JsonStringEnumMemberName("ogg")] Vorbis }

        public record Audio(int Length, Codec Codec, TimeSpan Offset);

        public class Meta
        {
            [JsonPropertyName("sound")] public Audio? Audio { get; set; }
            [JsonIgnore] public string? Secret { get; set; }
            [JsonInclude] public DayOfWeek Day;
            public List<Meta> Parts { get; set; } = [];
            public Dictionary<string, string[]>? Labels { get; set; }
        }

        [Model]
        public partial class Track
        {
            [Json] public required Meta Meta { get; set; }
            [Json] public List<Audio>? Takes { get; set; }
        }
        """;

    public const string Projections = """
        [Model]
        public partial class User
        {
            public int Id { get; set; }
            [Column("user_name")] public required string Name { get; set; }
            public string? PasswordHash { get; set; }
        }

        [Projection] public partial record HatCount(int? CompanyId, string? Name, long Hats);
        [Projection] public readonly partial record struct Ranked(User User, HatCount Count);
        [Projection(typeof(User))] public partial record UserName(int? Id, string Name);
        [Projection(typeof(User), Exclude = [nameof(User.PasswordHash)])] public partial class PublicUser;
        """;

    public const string RawSql = """
        [Converter(typeof(OrderIdConverter))]
        public readonly record struct OrderId(long Value);

        public sealed class OrderIdConverter : IValueConverter<OrderId, long>
        {
            public long ToStored(OrderId value) => value.Value;
            public OrderId FromStored(long stored) => new(stored);
        }

        [ByName] public enum Size { Small, Large }

        [Model] public partial class Order { public OrderId Id { get; set; } public DayOfWeek Day { get; set; } }
        [Projection] public partial record Total(OrderId Id, decimal? Sum);
        [Database] public partial class ShopDb;

        public static class Reports
        {
            public static Task[] All<T>(ShopDb db) =>
            [
                db.QueryAsync<Order>($"select * from orders"),
                db.QueryAsync<Total>($"select 1"),
                db.QueryAsync<string>($"select 1"),
                db.QueryAsync<(OrderId Id, string Name, Size? Size)>($"select 1"),
                db.QueryAsync<(OrderId, string?, Size?)>($"select 1"),
                db.QueryAsync<T>($"select 1"),
            ];

            public static IAsyncEnumerable<int?>? Numbers(Database? db) => db?.StreamAsync<int?>($"select 1");
        }
        """;

    public const string Behavior = """
        public sealed record Tenant(int Id);

        public abstract class Entity
        {
            public int TenantId { get; set; }
            [CreatedAt] public DateTime Created { get; set; }
            [Scope(Default = true)] protected static Condition Mine(Expr<int> tenantId, Tenant tenant) => tenantId == tenant.Id;
            [Hook(On.BeforeCreate)] protected virtual void Prepare() { }
        }

        [Model]
        public partial class Post : Entity
        {
            public int Id { get; set; }
            [Required, MaxLength(9, ErrorMessage = "Long"), Display(Name = "Heading")] public string? Title { get; set; }
            [NotMapped, Compare(nameof(Title))] public string? Again { get; set; }
            [Range(0.5, double.PositiveInfinity), AllowedValues(1L, null)] public long Views { get; set; }
            [UpdatedAt] public DateTimeOffset Updated { get; set; }
            [DeletedAt] public DateTime? Deleted { get; set; }
            [Version] public int Version { get; set; }
            [HasMany(CascadeHooks = true), AssociationScope("Kind", "post")] public List<Note>? Notes { get; set; }

            [Scope(Default = true)] static Condition Titled(PostColumns p) => p.Title != null;
            [Scope(Name = "Popular")] static Condition Over(PostColumns p, long views = 10) => p.Views > views;
            [Scope] static Query<Post, PostColumns> Newest(Query<Post, PostColumns> query) => query.OrderBy(p => p.Created);
            [Hook(On.AfterUpdate)] Task Announce(HookContext context) => Task.CompletedTask;
            [Hook(On.BeforeFind)] static void Count() { }
        }

        [Model] public partial record Note(int Id, int PostId, string Kind);
        """;

    public static TheoryData<string> Names => [nameof(Behavior), nameof(Columns), nameof(Associations), nameof(Json), nameof(Projections), nameof(RawSql)];

    public static string Named(string name) => (string)typeof(Samples).GetField(name)!.GetValue(null)!;
}
