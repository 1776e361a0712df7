namespace OrmGen.Tests.Querying;

[Database(typeof(Post), typeof(User), typeof(Line), typeof(Word))]
public sealed partial class BlogDb;

public enum Priority
{
    Low,
    Medium,
    High,
}

[Model]
public partial record Post
{
    public int Id { get; set; }
    public int AuthorId { get; set; }
    public required string Title { get; set; }
    public string? Description { get; set; }
    public string Status { get; set; } = "active";
    public int? Rank { get; set; }
    public bool? Pinned { get; set; }
    public DateTime CreatedAt { get; set; }
    public DateTime? UpdatedAt { get; set; }
    public DateTime? DeletedAt { get; set; }
}

[Model]
public partial record User
{
    public int Id { get; set; }
    [Unique] public required string Username { get; set; }
    public int Age { get; set; }
    public int? Hats { get; set; }
    public int? CompanyId { get; set; }
    public bool Active { get; set; }
    public string PasswordHash { get; set; } = "secret";
}

[Model]
public partial record Line
{
    public int Id { get; set; }
    [Precision(10, 2)] public decimal UnitPrice { get; set; }
    public int Quantity { get; set; }
    public int? Shipped { get; set; }
    public long Serial { get; set; }
    public short Shelf { get; set; }
    public byte? Floor { get; set; }
    public double Weight { get; set; }
    public float Ratio { get; set; }
    public Priority Priority { get; set; }
    [ByName] public Priority? Urgency { get; set; }
}

[Model]
public partial record Word(int Id, string? Text);

[Projection]
public partial record HatCount(int? CompanyId, long NoHats);

[Projection]
public partial record Headline(int Id, string Text);

[Projection(typeof(Post))]
public partial record PostTitle(string Title, int Id);

[Projection(typeof(User), Exclude = [nameof(User.PasswordHash)])]
public partial class PublicUser;
