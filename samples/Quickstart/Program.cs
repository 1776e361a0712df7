// The examples of Sequelize's "Querying" page and a tour of the model layer, each printed with its SQL and its rows.
// With no argument it uses the SQLite file quickstart.db; the one argument is a PostgreSQL connection string.
using OrmGen;
using Quickstart;

await using var db = new BlogDb(o => _ = args is [var postgres] ? o.UsePostgres(postgres) : o.UseSqlite("Data Source=quickstart.db"));
await db.Schema.SyncAsync();

var now = DateTime.UtcNow;
await db.Posts.All().DeleteAsync();
await db.Users.All().DeleteAsync();
await db.Users.CreateAsync(new() { Id = 2, Username = "ann", Age = 30, Hats = 2, PasswordHash = "secret" });
await db.Users.CreateAsync(new() { Id = 12, Username = "bob", Age = 41 });
await db.Posts.BulkCreateAsync(
[
    new() { AuthorId = 2, Title = "Boat trips", Rank = 6, CreatedAt = now.AddHours(-1), Tags = ["sea", "travel"], Seats = new(1, 5), Meta = new(new Audio(30)) },
    new() { AuthorId = 12, Title = "A cat", Description = "on a boat", Rank = 2000, CreatedAt = now.AddDays(-2), Tags = ["pets"], Meta = new(new Audio(10)) },
    new() { AuthorId = 12, Title = "Top hat", Status = "inactive", CreatedAt = now.AddDays(-9), Seats = new(5, 9) },
]);

var titles = db.Posts.OrderBy(p => p.Title).Select(p => p.Title);

await Show("Some attributes", db.Posts.OrderBy(p => p.Title).Select(p => (p.Title, p.Status)));
await Show("A named aggregate", db.Users.GroupBy(u => u.Age).OrderBy(u => u.Age).Select(u => HatCount.From(u.Age, Sql.Count(u.Hats))));
await Show("A model and an aggregate", db.Users.GroupBy(u => u.Id).OrderBy(u => u.Id).Select(u => (u, Sql.Count(u.Hats))), row => $"{row.Item1.Username}: {row.Item2}");
await Show("All attributes but one", db.Users.Where(u => u.Id == 2).Select(u => PublicUser.From(u)));

await Show("Equality", titles.Where(p => p.AuthorId == 12 && p.Status == "active"));
await Show("A function", titles.Where(p => p.Status.Length == 6));
await Show("Between and In", titles.Where(p => p.Rank.Between(6, 10) && p.AuthorId.In([1, 2])));
await Show("Patterns", titles.Where(p => p.Title.ILike("TOP%") || p.Title.LikeAny(["%cat", "%dog"])));
await Show("Column against column", titles.Where(p => p.Rank > p.AuthorId));
await Show("Or null", titles.Where(p => p.Rank < 1000 || p.Rank == null));
await Show("The last day", titles.Where(p => p.CreatedAt < now && p.CreatedAt > now.AddDays(-1)));
await Show("Either column", titles.Where(p => p.Title.Like("Boat%") || p.Description.Like("%boat%")));

await Show("An array", titles.Where(p => p.Tags.Overlaps(["pets", "food"])));
await Show("A range", titles.Where(p => p.Seats.Contains(5)));
await Show("Typed JSON", db.Posts.Where(p => p.Meta.Audio.Length > 20), post => $"{post.Title}: {post.Meta}");
await Show(
    "An include",
    db.Users.Include(u => u.Posts.Where(p => p.Status == "active")).OrderBy(u => u.Username),
    user => $"{user.Username}: {string.Join(", ", user.Posts!.Select(post => post.Title))}");

await Show("A page", titles.Offset(1).Limit(1));
await Show("Order by an association", titles.OrderByDescending(p => p.Author.Username).ThenBy(p => p.Rank, Nulls.First));
await Show("Order by raw SQL", db.Users.GroupBy(u => u.Username).OrderByDescending(u => Sql.Raw<int?>($"max({u.Age})")).Select(u => u.Username));

var update = db.Posts.Where(p => p.Rank != null).Set(p => p.Rank, p => p.Rank + 1);
Print("Update", update.ToSql(), [$"{await update.UpdateAsync()} updated"]);
Print("Delete", null, [$"{await db.Posts.Where(p => p.Status == "inactive").DeleteAsync()} deleted"]);

var notes = db.WithScopeValue(new Tenant(1)).Notes;
await db.Notes.Unscoped("Mine").All().ForceDeleteAsync();
await db.Remarks.All().DeleteAsync();
await db.WithScopeValue(new Tenant(2)).Notes.CreateAsync(new() { TenantId = 2, Text = "Not ours", Stars = 5 });
var note = await notes.CreateAsync(new() { TenantId = 1, Text = "Buy a hat", Stars = 4 });
await Show("Scopes and a hook", notes.Starred(3).Select(n => n.Slug));
await Show("A converter and an async hook", notes.Where(n => !n.Pinned).Include(n => n.Remarks), found => $"{found.Text}: {found.Remarks![0].Text}");
Print("Validation", null, (await notes.ValidateAsync(new() { Text = "Hats!", Stars = 9 })).SelectMany(error => error.Value));

var stale = await notes.FindByIdAsync(note.Id);
await notes.UpdateAsync(note);
try
{
    await notes.UpdateAsync(stale!);
}
catch (OptimisticLockException)
{
    Print("Optimistic locking", null, ["a stale copy was refused"]);
}

await notes.DeleteAsync(note);
await Show("Soft delete and timestamps", notes.WithDeleted().Select(n => (n.Text, n.DeletedAt != null, n.UpdatedAt > n.CreatedAt)));
await Show("A client's filter", titles.WhereJson("""{"rank": {"$gt": 1000}}""", allow: p => [p.Rank]));

static async Task Show<TRow, TColumns>(string title, Query<TRow, TColumns> query, Func<TRow, string>? describe = null) =>
    Print(title, query.ToSql(), (await query.FindAllAsync()).Select(describe ?? (row => $"{row}")));

static void Print(string title, SqlStatement? sql, IEnumerable<string> rows)
{
    Console.WriteLine(title);
    if (sql is not null)
    {
        Console.WriteLine($"  {sql.ToString().ReplaceLineEndings("\n  ")}");
    }

    foreach (var row in rows)
    {
        Console.WriteLine($"  => {row}");
    }

    Console.WriteLine();
}
