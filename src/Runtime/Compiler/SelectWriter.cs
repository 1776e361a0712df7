using System.Text;

namespace OrmGen.Internal;

/// <summary>One result column.</summary>
internal sealed record SelectItem(Fragment Value, string Description, string? Name = null);

/// <summary>Writes one SELECT: <see cref="Open"/> it, add <see cref="Items"/>, then <see cref="Close"/> it.</summary>
internal sealed class SelectWriter
{
    private readonly StatementWriter _statement;
    private readonly SelectWriter? _outer;
    private readonly int _depth;

    private SelectWriter(StatementWriter statement, QueryModel query, string? alias, bool isBesideTarget = false)
    {
        _statement = statement;
        _outer = statement.Current;
        _depth = _outer is null ? 0 : _outer._depth + 1;
        Query = query;
        Grouping = new(statement.Dialect);
        From = new(statement, this, _depth) { CanJoin = alias is null };
        IsBesideTarget = isBesideTarget;
        Root = isBesideTarget ? statement.TableOf(query.Root) : From.Bind(query.Root, new(query.Model, alias ?? From.NextAlias(), this));
        statement.Current = this;
    }

    public SqlDialect Dialect => _statement.Dialect;

    public QueryModel Query { get; }

    public FromWriter From { get; }

    public Grouping Grouping { get; }

    public AliasedTable Root { get; }

    public bool IsSubquery => _outer is not null;

    /// <summary>Whether it selects only from the query's joined tables, for the row that is being updated.</summary>
    public bool IsBesideTarget { get; }

    /// <summary>For an association's rows, the columns that refer to the owner.</summary>
    public Fragment[] Link { get; private set; } = [];

    public List<Fragment> Where { get; } = [];

    public List<SelectItem> Items { get; } = [];

    /// <summary>Whether the order and the paging are written. Neither matters to some callers, and others apply them themselves.</summary>
    public bool Orders { get; set; } = true;

    public bool Pages { get; set; } = true;

    public bool FirstOnly { get; set; }

    /// <summary>Whether rows come in key order even when there is no order and no paging.</summary>
    public bool AlwaysOrdered { get; set; }

    /// <summary>An expression to sort by before the query's own order.</summary>
    public string? LeadingOrder { get; set; }

    /// <summary>Stands for the table of an update or delete, which is named by <paramref name="qualifier"/> and takes no joins.</summary>
    public static SelectWriter ForTarget(StatementWriter statement, QueryModel query, string qualifier) => new(statement, query, qualifier);

    /// <summary>
    /// Opens the rows that are joined to the one being updated. That row is not read again, since on PostgreSQL a second copy
    /// would lack what another writer has just committed.
    /// </summary>
    public static SelectWriter BesideTarget(StatementWriter statement, QueryModel query)
    {
        var select = new SelectWriter(statement, query, null, isBesideTarget: true) { AlwaysOrdered = true, Pages = false };
        select.From.Parts.Add($"(SELECT 1) AS {select.From.NextAlias()}");
        query.Joins.ForEach(select.From.Join);
        select.Where.AddRange(query.Filters.Select(statement.Expressions.Predicate));
        return select;
    }

    /// <summary>Writes the tables, the filters and the groups. An association's rows are matched to <paramref name="ownerKey"/>, if given.</summary>
    public static SelectWriter Open(StatementWriter statement, QueryModel query, Fragment[]? ownerKey = null, Action<SelectWriter>? beforeFilters = null)
    {
        var select = new SelectWriter(statement, query, null);
        select.From.Parts.Add(select.From.Declare(select.Root));
        if (query.Association is { } association)
        {
            select.Link = association.Through is null ? Array.ConvertAll(association.TargetKey, select.Root.Column) : select.From.JoinThrough(select.Root, association);
        }

        if (ownerKey is not null)
        {
            select.Where.Add(statement.Operations.AllEqual(select.Link, ownerKey));
        }

        beforeFilters?.Invoke(select);
        query.Joins.ForEach(select.From.Join);
        select.Where.AddRange(select.From.Conditions(query));
        select.Grouping.RowLevelPlace = "GroupBy";
        ConverterWriter.RequireRepeatable(query.Groups, "grouped");
        ConverterWriter.RequireRepeatable(query.IsDistinct ? query.Selection : [], "made distinct");
        query.Groups.ForEach(key => select.Grouping.AddKey(statement.Expressions.Value(key)));
        select.Grouping.RowLevelPlace = null;
        return select;
    }

    /// <summary>The columns that tell the rows of a table apart.</summary>
    public static Fragment[] Identity(StatementWriter statement, AliasedTable table) => table.Model.Key.Length > 0
        ? Array.ConvertAll(table.Model.Key, column => OwnForm.Of(table.Column(column)))
        : Array.ConvertAll(statement.Dialect.RowIdentity(table.Model), name => new Fragment($"{table.Alias}.{name}", ScalarType<long>.Default.Storage, FragmentKind.Column));

    public string Close()
    {
        var dialect = _statement.Dialect;
        var having = Query.Having.ConvertAll(_statement.Expressions.Predicate);
        var order = Orders ? OrderWriter.Write(_statement, this) : new([], SortsOutsideSelection: false);
        var groupBy = Grouping.Finish(having.Count > 0);

        var values = Items.ConvertAll(item => Query.IsDistinct ? dialect.Canonical(item.Value) : item.Value);
        var distinct = Query.IsDistinct;
        if (distinct && (order.SortsOutsideSelection || values.Exists(value => value.Own is { IsSource: true })) && Grouping.IsPerRow)
        {
            // PostgreSQL lets DISTINCT sort only by what is selected, but GROUP BY by anything made from it.
            (distinct, groupBy) = (false, string.Join(", ", values.Select(value => OwnForm.SourceOf(value).Text)));
        }

        // Groups cannot be grouped again, so their distinct rows are sorted by a select around them.
        var isSortedOutside = distinct && order.SortsOutsideSelection;

        var sql = new StringBuilder(distinct ? "SELECT DISTINCT " : "SELECT ");
        sql.AppendJoin(", ", Items.Count == 0 ? ["1"] : values.Select((value, i) => Named(value, isSortedOutside ? $"d{i}" : Items[i].Name)));
        sql.Append(" FROM ").Append(From.Text);
        Append(sql, " WHERE ", Where.Count == 0 ? "" : Operations.Junction(isAnd: true, Where).Text);
        Append(sql, " GROUP BY ", groupBy);
        Append(sql, " HAVING ", having.Count == 0 ? "" : Operations.Junction(isAnd: true, having).Text);
        if (isSortedOutside)
        {
            var alias = From.NextAlias();
            var columns = values.Select((value, i) => new Fragment($"{alias}.d{i}", value.Storage, FragmentKind.Atom)).ToList();
            sql.Insert(0, $"SELECT {string.Join(", ", columns.Select((column, i) => Named(column, Items[i].Name)))} FROM (").Append(System.Globalization.CultureInfo.InvariantCulture, $") AS {alias}");
            order = OrderWriter.Write(_statement, this, key => columns[Items.FindIndex(item => item.Value.Text == key.Text)] is var column && key.Own is { } own ? own.Parsing(column) : column);
        }

        Append(sql, " ORDER BY ", string.Join(", ", LeadingOrder is null ? order.Terms : [LeadingOrder, .. order.Terms]));
        Append(sql, " ", Pages ? Page() : "");
        Append(sql, " ", Lock());
        Leave();
        return sql.ToString();
    }

    public void Leave()
    {
        From.Unbind();
        _statement.Current = _outer;
    }

    private static string Named(Fragment value, string? name) => name is null ? value.Text : $"{value} AS {name}";

    private static void Append(StringBuilder sql, string keyword, string text)
    {
        if (text.Length > 0)
        {
            sql.Append(keyword).Append(text);
        }
    }

    private string Page()
    {
        var limit = Query.Limit is null ? null : _statement.Parameter(Query.Limit).Text;
        var offset = Query.Offset is null ? null : _statement.Parameter(Query.Offset).Text;
        if (FirstOnly)
        {
            limit = limit is null ? "1" : $"(CASE WHEN {limit} > 0 THEN 1 ELSE 0 END)";
        }

        return limit is null && offset is null ? "" : _statement.Dialect.Page(limit, offset);
    }

    private string Lock()
    {
        if (!Query.LocksRows || IsBesideTarget)
        {
            return "";
        }

        return Query.IsDistinct || Query.IsGrouped || Grouping.HasAggregate
            ? throw new InvalidQueryException($"Rows of {Query.Model.Name} cannot be locked once they are grouped or made distinct. Lock them with a query of their own.")
            : _statement.Dialect.Lock(Query.Options, Root.Alias);
    }
}
