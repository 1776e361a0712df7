using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;

[assembly: ModelDefaults(Naming = Naming.SnakeCase)]

namespace WebApi;

[Database]
public sealed partial class BlogDb;

/// <summary>A row that belongs to the tenant who created it, and that no other can reach.</summary>
public abstract class Owned
{
    public int Id { get; set; }

    [JsonIgnore, StringLength(40)] public string Tenant { get; set; } = "";

    [CreatedAt] public DateTime CreatedAt { get; set; }

    [Scope(Default = true)] protected static Condition Mine(Expr<string> tenant, Tenant caller) => tenant == caller.Name;

    [Hook(On.BeforeValidate)] protected void Claim(HookContext context) => Tenant = context.Services!.GetRequiredService<Caller>().Tenant!.Name;
}

[Model]
[Unique(nameof(Tenant), nameof(Slug), Where = "deleted_at IS NULL")]
[Index(nameof(Tenant), nameof(Id))]
[Index(nameof(Tenant), nameof(Rank), nameof(Id), Descending = [nameof(Rank)])]
public partial class Post : Owned
{
    [Required, RegularExpression("[a-z0-9-]+"), StringLength(80)] public required string Slug { get; set; }

    [Required, StringLength(200)] public required string Title { get; set; }

    [Range(0, 100)] public int Rank { get; set; }

    public string[] Tags { get; set; } = [];

    [Version] public int Version { get; set; }

    [JsonIgnore, DeletedAt] public DateTime? DeletedAt { get; set; }

    [HasMany] public List<Comment>? Comments { get; set; }
}

[Model]
public partial class Comment : Owned
{
    public int PostId { get; set; }

    [Required, StringLength(2000)] public required string Text { get; set; }
}
