using System.Collections;

namespace OrmGen.Internal;

/// <summary>The associations that an object holds when it is reloaded: how to load them again, and what then takes their place.</summary>
internal sealed class HeldAssociations(Database database, object instance)
{
    /// <summary>Keeps a long chain of parents within the engines' limit on joins.</summary>
    private const int Deepest = 8;

    private readonly HashSet<object> _seen = new(ReferenceEqualityComparer.Instance) { instance };
    private Clause _query = null!;

    public Clause IncludeIn(Clause query) => _query = Include(query, [instance], depth: 1);

    /// <summary>The new value of each included association, taken from the object that the query gave.</summary>
    public async Task<List<(AssociationMapping Association, object? Value)>> ReplacementsAsync(object? fresh, CancellationToken cancellationToken)
    {
        if (fresh is null)
        {
            return [];
        }

        // The old objects may have been decoded by AfterFind, and a save would encode the new ones a second time.
        await RunAfterFindAsync(_query, fresh, new(ReferenceEqualityComparer.Instance), cancellationToken).ConfigureAwait(false);
        return [.. IncludesOf(_query).Select(include => (include.From.Association!, Arranged(include, instance, fresh)))];
    }

    private static IEnumerable<Clause> IncludesOf(Clause rows) => rows.InOrder().OfType<IncludeClause>().Select(include => include.Included);

    /// <summary>The owners whose property holds more than what its initializer gives.</summary>
    private static object[] Holders(AssociationMapping association, object[] owners)
    {
        var startsNull = new Lazy<bool>(() => Blanks.InitialValue(association) is null);
        return Array.FindAll(owners, owner => association.Peek(owner) switch
        {
            null => false,
            IIncludedList => true,
            IEnumerable items when association.IsToMany => items.Cast<object?>().Any() || startsNull.Value,
            var target => startsNull.Value || !Blanks.IsPlaceholder(association, target),
        });
    }

    /// <summary>The fresh owner's association, with the members that the old one had in their old order, at every level.</summary>
    private static object? Arranged(Clause include, object old, object fresh)
    {
        var association = include.From.Association!;
        var (target, value) = (association.Target, association.Peek(fresh));
        if (value is null)
        {
            return HiddenParent(association, old, fresh);
        }

        var known = new Dictionary<object?[], (int Place, object Member)>(CapturingWriter.Comparer);
        foreach (var member in target.Key is [] ? [] : association.TargetsOf(old))
        {
            known.TryAdd(target.Key.StoredFormsIn(member), (known.Count, member));
        }

        List<(int Place, object Member)> placed = [];
        foreach (var member in association.TargetsOf(fresh))
        {
            var isKnown = known.TryGetValue(target.Key.StoredFormsIn(member), out var earlier);
            foreach (var nested in isKnown ? IncludesOf(include) : [])
            {
                nested.From.Association!.Set(member, Arranged(nested, earlier.Member, member));
            }

            placed.Add((isKnown ? earlier.Place : int.MaxValue, member));
        }

        return association.IsToMany ? association.ListLike(association.Peek(old), placed.OrderBy(item => item.Place).Select(item => item.Member)) : value;
    }

    /// <summary>The old parent, if the foreign key still names it and a default scope may be all that keeps it from being loaded.</summary>
    private static object? HiddenParent(AssociationMapping association, object old, object fresh)
    {
        var canHide = association.Kind == AssociationKind.BelongsTo && association.Target.DefaultScopes.Length > 0;
        var parent = canHide ? association.Peek(old) : null;
        var isNamed = parent is not null && CapturingWriter.Comparer.Equals(association.TargetKey.StoredFormsIn(parent), association.OwnerKey.StoredFormsIn(fresh));
        return isNamed ? parent : null;
    }

    /// <summary>Includes each association that any of the owners holds, and so on down.</summary>
    private Clause Include(Clause rows, object[] owners, int depth)
    {
        var owner = rows.From.Model;
        foreach (var association in depth > Deepest ? [] : owner.Associations)
        {
            var (holders, target) = (Holders(association, owners), association.Target);
            var isChosen = Array.Exists(holders, holder => association.Peek(holder) is IIncludedList { IsChosen: true });
            if (holders is [] || (isChosen && target.Key is []) || !CanRead(target) || !CanRead(association.Through))
            {
                continue;
            }

            object[] members = [.. holders.SelectMany(association.TargetsOf)];
            Clause included = new FromClause(association, owner.OwnSource[0]);
            if (isChosen)
            {
                included = new OptionClause(included, QueryOptions.Unscoped).WhereAmong(target.Key, target.Key, members);
            }

            if ((isChosen || !association.IsToMany) && target.DeletedAt is { } deletedAt && !Array.TrueForAll(members, deletedAt.IsUnset))
            {
                included = new OptionClause(included, QueryOptions.WithDeleted);
            }

            rows = new IncludeClause(rows, owner.OwnSource, Include(included, Array.FindAll(members, _seen.Add), depth + 1));
        }

        return rows;
    }

    /// <summary>False if this view of the database lacks the value of one of the model's boundaries.</summary>
    private bool CanRead(ModelMapping? other) =>
        other is null || Array.TrueForAll(other.DefaultScopes, scope => scope.Evaluate(other, database.ScopeValues).Condition is not null);

    private async Task RunAfterFindAsync(Clause rows, object owner, HashSet<object> done, CancellationToken cancellationToken)
    {
        foreach (var include in IncludesOf(rows))
        {
            var association = include.From.Association!;
            foreach (var member in association.TargetsOf(owner).Where(done.Add))
            {
                await RunAfterFindAsync(include, member, done, cancellationToken).ConfigureAwait(false);
                await FindHooks.AfterAsync(database, association.Target, member, cancellationToken).ConfigureAwait(false);
            }
        }
    }
}
