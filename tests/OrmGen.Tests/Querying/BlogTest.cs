using System.Runtime.CompilerServices;

namespace OrmGen.Tests.Querying;

/// <summary>The rows that the query tests share.</summary>
public abstract class BlogTest : DatabaseTest
{
    protected static readonly DateTime Now = new(2024, 2, 29, 23, 59, 58, 999, 999, DateTimeKind.Utc);

    protected async Task<BlogDb> BlogAsync(Engine engine)
    {
        var db = await CreateAsync<BlogDb>(engine);
        await db.Posts.SeedAsync(
            new() { AuthorId = 2, Title = "Boat trips", Rank = 6, Pinned = true, CreatedAt = Now.AddHours(-1), UpdatedAt = Now },
            new() { AuthorId = 12, Title = "A cat", Description = "on a boat", Rank = 10, Pinned = false, CreatedAt = Now.AddDays(-2), UpdatedAt = Now, DeletedAt = Now },
            new() { AuthorId = 12, Title = "hat", Description = "hat", Status = "inactive", Rank = 2000, CreatedAt = Now },
            new() { AuthorId = 4, Title = "Top HAT", Status = "draft", CreatedAt = Now.AddHours(-23) });
        await db.Users.SeedAsync(
            new() { Username = "ann", Age = 30, Hats = 2, CompanyId = 1, Active = true },
            new() { Username = "bob", Age = 41, CompanyId = 1, Active = true },
            new() { Username = "cy", Age = 25, Hats = 0, CompanyId = 2 },
            new() { Username = "di", Age = 30, Hats = 5 });
        await db.Lines.SeedAsync(
            new() { UnitPrice = 0.10m, Quantity = 3, Shipped = 3, Serial = 3, Shelf = 5, Floor = 1, Weight = 2.5, Ratio = 0.5f, Priority = Priority.High, Urgency = Priority.High },
            new() { UnitPrice = 19.99m, Quantity = -7, Shipped = 2, Serial = 5_000_000_000, Shelf = short.MaxValue, Floor = 200, Weight = 3.5, Ratio = 8, Urgency = Priority.Low },
            new() { UnitPrice = 2.50m, Quantity = 10, Weight = -0.5, Priority = Priority.Medium });
        return db;
    }

    protected async Task<Table<Word, WordColumns>> WordsAsync(Engine engine, params string?[] texts)
    {
        var db = await CreateAsync<BlogDb>(engine);
        await db.Words.SeedAsync(texts.Select(text => new Word(0, text)));
        return db.Words;
    }
}

internal static class Matching
{
    /// <summary>Asserts the keys of the rows that a filter matches.</summary>
    public static async Task MatchesAsync<TModel, TColumns>(
        this Query<TModel, TColumns> query, int[] ids, Func<TColumns, Expr<bool>> filter, [CallerArgumentExpression(nameof(filter))] string text = "")
    {
        var found = await query.Where(filter).Select(_ => Sql.Raw<int>($"\"Id\"")).FindAllAsync();
        Assert.True(ids.SequenceEqual(found.Order()), $"{text} should match [{string.Join(", ", ids)}], but matched [{string.Join(", ", found.Order())}].");
    }
}
