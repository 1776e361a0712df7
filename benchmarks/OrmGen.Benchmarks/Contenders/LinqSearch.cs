namespace OrmGen.Benchmarks;

/// <summary>The search as both LINQ providers write it.</summary>
internal static class LinqSearch
{
    public static IQueryable<Post> Matching(this IQueryable<Post> posts, Search search)
    {
        var (authorId, status, minRank, minViews) = search;
        posts = posts.Where(p => p.AuthorId == authorId);
        posts = status is null ? posts : posts.Where(p => p.Status == status);
        posts = minRank is null ? posts : posts.Where(p => p.Rank >= minRank);
        posts = minViews is null ? posts : posts.Where(p => p.Views >= minViews);
        return posts.OrderByDescending(p => p.Id).Take(20);
    }
}
