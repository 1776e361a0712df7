using System.Collections;
using System.Runtime.InteropServices;

namespace OrmGen.Internal;

/// <summary>Creates an object and the new objects that its associations reach: parents first, then the row, then children and join rows.</summary>
internal sealed class GraphCreator(Database database, CancellationToken cancellationToken)
{
    /// <summary>For each object met, whether it had no row before this call.</summary>
    private readonly Dictionary<object, bool> _wasNew = new(ReferenceEqualityComparer.Instance);

    /// <summary>For each child, the objects that hold it and that it cannot be inserted without.</summary>
    private readonly Dictionary<object, List<Parent>> _holders = new(ReferenceEqualityComparer.Instance);

    /// <summary>For each object that has a row or is being given one, whether the row exists yet.</summary>
    private readonly Dictionary<object, bool> _stored = new(ReferenceEqualityComparer.Instance);

    /// <summary>Links that had to wait for a row that was still on its way in.</summary>
    private readonly Queue<Func<Task>> _later = new();

    /// <summary>The objects whose <c>AfterCreate</c> hooks wait for the rest of the graph.</summary>
    private readonly Queue<HookContext> _created = new();

    /// <summary>Creates an object. <paramref name="linked"/> is a foreign key that the caller has assigned, and that no parent overrides.</summary>
    public static Task<long> CreateAsync(Database database, ModelMapping model, object instance, ColumnMapping[] linked, CancellationToken cancellationToken)
    {
        // A hook may fill an association that is empty now.
        var mayBeGraph = model.Associations.Length > 0 && (HasAssociated(model, instance) || HasHooks(database, model));
        return mayBeGraph ? CreateGraphAsync(database, model, instance, linked, null, cancellationToken) : Creates.OneAsync(database, model, instance, null, cancellationToken);
    }

    /// <summary>Creates an object, and calls <paramref name="link"/> before any <c>AfterCreate</c> hook of its graph runs.</summary>
    public static Task<long> CreateGraphAsync(
        Database database, ModelMapping model, object instance, ColumnMapping[] linked, Func<Database, Task>? link, CancellationToken cancellationToken) =>
        database.AtomicallyAsync(
            async view =>
            {
                var creator = new GraphCreator(view, cancellationToken);
                await creator.FindHoldersAsync(model, instance).ConfigureAwait(false);
                await creator.InsertAsync(model, instance, linked).ConfigureAwait(false);
                await (link?.Invoke(view) ?? Task.CompletedTask).ConfigureAwait(false);
                await creator.FinishAsync().ConfigureAwait(false);
                return 1L;
            },
            cancellationToken);

    /// <summary>Creates a parent unless it has a row. One with a key that the database made once had a row, and is not brought back.</summary>
    public static async Task CreateIfNewAsync(Database database, ModelMapping model, object instance, CancellationToken cancellationToken)
    {
        model.RequireOwn(database, instance);
        if (model.GeneratedIntegerKey is not null && !model.LacksKey(instance))
        {
            await Links.RequireInsideAsync(database, model, [instance], cancellationToken).ConfigureAwait(false);
        }
        else if (await new GraphCreator(database, cancellationToken).IsNewAsync(model, instance).ConfigureAwait(false))
        {
            await CreateAsync(database, model, instance, [], cancellationToken).ConfigureAwait(false);
        }
    }

    private static bool HasHooks(Database database, ModelMapping model) => Lifecycle.HasHooks(database, model, On.BeforeCreate, validates: true);

    private static bool HasAssociated(ModelMapping model, object instance)
    {
        foreach (var association in model.Associations)
        {
            if (association.Peek(instance) is not (null or ICollection { Count: 0 }))
            {
                return true;
            }
        }

        return false;
    }

    private static ColumnMapping[] NullableKey(AssociationMapping association) =>
        Array.FindAll(association.Kind == AssociationKind.BelongsTo ? association.OwnerKey : association.TargetKey, column => column.Storage.IsNullable);

    /// <summary>Walks the new objects first, because a child does not show which lists it is in.</summary>
    private async Task FindHoldersAsync(ModelMapping rootModel, object root)
    {
        _wasNew[root] = true;
        var pending = new Queue<(ModelMapping Model, object Instance)>([(rootModel, root)]);
        while (pending.TryDequeue(out var owner))
        {
            foreach (var association in owner.Model.Associations)
            {
                var isNeeded = association.Kind is AssociationKind.HasOne or AssociationKind.HasMany && NullableKey(association) is [];
                foreach (var target in association.TargetsOf(owner.Instance))
                {
                    if (isNeeded)
                    {
                        (CollectionsMarshal.GetValueRefOrAddDefault(_holders, target, out _) ??= []).Add(new(association, owner.Model, owner.Instance));
                    }

                    if (!_wasNew.ContainsKey(target) && await IsNewAsync(association.Target, target).ConfigureAwait(false))
                    {
                        pending.Enqueue((association.Target, target));
                    }
                }
            }
        }
    }

    /// <summary>Stores whatever has waited, and runs each <c>AfterCreate</c> only when nothing waits.</summary>
    private async Task FinishAsync()
    {
        while (_later.Count > 0 || _created.Count > 0)
        {
            if (_later.TryDequeue(out var link))
            {
                await link().ConfigureAwait(false);
                continue;
            }

            await RunAfterCreateAsync(_created.Dequeue()).ConfigureAwait(false);
        }
    }

    private async Task RunAfterCreateAsync(HookContext context)
    {
        var (model, instance) = (context.Mapping!, context.Model!);
        var before = Array.ConvertAll(model.Associations, association => association.TargetsOf(instance));
        await Lifecycle.RunAsync(On.AfterCreate, context).ConfigureAwait(false);
        foreach (var (association, known) in model.Associations.Zip(before))
        {
            AttachLater(association, instance, [.. association.TargetsOf(instance).Except(known, ReferenceEqualityComparer.Instance).OfType<object>()]);
        }
    }

    private IEnumerable<Parent> ParentsOf(ModelMapping model, object instance) => model.Parents
        .SelectMany(association => association.TargetsOf(instance), (association, parent) => new Parent(association, association.Target, parent))
        .Concat(_holders.GetValueOrDefault(instance) ?? []);

    /// <summary>Whether an object is still on its way in, or leads to one that is through keys that cannot be null.</summary>
    private bool MustWait(Parent start)
    {
        var seen = new HashSet<object>(ReferenceEqualityComparer.Instance);
        var pending = new Queue<Parent>([start]);
        while (pending.TryDequeue(out var next))
        {
            var isMet = _stored.TryGetValue(next.Instance, out var hasRow);
            if (isMet && !hasRow)
            {
                return true;
            }

            foreach (var parent in isMet ? [] : ParentsOf(next.Model, next.Instance).Where(parent => NullableKey(parent.Association) is [] && seen.Add(parent.Instance)))
            {
                pending.Enqueue(parent);
            }
        }

        return false;
    }

    private async Task InsertAsync(ModelMapping model, object instance, ColumnMapping[] linked, bool isParent = false)
    {
        var waiting = _later.Count;
        _stored[instance] = false;
        Parent[] parents = [.. ParentsOf(model, instance)];
        await AttachToParentsAsync(instance, parents, linked).ConfigureAwait(false);

        HookContext? hooks = null;
        if (HasHooks(database, model))
        {
            hooks = await Creates.PrepareAsync(database, model, instance, cancellationToken).ConfigureAwait(false);
            var assigned = ParentsOf(model, instance).Where(parent => !Array.Exists(parents, parent.IsSameAs));
            await AttachToParentsAsync(instance, [.. assigned], linked).ConfigureAwait(false);
        }
        else
        {
            Lifecycle.Validate(database, model, instance, null);
        }

        await Inserts.OneAsync(database, model, instance, null, cancellationToken).ConfigureAwait(false);
        _stored[instance] = true;
        foreach (var association in model.Associations)
        {
            AttachLater(association, instance, association.TargetsOf(instance));
        }

        // A parent that holds nothing more is complete, and the object that refers to it may need what its hook assigns.
        if (hooks is not null && isParent && _later.Count == waiting)
        {
            await RunAfterCreateAsync(hooks).ConfigureAwait(false);
        }
        else if (hooks is not null)
        {
            _created.Enqueue(hooks);
        }
    }

    /// <summary>Children wait until no row is half done, which also keeps a long chain off the stack.</summary>
    private void AttachLater(AssociationMapping association, object owner, object[] targets)
    {
        if (association.Kind != AssociationKind.BelongsTo && targets.Length > 0)
        {
            _later.Enqueue(() => association.Through is null ? AttachChildrenAsync(association, owner, targets) : LinkAsync(association, owner, targets));
        }
    }

    private async Task AttachToParentsAsync(object instance, Parent[] parents, ColumnMapping[] linked)
    {
        // The list that an object is in decides its foreign key, whatever its own property says.
        ColumnMapping[] decided = [.. linked, .. _holders.GetValueOrDefault(instance)?.SelectMany(holder => holder.Association.TargetKey) ?? []];
        foreach (var parent in parents)
        {
            var isOwn = parent.Association.Kind == AssociationKind.BelongsTo;
            var isDecided = isOwn && Array.TrueForAll(parent.Association.OwnerKey, decided.Contains);
            if (isOwn && !_stored.GetValueOrDefault(parent.Instance) && GraphGuards.IsOnlyPlaceholder(parent.Association, instance, parent.Instance, isDecided))
            {
                continue;
            }

            if (isDecided)
            {
                _later.Enqueue(() => StoreAsync(parent));
                continue;
            }

            await AttachToParentAsync(instance, parent).ConfigureAwait(false);
        }
    }

    private async Task AttachToParentAsync(object instance, Parent parent)
    {
        // Objects that refer to each other are parted at a nullable key, which is written once both have rows.
        if (NullableKey(parent.Association) is [_, ..] nullable && MustWait(parent))
        {
            Undo.Assign(database, instance, nullable, new object?[nullable.Length]);
            _later.Enqueue(PointAsync);
            return;
        }

        await StoreAsync(parent).ConfigureAwait(false);
        var (columns, values) = Links.ForeignKey(parent.Association, parent.Instance);
        Undo.Assign(database, instance, columns, values);
        if (!_stored[parent.Instance])
        {
            // No key of this cycle is nullable, so only a deferred constraint lets the row in.
            _later.Enqueue(PointAsync);
        }

        async Task PointAsync()
        {
            await StoreAsync(parent).ConfigureAwait(false);
            await Links.PointAsync(database, instance, Links.ForeignKey(parent.Association, parent.Instance), cancellationToken).ConfigureAwait(false);
        }
    }

    private async Task StoreAsync(Parent parent)
    {
        if (await IsNewAsync(parent.Model, parent.Instance).ConfigureAwait(false))
        {
            // Yielding gives each parent of a long chain a fresh stack.
            await Task.CompletedTask.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
            await InsertAsync(parent.Model, parent.Instance, [], isParent: true).ConfigureAwait(false);
        }
    }

    private async Task AttachChildrenAsync(AssociationMapping association, object owner, object[] children)
    {
        var (columns, key) = Links.ForeignKey(association, owner);
        if (await TryInsertTogetherAsync(association, children, columns, key).ConfigureAwait(false))
        {
            return;
        }

        foreach (var child in children)
        {
            if (await IsNewAsync(association.Target, child).ConfigureAwait(false))
            {
                Undo.Assign(database, child, columns, key);
                await InsertAsync(association.Target, child, columns).ConfigureAwait(false);
            }
            else if (_wasNew[child]
                ? !CapturingWriter.Comparer.Equals(columns.StoredFormsIn(child), columns.StoredForms(key))
                : await GraphGuards.MustMoveAsync(database, association, child, (columns, key), cancellationToken).ConfigureAwait(false))
            {
                await Links.PointAsync(database, child, (columns, key), cancellationToken).ConfigureAwait(false);
            }
        }
    }

    /// <summary>Inserts the children in bulk if each is new, has no hooks and needs no row but its owner's.</summary>
    private async Task<bool> TryInsertTogetherAsync(AssociationMapping association, object[] children, ColumnMapping[] columns, object?[] key)
    {
        var model = association.Target;
        bool IsLeaf(object child) => _wasNew.GetValueOrDefault(child) && !_stored.ContainsKey(child) && !HasAssociated(model, child)
            && (!_holders.TryGetValue(child, out var holders) || (holders is [var only] && only.Association == association));
        if (HasHooks(database, model) || !Array.TrueForAll(children, IsLeaf)
            || children.Distinct(ReferenceEqualityComparer.Instance).Count() < children.Length)
        {
            return false;
        }

        foreach (var child in children)
        {
            Undo.Assign(database, child, columns, key);
            Lifecycle.Validate(database, model, child, null);
            _stored[child] = true;
        }

        await Inserts.ManyAsync(database, new(model, GeneratesKey: false, ReturnsValues: true, null), children, null, null, cancellationToken).ConfigureAwait(false);
        return true;
    }

    private async Task LinkAsync(AssociationMapping association, object owner, object[] targets)
    {
        var (columns, values) = association.Fixed(AssociationSide.Target);
        foreach (var target in targets)
        {
            if (await IsNewAsync(association.Target, target).ConfigureAwait(false))
            {
                Undo.Assign(database, target, columns, values);
                await InsertAsync(association.Target, target, []).ConfigureAwait(false);
            }
        }

        // After everything queued so far, so that a join object given in a [HasMany] list comes first and keeps its values.
        _later.Enqueue(() => JoinRows.AddAsync(database, association, owner, targets, ownerIsNew: true, cancellationToken));
    }

    /// <summary>A generated key that has no value yet means a new object. Any other key may or may not have a row, so the table is asked.</summary>
    private async Task<bool> IsNewAsync(ModelMapping model, object instance)
    {
        if (_wasNew.TryGetValue(instance, out var wasNew))
        {
            return wasNew && !_stored.ContainsKey(instance);
        }

        model.RequireOwn(database, instance);
        var exists = model.Key.Length > 0 && !model.LacksKey(instance)
            && await model.AnyRow.Where(model.Key, model.Key.ValuesOf(instance)).ExistsAsync(database, cancellationToken).ConfigureAwait(false);
        if (exists)
        {
            _stored[instance] = true;
        }

        return _wasNew[instance] = !exists;
    }

    /// <summary>An object that another one's foreign key refers to.</summary>
    private sealed record Parent(AssociationMapping Association, ModelMapping Model, object Instance)
    {
        public bool IsSameAs(Parent other) => Association == other.Association && ReferenceEquals(Instance, other.Instance);
    }
}
