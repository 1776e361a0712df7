// What the examples in the docs may use without declaring it. The tests compile this file as a library.
namespace Examples;

[Database]
public sealed partial class BlogDb;

[Model]
public partial class Company
{
    public int Id { get; set; }
    public required string Name { get; set; }
    [HasMany] public List<User>? Users { get; set; }
}

[Model]
public partial class User
{
    public int Id { get; set; }
    [Unique] public required string Username { get; set; }
    public string? PasswordHash { get; set; }
    public int Age { get; set; }
    public int? Hats { get; set; }
    public bool Active { get; set; }
    public int? CompanyId { get; set; }
    [BelongsTo] public Company? Company { get; set; }
    [HasMany(nameof(Post.AuthorId))] public List<Post>? Posts { get; set; }
}

[Model]
public partial class Post
{
    public int Id { get; set; }
    public int AuthorId { get; set; }
    public required string Title { get; set; }
    [Unique] public string? Slug { get; set; }
    public string Status { get; set; } = "active";
    public int? Rank { get; set; }
    public long Views { get; set; }
    [Precision(10, 2)] public decimal? Price { get; set; }
    public DateTime CreatedAt { get; set; }
    public string[]? Tags { get; set; }
    public Range<int>? Seats { get; set; }
    [Json] public PostMeta? Meta { get; set; }
    [BelongsTo] public User? Author { get; set; }
}

public sealed record PostMeta(Audio? Audio);

public sealed record Audio(int Length);

public static class Variables
{
    public static readonly System.Threading.CancellationToken ct = new(canceled: false);
    public static readonly string connectionString = "";
    public static readonly Post post = new() { Title = "" };
    public static readonly User user = new() { Username = "" };
}
