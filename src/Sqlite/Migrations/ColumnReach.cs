using System.Globalization;

namespace OrmGen.Sqlite;

/// <summary>Follows one column through a view or a trigger, by its name and by its place in a select list.</summary>
/// <param name="sql">The view or the trigger.</param>
/// <param name="owner">The table that NEW and OLD are rows of.</param>
/// <param name="column">The column.</param>
/// <param name="sources">Its table, and the views that hand it on.</param>
/// <param name="tables">All tables and views.</param>
internal sealed class ColumnReach(string sql, string owner, string column, List<string> sources, List<string> tables)
{
    private static readonly string[] AfterSelectList = ["FROM", "WHERE", "UNION", "EXCEPT", "INTERSECT", "ORDER", ";"];
    private static readonly string[] AfterOrder = ["LIMIT", "HAVING", "SELECT", ";"];

    private readonly List<List<SqlToken>> _levels = [.. Levels(sql)];

    public bool IsSelected => _levels.Exists(level => Places(level).Any());

    public bool IsUsed => ColumnUses.In(sql, column, isList: true).Exists(use => MayBeOurs(SqlToken.Split(sql[use.Start..use.End])))
        || _levels.Exists(level => IsUsedByNumber(level) || IsRenamedByList(level));

    /// <summary>The tokens of the SQL, and those of each group in it.</summary>
    private static IEnumerable<List<SqlToken>> Levels(string text)
    {
        var tokens = SqlToken.Split(text);
        return tokens.Where(token => token.IsGroup).SelectMany(group => Levels(group.Inside)).Prepend(tokens);
    }

    /// <summary>The items between commas from after each keyword up to one of the ends.</summary>
    private static IEnumerable<List<List<SqlToken>>> Lists(List<SqlToken> level, string keyword, string[] ends)
    {
        foreach (var at in Enumerable.Range(0, level.Count).Where(at => level[at].Is(keyword)))
        {
            var rest = level.Skip(at + 1).SkipWhile(token => token.Is("DISTINCT") || token.Is("ALL")).TakeWhile(token => !Array.Exists(ends, token.Is));
            yield return SqlToken.Split($"({SqlToken.Join([.. rest])})")[0].Items();
        }
    }

    /// <summary>Where select lists have the column, from 1. After a star that is unknown, and null.</summary>
    private IEnumerable<int?> Places(List<SqlToken> level)
    {
        foreach (var items in Lists(level, "SELECT", AfterSelectList))
        {
            var isAfterStar = false;
            for (var at = 0; at < items.Count; at++)
            {
                var isStar = items[at] is [.., { Text: "*" }];
                isAfterStar |= isStar;
                if ((isStar || (items[at] is [.., { IsString: false } last] && last.Names(column))) && MayBeOurs(items[at]))
                {
                    yield return isAfterStar ? null : at + 1;
                }
            }
        }
    }

    /// <summary>As in <c>ORDER BY 2</c>.</summary>
    private bool IsUsedByNumber(List<SqlToken> level) => Lists(level, "BY", AfterOrder).SelectMany(terms => terms).Any(term =>
        term is [var first, ..] && int.TryParse(first.Text, CultureInfo.InvariantCulture, out var number) && Places(level).Any(place => (place ?? number) == number));

    /// <summary>As in <c>name (a, b) AS SELECT</c>, after which the column goes by a name that nothing looks for.</summary>
    private bool IsRenamedByList(List<SqlToken> level)
    {
        for (var at = 0; at + 2 < level.Count; at++)
        {
            var isView = level[at + 2].Is("SELECT") || level[at + 2].Is("WITH");
            var body = level.FindIndex(at + 2, token => !token.Is("NOT") && !token.Is("MATERIALIZED"));
            if (level[at].IsGroup && level[at + 1].Is("AS") && (isView || (body > 0 && level[body].IsGroup)))
            {
                var names = level[at].Items();
                var places = Places(isView ? level : SqlToken.Split(level[body].Inside));
                if (places.Any(place => place is not { } known || names.ElementAtOrDefault(known - 1) is not [var name, ..] || !name.Names(column)))
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>False only if the name has a qualifier that surely stands for another table.</summary>
    private bool MayBeOurs(List<SqlToken> name)
    {
        if (name is not [.., var qualifier, { Text: "." }, _])
        {
            return true;
        }

        List<string> meanings = [qualifier.Names("new") || qualifier.Names("old") ? owner : qualifier.Name];
        foreach (var level in _levels)
        {
            for (var at = 1; at < level.Count; at++)
            {
                if (level[at].Names(qualifier.Name) && !(at + 1 < level.Count && level[at + 1].Is(".")))
                {
                    var aliased = level[at > 1 && level[at - 1].Is("AS") ? at - 2 : at - 1];
                    if (aliased.IsGroup)
                    {
                        return true;
                    }

                    meanings.Add(aliased.Name);
                }
            }
        }

        return meanings.Intersect(sources, StringComparer.OrdinalIgnoreCase).Any() || !meanings.Intersect(tables, StringComparer.OrdinalIgnoreCase).Any();
    }
}
