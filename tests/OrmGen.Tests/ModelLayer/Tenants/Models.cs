using System.ComponentModel.DataAnnotations;

namespace OrmGen.Tests.ModelLayer.Tenants;

public sealed record Tenant(int Id);

public abstract class Owned
{
    public int Id { get; set; }

    public int TenantId { get; set; } = 1;

    [Unique] public required string Name { get; set; }

    public int Count { get; set; }

    [DeletedAt] public DateTime? DeletedAt { get; set; }

    [Scope(Default = true)] protected static Condition Mine(Expr<int> tenantId, Tenant tenant) => tenantId == tenant.Id;
}

[Model]
public partial class Doc : Owned
{
    public int? ParentId { get; set; }

    [BelongsTo] public Doc? Parent { get; set; }

    [HasMany(nameof(ParentId))] public List<Doc>? Children { get; set; }

    [BelongsToMany(typeof(Citation), ForeignKey = [nameof(Citation.FromId)], OtherKey = [nameof(Citation.ToId)])]
    public List<Doc>? Cited { get; set; }
}

[Model]
public partial class Citation
{
    [Key] public int FromId { get; set; }

    [Key] public int ToId { get; set; }
}

/// <summary>It has no tenant of its own: its boundary is that of its document.</summary>
[Model]
public partial class Page
{
    public int Id { get; set; }

    public int DocId { get; set; }

    [BelongsTo] public Doc? Doc { get; set; }

    [Scope(Default = true)] private static Condition Mine(PageColumns p, Tenant tenant) => p.Doc.TenantId == tenant.Id;
}

[Database(typeof(Doc), typeof(Citation), typeof(Page))]
public sealed partial class OfficeDb;
