namespace OrmGen.Internal;

/// <summary>Ties the statement of an included list to the parents that were already loaded.</summary>
internal sealed class ParentKeys(StatementWriter statement, AssociationMapping association)
{
    private const string Alias = "k";

    private SelectWriter _select = null!;
    private int _joinAt;

    public List<(int LevelsUp, ColumnMapping Column)> Keys { get; } = [.. association.OwnerKey.Select(column => (0, column))];

    public bool IsNumberedByKey { get; private set; }

    public void Start(SelectWriter select) => (_select, _joinAt) = (select, select.From.Parts.Count);

    /// <summary>Joins a parent's table again by its key, because the list's filter or order uses its columns.</summary>
    public AliasedTable Rejoin(QueryTable ancestor, int levelsUp)
    {
        var from = _select.From;
        var table = from.Bind(ancestor, new(ancestor.Model, from.NextAlias(), _select));
        var key = ancestor.Model.RequireKey($"an include of {association.Description} that refers to it");
        var link = statement.Operations.AllEqual(Array.ConvertAll(key, table.Column), Array.ConvertAll(key, column => KeyColumn(levelsUp, column)));
        from.Parts.Add($"JOIN {from.Declare(table)} ON {link.Text}");
        return table;
    }

    /// <summary>Restricts the select to the parents, and returns the number that says which parent a row belongs to.</summary>
    public Fragment Finish(bool sharesItems)
    {
        var lists = Keys.Select((key, i) => statement.Parameter(~i, new(ValueKind.Array) { Element = key.Column.Storage })).ToArray();
        IsNumberedByKey = sharesItems && lists is [{ Storage.Element.IsInteger: true }] && _select.Link[0].Storage.IsInteger;
        if (IsNumberedByKey)
        {
            _select.Where.Insert(0, statement.Operations.Call(SqlOp.In, Storage.Predicate, [_select.Link[0], lists[0]]));
            return _select.Link[0];
        }

        var link = statement.Operations.AllEqual(_select.Link, Array.ConvertAll(association.OwnerKey, column => KeyColumn(0, column)));
        _select.From.Parts.Insert(_joinAt, $"JOIN ({statement.Dialect.ListRows(lists)}) AS {Alias} ON {link.Text}");
        return new($"{Alias}.n", ScalarType<long>.Default.Storage, FragmentKind.Atom);
    }

    private Fragment KeyColumn(int levelsUp, ColumnMapping column)
    {
        if (!Keys.Contains((levelsUp, column)))
        {
            Keys.Add((levelsUp, column));
        }

        return new($"{Alias}.c{Keys.IndexOf((levelsUp, column))}", column.Storage, FragmentKind.Parameter);
    }
}
