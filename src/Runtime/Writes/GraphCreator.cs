using System.Collections;

namespace OrmGen.Internal;

/// <summary>Creates an object and the new objects that its associations reach: parents first, then the row, then children and join rows.</summary>
internal sealed class GraphCreator(Database database, CancellationToken cancellationToken)
{
    /// <summary>For each object met, whether its row exists yet.</summary>
    private readonly Dictionary<object, bool> _stored = new(ReferenceEqualityComparer.Instance);

    /// <summary>Links that had to wait for a row that was still on its way in.</summary>
    private readonly Queue<Func<Task>> _later = new();

    public static Task<long> CreateAsync(Database database, ModelMapping model, object instance, CancellationToken cancellationToken)
    {
        foreach (var association in model.Associations)
        {
            if (association.Get(instance) is not (null or ICollection { Count: 0 }))
            {
                return CreateGraphAsync(database, model, instance, cancellationToken);
            }
        }

        return Creates.OneAsync(database, model, instance, null, cancellationToken);
    }

    private static Task<long> CreateGraphAsync(Database database, ModelMapping model, object instance, CancellationToken cancellationToken) => database.AtomicallyAsync(
        async view =>
        {
            var creator = new GraphCreator(view, cancellationToken);
            await creator.InsertAsync(model, instance).ConfigureAwait(false);
            while (creator._later.TryDequeue(out var link))
            {
                await link().ConfigureAwait(false);
            }

            return 1L;
        },
        cancellationToken);

    private static object[] TargetsOf(AssociationMapping association, object owner) => association.Get(owner) switch
    {
        null => [],
        IEnumerable items when association.IsToMany => [.. items.Cast<object?>().Select(item => item
            ?? throw new InvalidValueException($"{association.Description} holds a null. Remove it from the list."))],
        var target => [target],
    };

    private async Task InsertAsync(ModelMapping model, object instance)
    {
        _stored[instance] = false;
        foreach (var association in model.Associations.Where(association => association.Kind == AssociationKind.BelongsTo))
        {
            if (association.Get(instance) is { } parent)
            {
                await AttachToParentAsync(association, instance, parent).ConfigureAwait(false);
            }
        }

        await Creates.OneAsync(database, model, instance, null, cancellationToken).ConfigureAwait(false);
        _stored[instance] = true;

        // Children wait until no row is half done, which also keeps a long chain off the stack.
        foreach (var association in model.Associations.Where(association => association.Kind != AssociationKind.BelongsTo))
        {
            foreach (var target in TargetsOf(association, instance))
            {
                _later.Enqueue(() => association.Through is null ? AttachChildAsync(association, instance, target) : LinkAsync(association, instance, target));
            }
        }
    }

    private async Task AttachToParentAsync(AssociationMapping association, object instance, object parent)
    {
        if (await IsNewAsync(association.Target, parent).ConfigureAwait(false))
        {
            // Yielding gives each parent of a long chain a fresh stack.
            await Task.CompletedTask.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
            await InsertAsync(association.Target, parent).ConfigureAwait(false);
        }

        if (_stored[parent])
        {
            var (columns, values) = Links.ForeignKey(association, parent);
            Undo.Assign(database, instance, columns, values);
        }
        else
        {
            // The objects refer to each other, so the key is written once both have rows.
            _later.Enqueue(() => Links.PointAsync(database, instance, Links.ForeignKey(association, parent), cancellationToken));
        }
    }

    private async Task AttachChildAsync(AssociationMapping association, object owner, object child)
    {
        var (columns, key) = Links.ForeignKey(association, owner);
        var wasCreatedHere = _stored.ContainsKey(child);
        if (await IsNewAsync(association.Target, child).ConfigureAwait(false))
        {
            Undo.Assign(database, child, columns, key);
            await InsertAsync(association.Target, child).ConfigureAwait(false);
        }
        else if (!wasCreatedHere || !CapturingWriter.Comparer.Equals(columns.StoredForms(columns.ValuesOf(child)), columns.StoredForms(key)))
        {
            await Links.PointAsync(database, child, (columns, key), cancellationToken).ConfigureAwait(false);
        }
    }

    private async Task LinkAsync(AssociationMapping association, object owner, object target)
    {
        if (await IsNewAsync(association.Target, target).ConfigureAwait(false))
        {
            var (columns, values) = association.Fixed(AssociationSide.Target);
            Undo.Assign(database, target, columns, values);
            await InsertAsync(association.Target, target).ConfigureAwait(false);
        }

        // After everything queued so far, so that a join object given in a [HasMany] list comes first and keeps its values.
        _later.Enqueue(() => Links.JoinAsync(database, association, owner, [target], cancellationToken));
    }

    /// <summary>A generated key at its default means a new object. Any other key may or may not have a row, so the table is asked.</summary>
    private async Task<bool> IsNewAsync(ModelMapping model, object instance)
    {
        if (_stored.ContainsKey(instance))
        {
            return false;
        }

        var exists = model.Key.Length > 0 && model.GeneratedKey?.IsUnset(instance) != true
            && await model.AnyRow.Where(model.Key, model.Key.ValuesOf(instance)).ExistsAsync(database, cancellationToken).ConfigureAwait(false);
        if (exists)
        {
            _stored[instance] = true;
        }

        return !exists;
    }
}
