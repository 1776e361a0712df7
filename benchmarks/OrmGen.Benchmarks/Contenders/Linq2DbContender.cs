using LinqToDB;
using LinqToDB.Async;
using LinqToDB.Data;
using LinqToDB.DataProvider.PostgreSQL;
using LinqToDB.DataProvider.SQLite;
using LinqToDB.Mapping;

namespace OrmGen.Benchmarks;

internal class Linq2DbContender(Blog blog, string name = "linq2db") : Contender(name)
{
    private readonly DataOptions _options = (blog.Postgres is { } source
        ? new DataOptions().UseConnectionFactory(PostgreSQLTools.GetDataProvider(PostgreSQLVersion.v15), _ => source.CreateConnection())
        : new DataOptions().UseSQLite(blog.ConnectionString, SQLiteProvider.Microsoft)).UseMappingSchema(Mapping(blog));

    public override async Task<Post?> ByKeyAsync(int id)
    {
        await using var db = Connect();
        return await db.GetTable<Post>().FirstOrDefaultAsync(p => p.Id == id);
    }

    public override async Task<List<Post>> LatestAsync(int authorId, int minRank)
    {
        await using var db = Connect();
        return await db.GetTable<Post>().Where(p => p.AuthorId == authorId && p.Published && p.Rank > minRank).OrderByDescending(p => p.Id).Take(20).ToListAsync();
    }

    public override async Task<List<Post>> RangeAsync(int first, int last)
    {
        await using var db = Connect();
        return await db.GetTable<Post>().Where(p => p.Id >= first && p.Id <= last).ToListAsync();
    }

    public override async Task<List<PostTitle>> TitlesAsync(int first, int last)
    {
        await using var db = Connect();
        return await db.GetTable<Post>().Where(p => p.Id >= first && p.Id <= last).Select(p => new PostTitle { Id = p.Id, Title = p.Title }).ToListAsync();
    }

    public override async Task<List<Post>> ByKeysAsync(int[] ids)
    {
        await using var db = Connect();
        return await db.GetTable<Post>().Where(p => Enumerable.Contains(ids, p.Id)).ToListAsync();
    }

    public override async Task<List<Author>> AuthorsWithPostsAsync(int first, int last)
    {
        await using var db = Connect();
        return await db.GetTable<Author>().LoadWith(a => a.Posts).Where(a => a.Id >= first && a.Id <= last).ToListAsync();
    }

    public override async Task<int> InsertAsync(Draft draft)
    {
        await using var db = Connect();
        return await db.InsertWithInt32IdentityAsync(draft);
    }

    public override async Task InsertManyAsync(List<Draft> drafts)
    {
        await using var db = Connect();
        await using var transaction = await db.BeginTransactionAsync();
        await db.BulkCopyAsync(new BulkCopyOptions { BulkCopyType = BulkCopyType.ProviderSpecific }, drafts);
        await transaction.CommitAsync();
    }

    public override async Task<List<Post>> SearchAsync(Search search)
    {
        await using var db = Connect();
        return await db.GetTable<Post>().Matching(search).ToListAsync();
    }

    protected DataConnection Connect() => new(_options);

    private static MappingSchema Mapping(Blog blog)
    {
        var schema = new MappingSchema();
        var builder = new FluentMappingBuilder(schema);
        builder.Entity<Author>().HasTableName("Authors").HasPrimaryKey(a => a.Id).Association(a => a.Posts!, a => a.Id, p => p.AuthorId);
        builder.Entity<Post>().HasTableName("Posts").HasPrimaryKey(p => p.Id);
        var drafts = builder.Entity<Draft>().HasTableName("Drafts").HasPrimaryKey(p => p.Id).HasIdentity(p => p.Id);
        if (blog.Postgres is not null)
        {
            drafts.Property(p => p.CreatedAt).HasDbType("timestamp with time zone").HasDataType(DataType.DateTimeOffset);
        }

        builder.Build();
        return schema;
    }
}

/// <summary>Compiles the queries that have one shape.</summary>
internal sealed class Linq2DbCompiledContender(Blog blog) : Linq2DbContender(blog, "linq2db compiled")
{
    private readonly Func<DataConnection, int, Task<Post?>> _byKey =
        CompiledQuery.Compile((DataConnection db, int id) => db.GetTable<Post>().FirstOrDefaultAsync(p => p.Id == id, default));

    private readonly Func<DataConnection, int, int, Task<List<Post>>> _latest = CompiledQuery.Compile((DataConnection db, int authorId, int minRank) =>
        db.GetTable<Post>().Where(p => p.AuthorId == authorId && p.Published && p.Rank > minRank).OrderByDescending(p => p.Id).Take(20).ToListAsync(default));

    private readonly Func<DataConnection, int, int, Task<List<Post>>> _range = CompiledQuery.Compile((DataConnection db, int first, int last) =>
        db.GetTable<Post>().Where(p => p.Id >= first && p.Id <= last).ToListAsync(default));

    private readonly Func<DataConnection, int, int, Task<List<PostTitle>>> _titles = CompiledQuery.Compile((DataConnection db, int first, int last) =>
        db.GetTable<Post>().Where(p => p.Id >= first && p.Id <= last).Select(p => new PostTitle { Id = p.Id, Title = p.Title }).ToListAsync(default));

    public override async Task<Post?> ByKeyAsync(int id)
    {
        await using var db = Connect();
        return await _byKey(db, id);
    }

    public override Task<List<Post>> LatestAsync(int authorId, int minRank) => ListAsync(_latest, authorId, minRank);

    public override Task<List<Post>> RangeAsync(int first, int last) => ListAsync(_range, first, last);

    public override Task<List<PostTitle>> TitlesAsync(int first, int last) => ListAsync(_titles, first, last);

    private async Task<List<T>> ListAsync<T>(Func<DataConnection, int, int, Task<List<T>>> query, int first, int second)
    {
        await using var db = Connect();
        return await query(db, first, second);
    }
}
