using System.ComponentModel.DataAnnotations;
using System.ComponentModel.DataAnnotations.Schema;
using System.Text.Json.Serialization;
using OrmGen;

[assembly: ModelDefaults(Naming = Naming.SnakeCase)]

namespace Quickstart;

[Database]
public sealed partial class BlogDb;

[Model, Table("ormgen_quickstart_users")]
public partial class User
{
    public int Id { get; set; }
    [Unique] public required string Username { get; set; }
    public int Age { get; set; }
    public int? Hats { get; set; }
    public string? PasswordHash { get; set; }
    [HasMany(nameof(Post.AuthorId))] public List<Post>? Posts { get; set; }
}

[Model, Table("ormgen_quickstart_posts")]
public partial class Post
{
    public int Id { get; set; }
    public int AuthorId { get; set; }
    [MaxLength(200)] public required string Title { get; set; }
    public string? Description { get; set; }
    public string Status { get; set; } = "active";
    public int? Rank { get; set; }
    public DateTime CreatedAt { get; set; }
    public string[]? Tags { get; set; }
    public Range<int>? Seats { get; set; }
    [Json(typeof(BlogJson))] public PostMeta? Meta { get; set; }
    [BelongsTo] public User? Author { get; set; }
}

public sealed record PostMeta(Audio? Audio);

public sealed record Audio(int Length);

[JsonSerializable(typeof(PostMeta))]
internal sealed partial class BlogJson : JsonSerializerContext;

[Projection]
public partial record HatCount(int Age, long NoHats);

[Projection(typeof(User), Exclude = [nameof(User.PasswordHash)])]
public partial record PublicUser;
