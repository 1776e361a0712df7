namespace WebApi;

/// <summary>What a client may write. To replace a post it sends back the version that it read.</summary>
public sealed record PostInput(string Slug, string Title, int Rank = 0, string[]? Tags = null, int Version = 0);

public sealed record CommentInput(string Text);

internal static class PostEndpoints
{
    private const int LargestPage = 100;

    public static void Map(RouteGroupBuilder posts)
    {
        posts.MapGet("/", ListAsync);
        posts.MapGet("/{id:int}", GetAsync);
        posts.MapPost("/", CreateAsync);
        posts.MapPut("/{id:int}", ReplaceAsync);
        posts.MapDelete("/{id:int}", DeleteAsync);
        posts.MapPost("/{id:int}/comments", CommentAsync);
    }

    private static Task<Page<Post>> ListAsync(BlogDb db, string? where, string? order, int? size, string? cursor, CancellationToken cancellationToken) => db.Posts
        .WhereJson(where, allow: p => [p.Slug, p.Title, p.Rank, p.Tags, p.CreatedAt])
        .OrderByText(order, allow: p => [p.Id, p.Title, p.Rank, p.CreatedAt])
        .Include(p => p.Comments.OrderByDescending(c => c.Id).Limit(3))
        .PageAsync(Math.Clamp(size ?? 20, 1, LargestPage), cursor, cancellationToken);

    private static async Task<IResult> GetAsync(BlogDb db, int id, CancellationToken cancellationToken) =>
        await db.Posts.Include(p => p.Comments).FindByIdAsync(id, cancellationToken) is { } post ? Results.Ok(post) : Results.NotFound();

    private static async Task<IResult> CreateAsync(BlogDb db, PostInput input, CancellationToken cancellationToken)
    {
        var post = await db.Posts.CreateAsync(new() { Slug = input.Slug, Title = input.Title, Rank = input.Rank, Tags = input.Tags ?? [] }, cancellationToken);
        return Results.Created($"/posts/{post.Id}", post);
    }

    private static async Task<IResult> ReplaceAsync(BlogDb db, int id, PostInput input, CancellationToken cancellationToken)
    {
        if (await db.Posts.FindByIdAsync(id, cancellationToken) is not { } post)
        {
            return Results.NotFound();
        }

        (post.Slug, post.Title, post.Rank, post.Tags, post.Version) = (input.Slug, input.Title, input.Rank, input.Tags ?? [], input.Version);
        await db.Posts.UpdateAsync(post, cancellationToken);
        return Results.Ok(post);
    }

    private static async Task<IResult> DeleteAsync(BlogDb db, int id, CancellationToken cancellationToken) =>
        await db.Posts.Where(p => p.Id == id).DeleteAsync(cancellationToken) > 0 ? Results.NoContent() : Results.NotFound();

    private static async Task<IResult> CommentAsync(BlogDb db, int id, CommentInput input, CancellationToken cancellationToken) =>
        await db.Posts.FindByIdAsync(id, cancellationToken) is { } post
            ? Results.Created($"/posts/{id}", await db.Posts.Related(post, p => p.Comments).CreateAsync(new() { Text = input.Text }, cancellationToken))
            : Results.NotFound();
}
