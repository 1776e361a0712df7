namespace OrmGen.Tool.Scaffolding;

/// <summary>Marks the columns that Sequelize, Rails and Django keep up themselves, so that OrmGen goes on doing so.</summary>
internal static class Roles
{
    /// <param name="model">The model, whose properties have their names.</param>
    /// <param name="zone">The time zone of the database's sessions.</param>
    public static void Mark(ModelDraft model, string zone)
    {
        var candidates = model.Table.IsView || model.Key is [] ? [] : model.Properties.FindAll(property => property.Column is { IsComputed: false, IsIdentity: false });
        bool MarkFirst(string role, string[] names, Func<PropertyDraft, bool> fits)
        {
            // A table that is partitioned by the time of creation has that in its key.
            bool MayHave(PropertyDraft property) => role == "CreatedAt" || !model.Key.Contains(property);
            var found = candidates.Find(property => names.Contains(property.Name, StringComparer.OrdinalIgnoreCase) && MayHave(property) && fits(property));
            found?.Role = role;
            return found is not null;
        }

        // OrmGen's times are in UTC, which a column that the database fills with local time is not.
        var isLocal = !Defaults.IsUtc(zone) && candidates.Exists(property => property.Type.IsWallClock && Defaults.IsLocalNow(property.Column));
        bool IsTime(PropertyDraft property) => property.Type.Text is "DateTime" or "DateTimeOffset" && !(isLocal && property.Type.IsWallClock);
        static bool IsCounter(PropertyDraft property) => property.Type.Text is "int" or "long";

        var hasCreated = MarkFirst("CreatedAt", ["CreatedAt", "CreatedOn", "InsertedAt"], IsTime);
        var hasUpdated = MarkFirst("UpdatedAt", ["UpdatedAt", "UpdatedOn", "ModifiedAt"], IsTime);
        var hasDeleted = MarkFirst("DeletedAt", ["DeletedAt", "DiscardedAt"], property => IsTime(property) && property.Column is { IsNullable: true, Default: null });

        // Without a framework's other columns, or in a unique key, a version is more likely that of a product or a document.
        bool IsLock(PropertyDraft property) => IsCounter(property) && !property.Column.IsNullable && !model.Table.Indexes.Any(index => index.IsUnique && index.Columns.Contains(property.Column.Name));
        _ = MarkFirst("Version", ["LockVersion"], IsCounter) || ((hasCreated || hasUpdated || hasDeleted) && MarkFirst("Version", ["Version"], IsLock));
    }

    /// <summary>What was marked, for the output.</summary>
    public static IEnumerable<string> Describe(List<ModelDraft> models) =>
        from model in models
        from property in model.Properties
        where property.Role is not null
        group $"{model.Name}.{property.Name}" by property.Role into marked
        select $"Marked [{marked.Key}], so that {Effect(marked.Key)}: {string.Join(", ", marked)}.";

    private static string Effect(string role) => role switch
    {
        "CreatedAt" => "a create sets it",
        "UpdatedAt" => "each write sets it",
        "DeletedAt" => "a delete only sets it, and queries leave such rows out",
        _ => "each update checks and raises it",
    };
}
