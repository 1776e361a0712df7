namespace OrmGen.Generator.Tests;

/// <summary>Help beside the compiler's own error.</summary>
public class HabitTests
{
    [Fact]
    public void An_object_created_in_Select_is_explained() => Blog.AssertReports("OG0120", """
        _ = db.Posts.Select(x => [|new { x.Id, x.Title }|]);
        _ = db.Posts.Where(x => x.Live).Select(x => [|new Summary(x.Id, x.Title)|]);
        _ = db.Posts.Join(db.Users, (x, y) => x.AuthorId == y.Id).Select((x, y) => [|new { x.Id, y.Name }|]);
        """, "new { id, title }");

    [Fact]
    public void Contains_with_a_column_is_explained() => Blog.AssertReports("OG0121", """
        _ = db.Posts.Where(x => [|ids.Contains(x.Id)|]);
        _ = db.Posts.Where(x => x.Live && ![|ids.ToList().Contains(x.Rank)|]);
        _ = db.Posts.Where(x => [|db.Users.Select(y => y.Id).Contains(x.AuthorId)|]);
        _ = db.Posts.Where(x => [|text.Contains(x.Title)|]);
        """, "x.Id.In(ids)", "Sql.Value(text).Contains(x.Title)");

    [Fact]
    public void Every_LINQ_method_in_a_chain_is_explained() => Blog.AssertReports("OG0122", """
        await db.Posts.[|AsNoTracking|]().OrderBy(x => x.Id).[|Skip|](5).[|Take|](5).[|ToListAsync|]();
        await given.[|FirstOrDefaultAsync|](x => x.Live, ct);
        await given.[|CountAsync|](x => x.Live);
        await given.[|SingleAsync|]();
        _ = db.Users.Include(y => y.Posts.[|Take|](1));
        _ = given.Include(x => x.Author).[|ThenInclude|](y => y.Company);
        _ = given.[|ToList|]().Take(1);
        """, "Use FindAllAsync", "Use Where(...).FindOneAsync()", "Use Limit", "Use Offset", "Nest the include");

    [Fact]
    public void An_operator_on_the_wrong_type_is_explained() => Blog.AssertReports("OG0123", """
        _ = db.Posts.Where(x => x.Id.[|Like|]("1%"));
        _ = db.Posts.Where(x => x.Title.[|Overlaps|](ids));
        _ = db.Posts.Where(x => x.Day.[|Hour|] == 1);
        _ = db.Posts.Where(x => x.Rank.[|HasValue|]);
        _ = db.Posts.Where(x => [|x.Id == "2"|]);
        _ = db.Posts.Where(x => [|x.Title * 2|] > 1);
        _ = db.Posts.Where(x => [|x.Day > 5|]);
        _ = db.Posts.Where(x => [|n > 0 && x.Live|]);
        _ = db.Posts.Where(x => [|!x.Title|]);
        """, "Like does not apply to 'x.Id' (a column of int). It is for text", "arrays, ranges", "(a column of int) and '\"2\"' (string)", "WhereIf");

    [Fact]
    public void A_table_that_the_database_does_not_list_is_explained() => Markup.AssertSpans(
        "OG0124",
        """
        [Model] partial record Post(int Id);
        [Model] partial record Tag(int Id);
        [Database(typeof(Post))] partial class Db { static object[] Read(Db db) => [db.[|Tags|].CountAsync(), db.[|Tags|], db.Posts, db.Typo]; }
        """,
        source => new(source),
        compiles: false);

    [Fact]
    public void LINQ_over_rows_and_the_right_spellings_are_fine() => Blog.AssertQuiet("""
        var posts = await db.Posts.Select(x => (x.Id, x.Title), (id, title) => new { id, title }).FindAllAsync();
        _ = posts.Skip(1).Take(1).Where(post => ids.Contains(post.id)).Select(post => new { post.title }).ToList();
        await db.Posts.StreamAsync().Take(1).ToListAsync();
        _ = db.Posts.Where(x => x.Id.In(ids) && x.Tags.Contains(text) && x.Id.Cast<string>().Like("1%") && x.Day.Year == 2000);
        """);

    [Fact]
    public void Other_mistakes_are_left_to_the_compiler()
    {
        var found = Blog.Project(Blog.Method("""
            _ = ids.Take("1");
            _ = ids.Contains(text);
            _ = p.Title.Like(1);
            _ = p.Title.Typo();
            _ = p.Id == missing;
            _ = p.Typo > 1;
            await given.CountAsync(1);
            _ = given.Select(x => x.Typo);
            """)).Build().Diagnostics;

        Assert.NotEmpty(found);
        Assert.All(found, diagnostic => Assert.StartsWith("CS", diagnostic.Id));
    }

    [Fact]
    public void Half_typed_statements_crash_no_analyzer()
    {
        string[] statements =
        [
            "foreach (var a in await db.Users.Include(y => y.Posts.Limit(n)).Offset(n).FindAllAsync()) await db.Posts.FindByIdAsync(a.Posts[0].Author?.Id ?? 0);",
            "db.Posts.Where(x => ids.Contains(x.Id) && Sql.Count() > 1 ? x.Rank is null : x.Title.Equals(text)).Select(x => new { x.Id }).Take(1).DeleteAsync();",
            "var b = b + Sql.Unsafe(b); var c = c.Author; await db.Logs.UpsertAsync(new(string.Concat(p.Id, c.Author)));",
        ];
        var variants = statements.SelectMany(statement => System.Text.RegularExpressions.Regex.Matches(statement, @"\w+").Select(word => statement.Remove(word.Index, word.Length)));
        var methods = variants.Select((variant, index) => $"namespace N{index} {{ {Blog.Method(variant)} }}");

        var found = (Blog.Project("") with { Sources = [.. methods, .. Blog.Project("").Sources] }).Build().Diagnostics;

        Assert.Contains(found, diagnostic => diagnostic.Id == "OG0111");
        Assert.DoesNotContain(found, diagnostic => diagnostic.Id == "AD0001");
    }
}
