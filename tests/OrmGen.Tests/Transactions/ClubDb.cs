namespace OrmGen.Tests.Transactions;

[Database(typeof(Member), typeof(Badge))]
public sealed partial class ClubDb
{
    public Task<Member> JoinAsync(string name, int points = 0) => Members.CreateAsync(new() { Name = name, Points = points });

    public Task<List<string>> NamesAsync() => Members.OrderBy(m => m.Name).Select(m => m.Name).FindAllAsync();
}

[Model(Naming = Naming.SnakeCase)]
public partial class Member
{
    public int Id { get; set; }
    [Unique] public required string Name { get; set; }
    public int Points { get; set; }
    [HasMany(nameof(Badge.MemberId))] public List<Badge>? Badges { get; set; }
}

[Model(Naming = Naming.SnakeCase)]
public partial class Badge
{
    public int Id { get; set; }
    public int MemberId { get; set; }
    [BelongsTo(Deferrable = Deferrable.InitiallyImmediate)] public Member? Member { get; set; }
}

/// <summary>An error of the application's own, thrown to make a transaction roll back.</summary>
public sealed class AbandonedException : Exception;
