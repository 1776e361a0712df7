namespace OrmGen.Internal;

/// <summary>The column that a value is being worked out for, in the row of <paramref name="table"/>.</summary>
internal sealed class Assignment(StatementWriter statement, AliasedTable table, ColumnMapping column)
{
    private readonly int _rawBefore = statement.RawCount;
    private readonly int _subqueriesBefore = statement.SubqueryCount;

    public ColumnMapping Column => column;

    /// <summary>Whether raw SQL has a part in the value, which may then be of any type, and differ each time.</summary>
    public bool HasRawSql => statement.RawCount > _rawBefore;

    /// <summary>An expression that names the value several times, and still evaluates it once for each row.</summary>
    public Fragment Once(Fragment value, Storage result, Func<Fragment, string> use)
    {
        if (!HasRawSql && statement.SubqueryCount == _subqueriesBefore)
        {
            return Fragment.Of(use(value), result);
        }

        var source = statement.Dialect.OncePerRow(value, table.Column(column));
        return new($"(SELECT {use(new("fit.v", value.Storage, FragmentKind.Atom))} FROM ({source}) AS fit)", result, FragmentKind.Atom);
    }
}
