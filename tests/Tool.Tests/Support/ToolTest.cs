namespace OrmGen.Tool.Tests;

public abstract class ToolTest : DatabaseTest, IDisposable
{
    protected const string Blog = """
        namespace App;
        [Database] public sealed partial class BlogDb;
        [Model(Naming = Naming.SnakeCase)]
        public partial class Post
        {
            public int Id { get; set; }
            [MaxLength(50)] public required string Title { get; set; }
            public int? Rank { get; set; }
        }
        """;

    private protected Workspace Project { get; } = new();

    public void Dispose()
    {
        Project.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static async Task<List<string>> RowsAsync(Store store, string sql) =>
        (await store.RowsAsync(sql)).ConvertAll(row => string.Join('|', row.Select(value => FormattableString.Invariant($"{value ?? "NULL"}"))));

    protected async Task StartBlogAsync()
    {
        Project.Write("Models.cs", Blog);
        await Project.AddAsync("Initial");
    }
}
