using OrmGen;

await using var db = new BlogDb(o => o.UseSqlite(args[0]));
var checksum = 0;
foreach (var author in await db.Authors.Where(a => a.Id > 990).OrderBy(a => a.Name).Limit(5).FindAllAsync())
{
    checksum += author.Id + author.Name.Length;
}

Console.WriteLine(checksum);

[Model]
internal sealed partial class Author
{
    public int Id { get; set; }
    public required string Name { get; set; }
}

[Database]
internal sealed partial class BlogDb;
