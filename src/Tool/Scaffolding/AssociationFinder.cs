using OrmGen.Generator.Names;

namespace OrmGen.Tool.Scaffolding;

/// <summary>Turns foreign keys into associations in both directions, and join tables into many-to-many ones.</summary>
internal sealed class AssociationFinder(List<ModelDraft> models, Action<string> warn)
{
    private List<Link> _links = [];

    public void Find()
    {
        var candidates = models.SelectMany(model => model.Table.ForeignKeys.Select(key => Resolve(model, key))).OfType<Link>()
            .DistinctBy(link => (link.Holder, link.Target, string.Join('\0', link.Key.Columns))).ToList();
        Reconcile(candidates);
        _links = candidates.FindAll(link => link.Pairs.All(pair => pair.Own.Type.Text == pair.Other.Type.Text) || LeaveOut(link.Holder, link.Key, "its columns have other types than those that it refers to"));
        var joins = models.Select(JoinedBy).OfType<Link[]>().ToList();
        _links.ForEach(link => AddBelongsTo(link, isJoin: joins.Exists(pair => pair.Contains(link))));
        foreach (var pair in joins)
        {
            AddBelongsToMany(pair[0], pair[1]);
            AddBelongsToMany(pair[1], pair[0]);
        }

        // The rows of a join table are of interest only if they say more than that the two are linked.
        _links.FindAll(link => !joins.Exists(pair => pair.Contains(link) && !HasPayload(pair))).ForEach(AddInverse);
    }

    private static bool HasPayload(Link[] pair) => pair[0].Holder.Properties.Except(pair[0].Holder.Key).Except(pair.SelectMany(link => link.Properties)).Any();

    /// <summary>Both ends of an association need one C# type. Integers widen, and an empty column follows its target.</summary>
    private static void Reconcile(List<Link> links)
    {
        string[] sizes = ["short", "int", "long"];
        var pairs = links.SelectMany(link => link.Pairs).ToList();
        foreach (var (own, other) in pairs.Where(pair => pair.Own.Type.IsGuess && !pair.Own.Type.IsInteger && pair.Other.Type.Name != "string"))
        {
            own.Type = other.Type;
        }

        while (pairs.Find(pair => pair.Own.Type.IsInteger && pair.Other.Type.IsInteger && pair.Own.Type.Name != pair.Other.Type.Name) is ({ } own, { } other))
        {
            var (narrow, wide) = Array.IndexOf(sizes, own.Type.Name) < Array.IndexOf(sizes, other.Type.Name) ? (own, other) : (other, own);
            narrow.Type = narrow.Type with { Name = wide.Type.Name, TypeName = narrow.Column.Type is "smallint" or "integer" ? narrow.Column.Type : narrow.Type.TypeName };
        }
    }

    /// <summary>Where a property of <paramref name="from"/> hides the class, only text can name the member.</summary>
    private static string Names(ModelDraft from, ModelDraft model, PropertyDraft[] properties) => CSharp.Arguments(properties.Select(property =>
        from == model ? $"nameof({property.Name})"
        : from.Properties.Exists(other => other.Name == model.Name) || from.Associations.Exists(other => other.Name == model.Name && other.Type != model.Name) ? CSharp.Text(property.Name)
        : $"nameof({model.Name}.{property.Name})"));

    private static string? Referenced(string argument, ModelDraft from, Link link) => link.RefersToKey ? null : $"{argument} = [{Names(from, link.Target, link.Referenced)}]";

    private Link? Resolve(ModelDraft holder, ForeignKeyDescription key)
    {
        var target = models.Find(model => model.Table.Name == key.Target);
        var (properties, referenced) = (holder.Find(key.Columns), target?.Find(key.TargetColumns));
        var problem = target is null ? $"\"{key.Target}\" has no model"
            : properties is null || referenced is null ? "one of its columns was left out"
            : !target.IsUniqueOn(referenced) || properties.SequenceEqual(referenced) ? "it does not refer to another row by a unique key"
            : null;
        return problem is null || LeaveOut(holder, key, problem) ? new(holder, properties!, target!, referenced!, key) : null;
    }

    private bool LeaveOut(ModelDraft holder, ForeignKeyDescription key, string reason)
    {
        warn($"Foreign key \"{key.Name}\" of \"{holder.Table.Name}\" has no association, because {reason}. It stays in the database.");
        return false;
    }

    /// <summary>The two foreign keys that together are unique, in a table that is keyed by them or has nothing else.</summary>
    private Link[]? JoinedBy(ModelDraft model) =>
        (from first in _links.Where(link => link.Holder == model)
         from second in _links.Where(link => link.Holder == model).SkipWhile(link => link != first).Skip(1)
         let both = first.Properties.Concat(second.Properties).ToList()
         where first.Target != model && second.Target != model && both.Distinct().Count() == both.Count && model.IsUniqueOn(both)
         where model.Key.ToHashSet().SetEquals(both) || !HasPayload([first, second])
         select new[] { first, second }).FirstOrDefault();

    private bool HasRival(Link link) => _links.Exists(other => other != link && other.Holder == link.Holder && other.Target == link.Target);

    private static void AddBelongsTo(Link link, bool isJoin)
    {
        var (holder, key) = (link.Holder, link.Key);
        var name = holder.Members.Take(link.Stem, link.Stem + link.Target.Name);
        var conventional = link.Referenced.Select(property => property.Name).Select(own => holder.Members.IsFree(name + own) && own.StartsWith(link.Target.Name, StringComparison.Ordinal)
            && own != link.Target.Name ? name + own[link.Target.Name.Length..] : name + own);
        var isNullable = link.Properties.All(property => property.Column.IsNullable);

        // Every key gets an inverse, which makes cascade the default of a required one.
        var usual = isJoin || !link.Properties.Any(property => property.Column.IsNullable) ? ReferentialAction.Cascade : isNullable ? ReferentialAction.SetNull : ReferentialAction.NoAction;
        string? Rule(string argument, ReferentialAction action, ReferentialAction implied) =>
            action == implied ? null : $"{argument} = ReferentialAction.{(action == ReferentialAction.SetNull && !isNullable ? ReferentialAction.NoAction : action)}";

        string?[] arguments =
        [
            conventional.SequenceEqual(link.Properties.Select(property => property.Name)) ? null : Names(holder, holder, link.Properties),
            Rule("OnDelete", key.OnDelete, usual),
            Rule("OnUpdate", key.OnUpdate, ReferentialAction.Cascade),
            key.Deferrable == Deferrable.No ? null : $"Deferrable = Deferrable.{key.Deferrable}",
        ];
        holder.Referring.UnionWith(link.Properties);
        holder.Associations.Add(new("BelongsTo", name, link.Target, () => [arguments[0], Referenced("TargetKey", holder, link), .. arguments[1..]]));
    }

    private void AddInverse(Link link)
    {
        var (holder, target) = (link.Holder, link.Target);
        var isOne = holder.IsUniqueOn(link.Properties);
        var plain = isOne ? holder.Name : Plurals.Of(holder.Name);
        var name = holder == target && link.Stem == "Parent" ? target.Members.Take(isOne ? "Child" : "Children")
            : holder == target || HasRival(link) ? target.Members.Take(link.Stem + plain)
            : target.Members.Take(plain, link.Stem + plain);
        target.Associations.Add(new(isOne ? "HasOne" : "HasMany", name, holder, () => [HasRival(link) ? Names(target, holder, link.Properties) : null]));
    }

    private void AddBelongsToMany(Link near, Link far)
    {
        var (owner, join) = (near.Target, near.Holder);
        var plural = Plurals.Of(owner == far.Target ? far.Stem : far.Target.Name);
        var isAmbiguous = HasRival(near) || HasRival(far);
        owner.Associations.Add(new("BelongsToMany", owner.Members.Take(plural, join.Name + plural), far.Target, () =>
        [
            $"typeof({join.Name})",
            isAmbiguous ? $"ForeignKey = [{Names(owner, join, near.Properties)}]" : null,
            isAmbiguous ? $"OtherKey = [{Names(owner, join, far.Properties)}]" : null,
        ]));
    }

    private sealed record Link(ModelDraft Holder, PropertyDraft[] Properties, ModelDraft Target, PropertyDraft[] Referenced, ForeignKeyDescription Key)
    {
        public IEnumerable<(PropertyDraft Own, PropertyDraft Other)> Pairs => Properties.Zip(Referenced);

        public bool RefersToKey => Referenced.SequenceEqual(Target.Key);

        /// <summary>What the key says about the target's role: <c>AuthorId</c> gives <c>Author</c>, and <c>ReportsTo</c> itself.</summary>
        public string Stem => Properties is not [{ Name: var name }] || name == "Id" ? Target.Name
            : Array.Find(["Id", "ID", Referenced[0].Name], ending => name.Length > ending.Length && name.EndsWith(ending, StringComparison.Ordinal)) is { } suffix ? name[..^suffix.Length]
            : name;
    }
}
