using System.Collections;

namespace OrmGen.Internal;

/// <summary>Reads an object's row again, and with it the associations that the object holds.</summary>
internal static class Reloads
{
    /// <summary>Keeps a long chain of parents within the engines' limit on joins.</summary>
    private const int Deepest = 8;

    public static async Task ReloadAsync(Database database, RowOf row, CancellationToken cancellationToken)
    {
        // Only an object that knows it is soft-deleted has asked for a soft-deleted row.
        var (model, instance) = (row.Model, row.Instance);
        var query = model.DeletedAt is { } deletedAt && deletedAt.IsUnset(instance) ? row.ByKey.Where(Condition.Call(SqlOp.IsNull, deletedAt.Own()).Node) : row.ByKey;
        var withIncludes = IncludeHeld(query, [instance], new(ReferenceEqualityComparer.Instance) { instance }, depth: 1);

        var selection = new ModelAndValues(model, readsModel: withIncludes != query);
        var select = new SelectClause(withIncludes, model.OwnSource, selection.Node);
        var rows = await QueryRunner.ListAsync(database, select, selection, cancellationToken, Purpose.First).ConfigureAwait(false);
        var (fresh, values) = rows is [var found] ? found : throw row.NotFound("reloaded");

        // Associations go first, since their setters may assign foreign keys.
        foreach (var association in withIncludes.InOrder().OfType<IncludeClause>().Select(include => include.Included.From.Association!))
        {
            database.CurrentTransaction?.OnRollback(new KeptAssociation(association, instance).Restore);
            association.Set(instance, Arranged(association, instance, fresh!));
        }

        Undo.Assign(database, instance, model.Columns, values);
        model.NoteStored(instance);
        await FindHooks.AfterAsync(database, model, instance, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Includes each association that any of the owners holds, and so on down.</summary>
    private static Clause IncludeHeld(Clause rows, object[] owners, HashSet<object> seen, int depth)
    {
        var model = rows.From.Model;
        foreach (var association in depth > Deepest ? [] : model.Associations)
        {
            var holders = Holders(association, owners);
            var isNarrowed = Array.Exists(holders, owner => association.Peek(owner) is INarrowedList);
            if (holders is [] || (isNarrowed && association.Target.Key is []))
            {
                continue;
            }

            object[] targets = [.. holders.SelectMany(association.TargetsOf)];
            Clause included = new FromClause(association, model.OwnSource[0]);
            if (isNarrowed)
            {
                included = included.WhereAmong(association.Target.Key, association.Target.Key, targets);
            }

            rows = new IncludeClause(rows, model.OwnSource, IncludeHeld(included, Array.FindAll(targets, seen.Add), seen, depth + 1));
        }

        return rows;
    }

    /// <summary>The owners whose property holds more than what its initializer gives.</summary>
    private static object[] Holders(AssociationMapping association, object[] owners)
    {
        var startsNull = new Lazy<bool>(() => Blanks.InitialValue(association) is null);
        return Array.FindAll(owners, owner => association.Peek(owner) switch
        {
            null => false,
            IEnumerable items when association.IsToMany => items.Cast<object?>().Any() || startsNull.Value,
            var target => startsNull.Value || !Blanks.IsPlaceholder(association, target),
        });
    }

    /// <summary>The fresh owner's association, with the members that the old one had in their old order, at every level.</summary>
    private static object? Arranged(AssociationMapping association, object old, object fresh)
    {
        var (model, value) = (association.Target, association.Peek(fresh));
        if (value is null || association.Peek(old) is null || model.Key is [])
        {
            return association.IsToMany && value is not null ? ListOf(association, value, association.TargetsOf(fresh)) : value;
        }

        var known = new Dictionary<object?[], (int Place, object Target)>(CapturingWriter.Comparer);
        foreach (var target in association.TargetsOf(old))
        {
            known.TryAdd(model.Key.StoredFormsIn(target), (known.Count, target));
        }

        List<(int Place, object Target)> placed = [];
        foreach (var target in association.TargetsOf(fresh))
        {
            var isKnown = known.TryGetValue(model.Key.StoredFormsIn(target), out var earlier);
            foreach (var nested in isKnown ? model.Associations.Where(nested => nested.Peek(target) is not null) : [])
            {
                nested.Set(target, Arranged(nested, earlier.Target, target));
            }

            placed.Add((isKnown ? earlier.Place : int.MaxValue, target));
        }

        return association.IsToMany ? ListOf(association, value, placed.OrderBy(item => item.Place).Select(item => item.Target)) : value;
    }

    private static IList ListOf(AssociationMapping association, object like, IEnumerable<object> items)
    {
        var list = association.CreateList(isNarrowed: like is INarrowedList);
        foreach (var item in items)
        {
            list.Add(item);
        }

        return list;
    }

    /// <summary>Reads the columns as they are stored, after a new object that carries the includes.</summary>
    private sealed class ModelAndValues(ModelMapping model, bool readsModel)
        : Selection<(object?, object?[])>(new RowNode([.. readsModel ? [new ModelNode(model.OwnSource[0])] : Array.Empty<Node>(), .. model.Columns.Select(Rows.Own)], null))
    {
        internal override (object?, object?[]) Read(RowReader row) =>
            (readsModel ? ModelReading.Read(model.OwnSource[0], row) : null, Array.ConvertAll(model.Columns, column => column.ReadValue(row)));
    }
}
