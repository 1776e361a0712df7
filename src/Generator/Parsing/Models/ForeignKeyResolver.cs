namespace OrmGen.Generator.Parsing;

/// <summary>A foreign key's properties, and those of the other model that they refer to.</summary>
internal sealed record ForeignKey(string[] Properties, string[] Referenced);

/// <summary>Finds and checks the keys of one association. The <i>holder</i> has the foreign key, and it refers to the <i>parent</i>.</summary>
internal sealed class ForeignKeyResolver(Property property, AttributeData attribute, Catalog catalog, Problems problems)
{
    private bool SetsNull => attribute.Argument("OnDelete").EnumMember() == "SetNull" || attribute.Argument("OnUpdate").EnumMember() == "SetNull";

    public ForeignKey? BelongsTo(ParsedTable owner, ParsedTable target) =>
        Resolve(owner, target, attribute.Argument().Texts(), attribute.Argument("TargetKey").Texts(), prefix: property.Name);

    public ForeignKey? Has(ParsedTable owner, ParsedTable target) =>
        ResolveInverse(target, owner, attribute.Argument().Texts(), attribute.Argument("SourceKey").Texts(), except: [], $"[{attribute.ShortName()}(nameof(...))]");

    public (ForeignKey ToOwner, ForeignKey ToTarget)? Through(ParsedTable owner, ParsedTable target, ParsedTable through)
    {
        // When a model is linked to itself, naming either key leaves one choice for the other.
        var otherKey = attribute.Argument("OtherKey").Texts();
        var toOwner = ResolveInverse(through, owner, attribute.Argument("ForeignKey").Texts(), attribute.Argument("SourceKey").Texts(), otherKey, "ForeignKey = [nameof(...)]");
        var toTarget = toOwner is null
            ? null
            : ResolveInverse(through, target, otherKey, attribute.Argument("TargetKey").Texts(), toOwner.Properties, "OtherKey = [nameof(...)]");
        if (toTarget is not null && toTarget.Properties.SequenceEqual(toOwner!.Properties))
        {
            Report(Rules.MissingAssociationKey, $"two different foreign keys in '{through.Name}'", "Name them with ForeignKey and OtherKey");
            return null;
        }

        return toTarget is null ? null : (toOwner!, toTarget);
    }

    public static string Describe(ParsedTable table, IEnumerable<string> properties) => string.Join(" and ", properties.Select(name => $"'{table.Name}.{name}'"));

    private static string DescribeTypes(ParsedTable table, string[] properties) =>
        string.Join(" and ", properties.Select(name => $"'{table.Name}.{name}' ({table.Column(name)!.Value.Symbol.ShortName()})"));

    /// <summary><c>Author</c> and <c>Id</c> give <c>AuthorId</c>. So do <c>Author</c> and <c>UserId</c>, for a parent named <c>User</c>.</summary>
    public static string Conventional(ParsedTable holder, ParsedTable parent, string prefix, string key)
    {
        var shortened = key.Length > parent.Name.Length && key.StartsWith(parent.Name, StringComparison.Ordinal) ? prefix + key.Substring(parent.Name.Length) : prefix + key;
        return Declared(prefix + key) ?? Declared(shortened) ?? shortened;

        string? Declared(string name) => holder.Declares(name)
            ? name
            : holder.Columns.Find(column => string.Equals(column.Property.Name, name, StringComparison.OrdinalIgnoreCase))?.Property.Name;
    }

    /// <summary>Resolves a key that another model holds, by way of that model's <c>[BelongsTo]</c> if it has one.</summary>
    private ForeignKey? ResolveInverse(ParsedTable holder, ParsedTable parent, string[] given, string[] referenced, string[] except, string example)
    {
        var inverses = holder.Properties
            .Where(other => other.Attributes.Find(AttributeNames.BelongsTo) is not null && other.Type.IsSameAs(parent.Symbol))
            .Select(other => new ForeignKeyResolver(other, other.Attributes.Find(AttributeNames.BelongsTo)!, catalog, new(holder.Symbol)).BelongsTo(holder, parent))
            .ToList();
        var candidates = inverses.OfType<ForeignKey>()
            .Where(key => given.Length > 0 ? key.Properties.SequenceEqual(given) : !key.Properties.SequenceEqual(except))
            .Where(key => referenced.Length == 0 || key.Referenced.SequenceEqual(referenced))
            .GroupBy(key => Describe(holder, key.Properties))
            .ToList();
        if (candidates.Count > 1)
        {
            Report(Rules.AmbiguousAssociationKey, string.Join(", ", candidates.Select(group => group.Key)), example);
            return null;
        }

        if (candidates is [var only])
        {
            return Resolve(holder, parent, only.First().Properties, only.First().Referenced, parent.Name);
        }

        // A broken [BelongsTo] has its own diagnostic.
        return given.Length == 0 && inverses.Contains(null) ? null : Resolve(holder, parent, given, referenced, parent.Name);
    }

    private ForeignKey? Resolve(ParsedTable holder, ParsedTable parent, string[] given, string[] referenced, string prefix)
    {
        referenced = referenced.Length > 0 ? referenced : parent.Key;
        if (referenced.Length == 0)
        {
            problems.Add(
                Rules.MissingAssociationKey, attribute, Fixes.AddKey(parent), property.Description, $"a key on '{parent.Name}'", "Give that model an Id or [Key] property, or name a unique property with TargetKey or SourceKey");
            return null;
        }

        var properties = given.Length > 0 ? given : Array.ConvertAll(referenced, key => Conventional(holder, parent, prefix, key));
        if (!AreColumns(parent, referenced, fix: () => null) || !AreColumns(holder, properties, fix: () => AddForeignKey(holder, parent, properties, referenced)))
        {
            return null;
        }

        if (holder.Symbol.IsSameAs(parent.Symbol) && properties.SequenceEqual(referenced))
        {
            Report(Rules.MissingAssociationKey, $"a foreign key other than {Describe(holder, properties)}, which is what it refers to", "Name the foreign key in the attribute");
        }
        else if (properties.Length != referenced.Length
            || properties.Where((name, i) => !holder.Column(name)!.Value.Symbol.IsSameAs(parent.Column(referenced[i])!.Value.Symbol)).Any())
        {
            Report(Rules.MismatchedAssociationKey, DescribeTypes(holder, properties), DescribeTypes(parent, referenced));
        }
        else if (!parent.IsUniqueOn(referenced))
        {
            Report(Rules.NonUniqueReferencedKey, Describe(parent, referenced));
        }
        else
        {
            CheckSetNull(holder, properties);
            return new(properties, referenced);
        }

        return null;
    }

    private bool AreColumns(ParsedTable table, string[] properties, Func<Fix?> fix)
    {
        if (Array.Find(properties, name => !table.Declares(name)) is { } missing)
        {
            problems.Add(Rules.MissingAssociationKey, attribute, fix(), property.Description, $"a column property '{table.Name}.{missing}'", "Add it, or name the right one in the attribute");
        }

        return properties.All(name => table.Column(name) is not null);
    }

    /// <summary>A model's first row can refer to no other, so a key to the same model is nullable.</summary>
    private Fix? AddForeignKey(ParsedTable holder, ParsedTable parent, string[] properties, string[] referenced) => properties.Length != referenced.Length
        ? null
        : Fixes.AddForeignKey(holder, [
            .. properties.Select((name, i) => (Name: name, parent.Column(referenced[i])!.Spec.Value.Type))
                .Where(key => !holder.Declares(key.Name))
                .Select(key => SetsNull || holder == parent ? (key.Name, key.Type.OrNull()) : key),
        ]);

    private void CheckSetNull(ParsedTable holder, string[] properties)
    {
        if (SetsNull && Array.Find(properties, name => !holder.Column(name)!.Spec.Value.Type.IsNullable) is { } required)
        {
            Report(Rules.SetNullOnRequiredKey, $"{holder.Name}.{required}");
        }
    }

    private void Report(DiagnosticDescriptor rule, params string[] details) => problems.Add(rule, attribute, [property.Description, .. details]);
}
