namespace OrmGen.Internal;

/// <summary>
/// Plans includes. A to-one association is joined to its owner's statement. A list gets a statement of its own, which
/// takes the keys of all its parents as list parameters, so no row is ever repeated for a sibling.
/// </summary>
internal sealed class IncludeCompiler(Compilation compilation)
{
    private static readonly Storage Number = ScalarType<long>.Default.Storage;

    /// <summary>Every table of an earlier statement that a list has had to join again, in order.</summary>
    private readonly List<QueryTable> _rejoined = [];

    /// <summary>The table of the selected model that is being planned. Nothing above it is loaded.</summary>
    private QueryTable? _selected;

    public bool HasCollections { get; private set; }

    /// <summary>Adds the includes of a selected model, which may be at the end of a to-one path.</summary>
    public LoadPlan? AddSelected(StatementWriter statement, SelectWriter select, Source source, Scope scope)
    {
        _selected = Find(statement, select, source, scope);
        return _selected is null ? null : Add(statement, select, _selected);
    }

    /// <summary>The table or the include that a source stands for. Such an include is bound to the path's own join.</summary>
    private static QueryTable? Find(StatementWriter statement, SelectWriter select, Source source, Scope scope)
    {
        if (scope.Find(source) is { } table)
        {
            return table;
        }

        var included = Find(statement, select, source.Parent!, scope)?.Includes.Find(include => include.Association == source.Via)?.Root;
        if (included is not null)
        {
            select.From.Bind(included, statement.Expressions.TableOf(source, scope)!);
        }

        return included;
    }

    /// <summary>Adds the includes of a table whose own columns have just been selected.</summary>
    private LoadPlan? Add(StatementWriter statement, SelectWriter select, QueryTable table)
    {
        if (table.Includes.Count == 0)
        {
            return null;
        }

        var owner = statement.TableOf(table);
        List<(AssociationMapping, LoadPlan?)> joined = [];
        foreach (var include in table.Includes.Where(include => !include.Association!.IsToMany))
        {
            SelectionWriter.AddColumns(select, select.From.Include(owner, include));
            joined.Add((include.Association!, Add(statement, select, include.Root)));
        }

        return new([.. joined], [.. table.Includes.Where(include => include.Association!.IsToMany).Select(Collection)]);
    }

    /// <summary>How many levels <paramref name="ancestor"/> is above the parent of an included table, or -1.</summary>
    private static int LevelsUp(QueryTable included, QueryTable ancestor)
    {
        var levels = 0;
        for (var table = included.IncludedBy; table != ancestor; table = table.IncludedBy, levels++)
        {
            if (table is null)
            {
                return -1;
            }
        }

        return levels;
    }

    private static string PerParentPage(StatementWriter statement, SelectWriter select, Fragment parent)
    {
        var (query, count) = (select.Query, select.Items.Count);
        var order = OrderWriter.Write(statement, select).Terms;
        var window = $"row_number() OVER (PARTITION BY {parent.Text}{(order.Count == 0 ? "" : " ORDER BY " + string.Join(", ", order))})";
        for (var i = 0; i < count; i++)
        {
            select.Items[i] = select.Items[i] with { Name = $"c{i}" };
        }

        select.Items.Add(new(new(window, Number, FragmentKind.Atom), "", "n"));
        select.Orders = select.Pages = false;
        var place = query.Offset is null ? "w.n" : $"w.n - {statement.Parameter(query.Offset)}";
        var within = query.Limit is null ? $"{place} > 0" : $"{place} BETWEEN 1 AND {statement.Parameter(query.Limit)}";
        return $"SELECT {string.Join(", ", Enumerable.Range(0, count).Select(i => $"w.c{i}"))} FROM ({select.Close()}) AS w WHERE {within} ORDER BY w.c0, w.n";
    }

    private CollectionPlan Collection(QueryModel include)
    {
        HasCollections = true;
        var statement = new StatementWriter(compilation);
        var parents = new ParentKeys(statement, include.Association!);
        var mark = _rejoined.Count;
        var select = SelectWriter.Open(statement, include, beforeFilters: opened =>
        {
            parents.Start(opened);
            statement.Ancestors = table => Rejoin(parents, include.Root, table);
        });
        select.AlwaysOrdered = true;
        SelectionWriter.AddColumns(select, select.Root);
        var items = Add(statement, select, include.Root);

        // The order can refer to a parent too, and that decides how rows are matched to parents.
        select.Grouping.RowLevelPlace = "the order of an included list";
        OrderWriter.Write(statement, select);

        // A list further down that looks above this one needs to know which parent each item here came from.
        var sharesItems = _rejoined.Skip(mark).All(table => LevelsUp(include.Root, table) < 0);
        var parent = parents.Finish(sharesItems);
        var association = include.Association!;
        var numberOf = parents.IsNumberedByKey && items is null && !include.IsPaged && association.Through is null ? association.TargetKey[0].IntegerGetter() : null;
        if (numberOf is null)
        {
            select.Items.Insert(0, new(parent, $"the foreign key of {association.Description}"));
        }

        var results = select.Items.ConvertAll(item => item.Description);

        // Rows mostly come in key order anyway, whereas a server that sorts sends nothing until it has read them all.
        var sortKey = include is { IsPaged: false, Order.Count: 0, Model.Key: [var key] } ? key.IntegerGetter() : null;
        select.Orders = sortKey is null;
        select.LeadingOrder = include.IsPaged || sortKey is not null ? null : parent.Text;
        var text = include.IsPaged ? PerParentPage(statement, select, parent) : select.Close();
        return new(association, statement.Finish(text, include.Model, results))
        {
            Keys = [.. parents.Keys],
            IsNumberedByKey = parents.IsNumberedByKey,
            NumberOf = numberOf,
            SharesItems = sharesItems,
            SortKey = sortKey,
            IsChosen = include.IsPaged || include.Filters.Count > 0 || (include.Options & QueryOptions.EveryRow) != 0 || include.Lifted.Count > 0
                || include.Root.Includes.Exists(nested => nested.IsRequired),
            Items = items,
        };
    }

    private AliasedTable? Rejoin(ParentKeys parents, QueryTable included, QueryTable ancestor)
    {
        var levels = LevelsUp(included, ancestor);
        if (levels < 0 || levels > LevelsUp(included, _selected!))
        {
            return null;
        }

        _rejoined.Add(ancestor);
        return parents.Rejoin(ancestor, levels);
    }
}
