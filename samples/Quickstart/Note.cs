using System.ComponentModel.DataAnnotations;
using System.ComponentModel.DataAnnotations.Schema;
using OrmGen;

namespace Quickstart;

public sealed record Tenant(int Id);

/// <summary>Uses each part of the model layer: validation, timestamps, soft delete, locking, scopes, hooks and a converter.</summary>
[Model, Table("ormgen_quickstart_notes")]
public partial class Note
{
    public int Id { get; set; }
    public int TenantId { get; set; }
    [Required, StringLength(40), NoShouting] public required string Text { get; set => field = value.Trim(); }
    [Range(1, 5)] public int Stars { get; set; } = 1;
    public string Slug { get; set; } = "";
    [Converter(typeof(YesNoConverter))] public bool Pinned { get; set; }
    [CreatedAt] public DateTime CreatedAt { get; set; }
    [UpdatedAt] public DateTime UpdatedAt { get; set; }
    [DeletedAt] public DateTime? DeletedAt { get; set; }
    [Version] public int Version { get; set; }

    [HasMany(nameof(Remark.SubjectId), Constraint = false), AssociationScope(nameof(Remark.Subject), "note")]
    public List<Remark>? Remarks { get; set; }

    [Scope(Default = true)] private static Condition Mine(NoteColumns n, Tenant tenant) => n.TenantId == tenant.Id;

    [Scope] private static Condition Starred(NoteColumns n, int stars) => n.Stars >= stars;

    [Hook(On.BeforeSave)] private void MakeSlug() => Slug = Text.Replace(' ', '-');

    [Hook(On.AfterCreate)]
    private async Task RemarkAsync(HookContext context, CancellationToken ct) =>
        await ((BlogDb)context.Database).Notes.Related(this, n => n.Remarks).CreateAsync(new() { Text = "created" }, cancellationToken: ct);
}

[Model, Table("ormgen_quickstart_remarks")]
public partial class Remark
{
    public int Id { get; set; }
    public string Subject { get; set; } = "";
    public int SubjectId { get; set; }
    public required string Text { get; set; }
}

public sealed class YesNoConverter : IValueConverter<bool, string>
{
    public string ToStored(bool value) => value ? "Y" : "N";

    public bool FromStored(string stored) => stored == "Y";
}

[AttributeUsage(AttributeTargets.Property)]
public sealed class NoShoutingAttribute() : ValidationAttribute("{0} must not shout.")
{
    public override bool IsValid(object? value) => value is not string text || !text.EndsWith('!');
}
