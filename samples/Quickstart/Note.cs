using System.ComponentModel.DataAnnotations;
using System.ComponentModel.DataAnnotations.Schema;
using OrmGen;

namespace Quickstart;

public sealed record Tenant(int Id);

/// <summary>Uses each part of the model layer: validation, timestamps, soft delete, locking, scopes and hooks.</summary>
[Model, Table("ormgen_quickstart_notes")]
public partial class Note
{
    public int Id { get; set; }
    public int TenantId { get; set; }
    [Required, StringLength(40)] public required string Text { get; set; }
    [Range(1, 5)] public int Stars { get; set; } = 1;
    public string Slug { get; set; } = "";
    [CreatedAt] public DateTime CreatedAt { get; set; }
    [UpdatedAt] public DateTime UpdatedAt { get; set; }
    [DeletedAt] public DateTime? DeletedAt { get; set; }
    [Version] public int Version { get; set; }

    [Scope(Default = true)] private static Condition Mine(NoteColumns n, Tenant tenant) => n.TenantId == tenant.Id;

    [Scope] private static Condition Starred(NoteColumns n, int stars) => n.Stars >= stars;

    [Hook(On.BeforeSave)] private void MakeSlug() => Slug = Text.Replace(' ', '-');
}
