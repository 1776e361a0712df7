using Dapper;

namespace OrmGen.Benchmarks;

[DapperAot(false)]
internal sealed class DapperContender(Blog blog) : Contender("Dapper")
{
    internal const string Insert = HandWritten.Insert + "(@AuthorId, @Title, @Body, @Status, @Rank, @Views, @Price, @Published, @CreatedAt)";

    internal static readonly string[] Searches = HandWritten.Searches((_, name) => $"@{name}");

    public override async Task<Post?> ByKeyAsync(int id)
    {
        await using var connection = blog.CreateConnection();
        return await connection.QueryFirstOrDefaultAsync<Post>(HandWritten.Posts + "\"Id\" = @id", new { id });
    }

    public override Task<List<Post>> LatestAsync(int authorId, int minRank) =>
        ListAsync<Post>(HandWritten.Posts + "\"AuthorId\" = @authorId AND \"Published\" AND \"Rank\" > @minRank" + HandWritten.Latest, new { authorId, minRank });

    public override Task<List<Post>> RangeAsync(int first, int last) => ListAsync<Post>(HandWritten.Posts + "\"Id\" BETWEEN @first AND @last", new { first, last });

    public override Task<List<PostTitle>> TitlesAsync(int first, int last) => ListAsync<PostTitle>(HandWritten.Titles + "\"Id\" BETWEEN @first AND @last", new { first, last });

    public override Task<List<Post>> ByKeysAsync(int[] ids) =>
        ListAsync<Post>(blog.Postgres is null ? HandWritten.Posts + "\"Id\" IN @ids" : HandWritten.Posts + "\"Id\" = ANY(@ids)", new { ids });

    public override async Task<List<Author>> AuthorsWithPostsAsync(int first, int last)
    {
        await using var connection = blog.CreateConnection();
        await using var results = await connection.QueryMultipleAsync(
            $"""{HandWritten.Authors}"Id" BETWEEN @first AND @last; {HandWritten.Posts}"AuthorId" BETWEEN @first AND @last""", new { first, last });
        return Attach((await results.ReadAsync<Author>()).AsList(), await results.ReadAsync<Post>());
    }

    public override async Task<int> InsertAsync(Draft draft)
    {
        await using var connection = blog.CreateConnection();
        return await connection.ExecuteScalarAsync<int>(Insert + " RETURNING \"Id\"", draft);
    }

    public override async Task InsertManyAsync(List<Draft> drafts)
    {
        await using var connection = blog.CreateConnection();
        await connection.OpenAsync();
        await using var transaction = await connection.BeginTransactionAsync();
        await connection.ExecuteAsync(Insert, drafts, transaction);
        await transaction.CommitAsync();
    }

    public override Task<List<Post>> SearchAsync(Search search) => ListAsync<Post>(Searches[HandWritten.ShapeOf(search)], search);

    private async Task<List<T>> ListAsync<T>(string sql, object parameters)
    {
        await using var connection = blog.CreateConnection();
        return (await connection.QueryAsync<T>(sql, parameters)).AsList();
    }
}
