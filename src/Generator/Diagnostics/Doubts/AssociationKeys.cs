using OrmGen.Generator.Parsing;

namespace OrmGen.Generator.Diagnostics;

/// <summary>Checks the foreign keys that a model's associations ended up with.</summary>
internal static class AssociationKeys
{
    public static void Check(Doubts doubts)
    {
        var links = doubts.Spec.Associations.SelectMany(association => LinksOf(association, doubts)).ToList();
        var guessed = new HashSet<AssociationSpec>();
        foreach (var link in links)
        {
            if (link.IsImplied && !guessed.Contains(link.Association) && (CheckRival(link, links, doubts) || CheckTwin(link, links, doubts)))
            {
                guessed.Add(link.Association);
            }

            foreach (var (key, referenced) in link.Key.Zip(link.Referenced, (key, referenced) => (key, referenced)))
            {
                KeyStorage.Compare(link.Holder.Column(key)!, link.Parent.Column(referenced)!, link.Property, link.Attribute, doubts);
            }
        }
    }

    private static IEnumerable<Link> LinksOf(AssociationSpec association, Doubts doubts)
    {
        var (owner, property) = (doubts.Table, doubts.Table.Property(association.Property));
        var attribute = AssociationParser.KindsOf(property).First().Attribute;
        var target = TableOf(AssociationParser.TargetOf(property, association.Kind));
        var (ours, theirs) = (association.OwnerProperties.ToArray(), association.TargetProperties.ToArray());
        if (association.Kind == AssociationKind.BelongsToMany)
        {
            var through = TableOf(attribute.Argument().Scalar());
            return
            [
                new(association, property, attribute, "ForeignKey", through, [.. association.ThroughOwnerProperties], owner, ours),
                new(association, property, attribute, "OtherKey", through, [.. association.ThroughTargetProperties], target, theirs),
            ];
        }

        return association.Kind == AssociationKind.BelongsTo
            ? [new(association, property, attribute, null, owner, ours, target, theirs)]
            : [new(association, property, attribute, null, target, theirs, owner, ours)];

        ParsedTable TableOf(object? type) => doubts.Catalog.Table(((INamedTypeSymbol)type!).OriginalDefinition).Value!;
    }

    /// <summary>Reports a key that came from a <c>[BelongsTo]</c>, though the holder also has an unclaimed column of the conventional name.</summary>
    private static bool CheckRival(Link link, List<Link> links, Doubts doubts)
    {
        var (holder, parent) = (link.Holder, link.Parent);
        var rival = Array.ConvertAll(link.Referenced, key => ForeignKeyResolver.Conventional(holder, parent, parent.Name, key));
        var fits = rival.Select((name, i) => holder.Column(name)?.Value.Symbol.IsSameAs(parent.Column(link.Referenced[i])!.Value.Symbol) == true);
        if (link.Association.Kind == AssociationKind.BelongsTo || rival.SequenceEqual(link.Key) || fits.Contains(false)
            || (holder == parent && rival.SequenceEqual(link.Referenced))
            || links.Exists(other => other.Holder == holder && other.Key.SequenceEqual(rival) && Settles(other, link)))
        {
            return false;
        }

        var names = string.Join(", ", rival.Select(name => $"nameof({Identifiers.Escape(holder.Name)}.{Identifiers.Escape(name)})"));
        var fix = Fixes.AddArgument($"Use {string.Join(" and ", rival)}", link.Setting is null ? names : $"{link.Setting} = [{names}]");
        var at = doubts.PlaceOf(link.Attribute);
        doubts.Report(
            Rules.GuessedAssociationKey, at, fix, at, link.Property.Description, ForeignKeyResolver.Describe(holder, link.Key),
            $"because that has a [BelongsTo], though {ForeignKeyResolver.Describe(holder, rival)} has the conventional name");
        return true;
    }

    /// <summary>Whether naming a key in <paramref name="other"/> leaves <paramref name="link"/> no choice.</summary>
    private static bool Settles(Link other, Link link) =>
        !other.IsImplied && (other.Association == link.Association || (other.Setting is null && link.Setting is null));

    /// <summary>Reports an association that would always hold the same rows as another, such as sent and received messages.</summary>
    private static bool CheckTwin(Link link, List<Link> links, Doubts doubts)
    {
        var own = link.Association;
        var twin = links.Find(other => other.Association != own && (!other.IsImplied || links.IndexOf(other) < links.IndexOf(link))
            && other.Setting == link.Setting && HaveSameRows(other.Association, own));
        if (twin is null || own.Kind == AssociationKind.BelongsTo || links.Exists(other => other.Association == own && !other.IsImplied))
        {
            return false;
        }

        doubts.Report(
            Rules.GuessedAssociationKey, doubts.PlaceOf(link.Attribute), link.Property.Description, ForeignKeyResolver.Describe(link.Holder, link.Key),
            $"and so has the same rows as '{twin.Property.Description}'");
        return true;
    }

    private static bool HaveSameRows(AssociationSpec first, AssociationSpec second) =>
        (first.Kind, first.Target, first.Through, first.TargetProperties, first.ThroughOwnerProperties, first.ThroughTargetProperties, first.FixedValues).Equals(
            (second.Kind, second.Target, second.Through, second.TargetProperties, second.ThroughOwnerProperties, second.ThroughTargetProperties, second.FixedValues));

    /// <summary>One foreign key of an association. <paramref name="Setting"/> names it, unless the attribute's own arguments do.</summary>
    private sealed record Link(
        AssociationSpec Association, Property Property, AttributeData Attribute, string? Setting,
        ParsedTable Holder, string[] Key, ParsedTable Parent, string[] Referenced)
    {
        public bool IsImplied => (Setting is null ? Attribute.Argument() : Attribute.Argument(Setting)).Texts().Length == 0;
    }
}
