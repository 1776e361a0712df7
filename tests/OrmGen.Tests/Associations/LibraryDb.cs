namespace OrmGen.Tests.Associations;

[Database(typeof(Author), typeof(Book), typeof(Chain))]
public sealed partial class LibraryDb;

[Model]
public partial class Author
{
    /// <summary>Runs whenever the current flow gives an author a rank, as reading a row does.</summary>
    public static readonly AsyncLocal<Action?> OnRank = new();

    public int Id { get; set; }
    [Unique] public required string Name { get; set; }

    public int Rank
    {
        get;
        set
        {
            field = value;
            OnRank.Value?.Invoke();
        }
    }

    [HasMany] public List<Book>? Books { get; set; }
    [HasMany(nameof(Book.Subject), SourceKey = [nameof(Name)])] public List<Book>? Biographies { get; set; }
}

[Model]
public partial class Book
{
    public int Id { get; set; }
    public required string Title { get; set; }
    public int Year { get; set; }
    public int AuthorId { get; set; }
    public string? Subject { get; set; }
}

/// <summary>Its names are 25 characters long, so a path of three would pass PostgreSQL's limit on an identifier.</summary>
[Model]
public partial class Chain
{
    public int Id { get; set; }
    public required string ColumnWithAVeryLongNameXA { get; set; }
    public required string ColumnWithAVeryLongNameXB { get; set; }
    public int? AssociationToThePreviousXId { get; set; }
    [BelongsTo] public Chain? AssociationToThePreviousX { get; set; }
    [HasMany] public List<Chain>? AssociationToTheFollowing { get; set; }
}
