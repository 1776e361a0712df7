namespace OrmGen.Benchmarks;

/// <summary>Folds every column of a result into a number, cheaply enough to run inside the timed part.</summary>
internal static class Checksums
{
    public static long Of(Article post) => post.Id + OfValues(post);

    /// <summary>Leaves out the key, which for an inserted row depends on what ran before.</summary>
    public static long OfValues(Article post) =>
        (post.AuthorId * 3L) + Of(post.Title) + Of(post.Body) + Of(post.Status) + ((post.Rank ?? -1) * 5) + (post.Views * 7)
        + post.Price.GetHashCode() + (post.Published ? 11 : 0) + (post.CreatedAt.Ticks >> 16);

    public static long Of(PostTitle post) => post.Id + Of(post.Title);

    public static long Of(Author author) => author.Id + Of(author.Name) + (author.Id * InAnyOrder(author.Posts!, Of));

    public static long InAnyOrder<T>(List<T> rows, Func<T, long> checksum)
    {
        long sum = rows.Count;
        foreach (var row in rows)
        {
            sum += checksum(row);
        }

        return sum;
    }

    public static long InOrder(List<Post> posts)
    {
        long sum = posts.Count;
        foreach (var post in posts)
        {
            sum = (sum * 31) + Of(post);
        }

        return sum;
    }

    private static int Of(string text) => (text.Length * 13) + text[^1];
}
