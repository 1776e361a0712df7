namespace OrmGen.Internal;

internal sealed record Ordering(List<string> Terms, bool SortsOutsideSelection);

/// <summary>Writes a select's order. Ties are broken, so that pages neither overlap nor differ between engines.</summary>
internal static class OrderWriter
{
    /// <summary>Given <paramref name="outside"/>, it is the order of a select around this one, where each key is that column.</summary>
    public static Ordering Write(StatementWriter statement, SelectWriter select, Func<Fragment, Fragment>? outside = null)
    {
        var query = select.Query;
        List<Key> keys = [];
        foreach (var (key, clause) in query.Order)
        {
            if (!query.IsDistinct && !query.IsGrouped)
            {
                ConverterWriter.RequireRepeatable(key.Node, "sorted");
            }

            var uses = select.Grouping.ColumnUses;
            var value = statement.Expressions.Value(key);
            if (select.IsBesideTarget && select.Grouping.ColumnUses == uses)
            {
                continue;
            }

            if (query.IsDistinct && !select.Items.Exists(item => item.Value.Text == value.Text))
            {
                throw new InvalidQueryException($"Distinct rows cannot be ordered by {key.Node.Description}, which is not selected. Select it too, or use GroupBy.");
            }

            keys.Add(new(value, clause.Descending, clause.NullsFirst));
        }

        if (keys.Count > 0 || select.AlwaysOrdered || (query.IsPaged && select.Pages))
        {
            keys.AddRange(TieBreakers(statement, select, keys.ConvertAll(key => key.Value.Text)).Select(value => new Key(value, Descending: false, NullsFirst: false)));
        }

        var (terms, sortsOutsideSelection) = (new List<string>(), false);
        foreach (var key in keys.DistinctBy(key => key.Value.Text).Select(key => outside is null ? key : key with { Value = outside(key.Value) }))
        {
            var sort = statement.Operations.SortKey(key.Value, ofAllRows: !query.IsPaged && !select.FirstOnly);
            if (statement.Dialect.RoughSortKey(key.Value) is { } rough)
            {
                terms.Add(Term(statement.Dialect, rough, key));
            }

            terms.Add(Term(statement.Dialect, sort, key));
            sortsOutsideSelection |= (key.Value.Storage.Names is not null && sort != key.Value) || key.Value.Own is not null;
        }

        return new(terms, sortsOutsideSelection);
    }

    private static IEnumerable<Fragment> TieBreakers(StatementWriter statement, SelectWriter select, List<string> ordered)
    {
        var query = select.Query;
        if (query.IsDistinct)
        {
            return select.Items.Select(item => item.Value);
        }

        if (query.IsGrouped || !select.Grouping.IsPerRow)
        {
            return select.Grouping.Keys;
        }

        return query.Tables.Skip(select.IsBesideTarget ? 1 : 0).Select(statement.TableOf).SelectMany(table =>
        {
            var sortedBy = Array.FindAll(table.Model.Columns, column => !column.Storage.IsNullable && ordered.Contains(table.Column(column).Text));
            return table.Model.IsUniqueOn(sortedBy) ? [] : table.Model.Key.Select(table.Column);
        });
    }

    private static string Term(SqlDialect dialect, Fragment sort, Key key)
    {
        var neverNull = key.Value is { Kind: FragmentKind.Column, Storage.IsNullable: false };
        var nulls = neverNull || key.NullsFirst == dialect.SortsNullsFirst(key.Descending) ? "" : key.NullsFirst ? " NULLS FIRST" : " NULLS LAST";
        return $"{sort}{(key.Descending ? " DESC" : "")}{nulls}";
    }

    private sealed record Key(Fragment Value, bool Descending, bool NullsFirst);
}
