namespace OrmGen.Benchmarks;

[Database]
public sealed partial class BlogDb;

[Model]
public partial class Author
{
    public int Id { get; set; }
    public string Name { get; set; } = "";
    [HasMany(nameof(Post.AuthorId))] public List<Post>? Posts { get; set; }
}

public abstract class Article
{
    public int Id { get; set; }
    public int AuthorId { get; set; }
    public string Title { get; set; } = "";
    public string Body { get; set; } = "";
    public string Status { get; set; } = "";
    public int? Rank { get; set; }
    public long Views { get; set; }
    [Precision(10, 2)] public decimal Price { get; set; }
    public bool Published { get; set; }
    public DateTime CreatedAt { get; set; }
}

[Model, Index(nameof(AuthorId)), Index(nameof(Views))]
public partial class Post : Article;

/// <summary>What the insert workloads write, so that the table being read never changes.</summary>
[Model]
public partial class Draft : Article;

public sealed class PostTitle
{
    public int Id { get; set; }
    public string Title { get; set; } = "";
}

/// <summary>A search form with three optional fields, and so eight shapes of query.</summary>
public sealed record Search(int AuthorId, string? Status, int? MinRank, long? MinViews);
