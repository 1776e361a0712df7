namespace OrmGen.Internal;

/// <summary>
/// Checks one select's aggregates and GROUP BY. SQLite would answer a misgrouped query with arbitrary rows, so the
/// mistake is caught here, for both engines.
/// </summary>
internal sealed class Grouping(SqlDialect dialect)
{
    private readonly HashSet<string> _grouped = [];
    private readonly List<(AliasedTable Table, ColumnMapping Column)> _loose = [];
    private bool _sawOpaque;

    public List<Fragment> Keys { get; } = [];

    /// <summary>Where the writer is while aggregates are not allowed; null in the selection, HAVING and the order.</summary>
    public string? RowLevelPlace { get; set; } = "a filter";

    /// <summary>Moves the operands of aggregates into a derived table, when they apply to its rows.</summary>
    public Func<Fragment, Fragment>? Lift { get; set; }

    public bool HasAggregate { get; private set; }

    /// <summary>Whether each result is known to be one row of the tables. Raw SQL may hide an aggregate.</summary>
    public bool IsPerRow => Keys.Count == 0 && !HasAggregate && (!_sawOpaque || _loose.Count > 0);

    public int Mark => _loose.Count;

    /// <summary>How often expressions have named a column of this select's own tables.</summary>
    public int ColumnUses { get; private set; }

    public void AddKey(Fragment key)
    {
        if (_grouped.Add(key.Text))
        {
            Keys.Add(key);
        }
    }

    public void Note(AliasedTable table, ColumnMapping column)
    {
        ColumnUses++;
        if (RowLevelPlace is null && !_grouped.Contains(table.Column(column).Text))
        {
            _loose.Add((table, column));
        }
    }

    /// <summary>Forgets the columns since <paramref name="mark"/> if together they make up a grouped expression.</summary>
    public void Settle(int mark, Fragment expression)
    {
        if (_grouped.Contains(expression.Text))
        {
            _loose.RemoveRange(mark, _loose.Count - mark);
        }
    }

    /// <summary>Forgets the columns since <paramref name="mark"/>, which are inside raw SQL.</summary>
    public void Excuse(int mark)
    {
        _sawOpaque |= RowLevelPlace is null;
        _loose.RemoveRange(mark, _loose.Count - mark);
    }

    public Fragment[] Aggregate(CallNode call, Func<Fragment[]> writeOperands)
    {
        if (Lift is { } lift)
        {
            Lift = null;
            var lifted = Array.ConvertAll(writeOperands(), operand => lift(operand));
            Lift = lift;
            return lifted;
        }

        if (RowLevelPlace is not null)
        {
            var subject = call.Operands.Length == 0 ? "Sql.Count()" : $"The {call.Op} of {call.Operands[0].Description}";
            throw new InvalidQueryException($"{subject} is an aggregate, which cannot stand in {RowLevelPlace}. Use it in Select, Having or an order, or in a subquery.");
        }

        HasAggregate = true;
        RowLevelPlace = "another aggregate";
        var operands = writeOperands();
        RowLevelPlace = null;
        return operands;
    }

    /// <summary>Refuses columns that have no one value in a group, and returns the GROUP BY list.</summary>
    public string Finish(bool hasHaving)
    {
        if (Keys.Count == 0 && !HasAggregate && !hasHaving)
        {
            return "";
        }

        // PostgreSQL sees that a key decides a column only within one table, so every such column is listed.
        List<Fragment> terms = [.. Keys];
        foreach (var (table, column) in _loose.Distinct())
        {
            terms.Add(IsDecided(table) ? table.Column(column) : throw new InvalidQueryException(
                $"{column.Description} is neither grouped nor inside an aggregate. Add it to GroupBy, wrap it in Sql.Min or Sql.Max, or select something else."));
        }

        return string.Join(", ", terms.Select(term => dialect.Canonical(OwnForm.SourceOf(term)).Text));
    }

    private bool IsDecided(AliasedTable table)
    {
        var grouped = Array.FindAll(table.Model.Columns, column => !column.Storage.IsNullable && IsGrouped(table, column));
        if (table.Model.IsUniqueOn(grouped))
        {
            return true;
        }

        return table is { Owner: { } owner, Via: { } via } && (IsDecided(owner) || via.OwnerKey.Concat(via.Fixed(AssociationSide.Owner).Columns).All(column => IsGrouped(owner, column)));
    }

    private bool IsGrouped(AliasedTable table, ColumnMapping column) => _grouped.Contains(table.Column(column).Text);
}
