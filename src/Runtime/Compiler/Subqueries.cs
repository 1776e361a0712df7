namespace OrmGen.Internal;

/// <summary>Writes the selects that stand inside another statement.</summary>
internal static class Subqueries
{
    public static Fragment Write(StatementWriter statement, SubqueryNode node, Scope? scope)
    {
        var from = node.Clauses.From;
        var query = QueryModel.Of(node.Clauses, scope);
        var ownerKey = from.Association is { } association ? statement.Expressions.OwnerKey(association, from.Owner!, scope!) : null;
        return node.Kind switch
        {
            SubqueryKind.Exists => Exists(statement, query, ownerKey),
            SubqueryKind.Scalar when query.Reduce is { } reduce => Enclosed(statement, Reduced(statement, query, reduce, ownerKey), node.Storage),
            SubqueryKind.Scalar => Scalar(statement, query, node.Storage),
            _ => In(statement, statement.Expressions.Value(new(node.Subject!, scope!)), node.Subject!, query),
        };
    }

    /// <summary>A query in a hole of raw SQL, without parentheses.</summary>
    public static string InHole(StatementWriter statement, SubqueryNode node, Scope? scope, RawLayout raw, int hole)
    {
        var query = QueryModel.Of(node.Clauses, scope);
        var select = SelectWriter.Open(statement, query);
        new SelectionWriter(statement, select) { Around = (raw, hole) }.AddAll();
        statement.SubqueryCount++;
        return RunOnce(query, select.Close());
    }

    public static Fragment Exists(StatementWriter statement, QueryModel query, Fragment[]? ownerKey)
    {
        var select = Counted(statement, query, ownerKey);
        select.Orders = false;
        return new($"EXISTS {Enclosed(statement, select.Close(), Storage.Boolean)}", Storage.Boolean, FragmentKind.Operation);
    }

    /// <summary>A select of one aggregate expression over the rows that the query would return.</summary>
    public static string Reduced(StatementWriter statement, QueryModel query, Term value, Fragment[]? ownerKey)
    {
        if (!query.IsPaged && !DecidesRowCount(query) && !query.LocksRows)
        {
            var plain = SelectWriter.Open(statement, query, ownerKey);
            plain.Orders = false;
            plain.Items.Add(new(statement.Expressions.Value(value), ""));
            return plain.Close();
        }

        var rows = Counted(statement, query, ownerKey);
        var alias = rows.From.NextAlias();
        rows.Grouping.Lift = operand =>
        {
            var at = rows.Items.FindIndex(item => item.Value.Text == operand.Text);
            if (at < 0)
            {
                at = rows.Items.Count;
                rows.Items.Add(!query.IsDistinct ? new(operand, "") : throw new InvalidQueryException(
                    $"An aggregate over distinct rows of {query.Model.Name} must use a value that they select. Select it, or remove Distinct()."));
            }

            rows.Items[at] = rows.Items[at] with { Name = $"c{at}" };
            return new($"{alias}.c{at}", operand.Storage, FragmentKind.Atom);
        };
        var result = statement.Expressions.Value(value);
        rows.Grouping.Lift = null;
        rows.Orders = query.IsPaged && rows.Items.Exists(item => item.Name is not null);
        return $"SELECT {result.Text} FROM ({rows.Close()}) AS {alias}";
    }

    /// <summary>Whether a row of <paramref name="table"/> is one that the query returns.</summary>
    public static Fragment IsAmong(StatementWriter statement, AliasedTable table, QueryModel query) => MatchIdentity(statement, table, "IN", query, null);

    /// <summary>Whether a row of <paramref name="table"/> is on the page of any of the queries.</summary>
    public static Fragment IsAmongAny(StatementWriter statement, AliasedTable table, Clause[] queries)
    {
        var pages = queries.Select(clauses =>
        {
            var select = SelectWriter.Open(statement, QueryModel.Of(clauses, null));
            select.Items.AddRange(SelectWriter.Identity(statement, select.Root).Select(column => new SelectItem(column, "")));
            return $"SELECT * FROM ({select.Close()}) AS run";
        });
        var identity = string.Join(", ", SelectWriter.Identity(statement, table).Select(column => column.Text));
        return new($"({identity}) IN {Enclosed(statement, string.Join(" UNION ALL ", pages), Storage.Boolean)}", Storage.Predicate, FragmentKind.Operation);
    }

    /// <summary>Whether a row of <paramref name="table"/> is the first, in key order, of an owner's associated rows.</summary>
    public static Fragment IsFirst(StatementWriter statement, AliasedTable table, QueryModel query, Fragment[] ownerKey) =>
        MatchIdentity(statement, table, "=", query, ownerKey);

    /// <summary>Whether a join row is the first to link its pair. A later one would repeat the target.</summary>
    public static Fragment IsFirstLink(StatementWriter statement, AliasedTable link, AssociationMapping association)
    {
        var select = SelectWriter.Open(statement, QueryModel.Implied(link.Model, null, link.Select.Query));
        select.Where.Add(statement.Operations.AllEqual(Array.ConvertAll(association.ThroughPair, select.Root.Column), Array.ConvertAll(association.ThroughPair, link.Column)));
        select.Where.AddRange(statement.Scopes.Fixed(association, AssociationSide.Through, select.Root.Column));
        select.Where.Add(new($"{IdentityRow(statement, select.Root)} < {IdentityRow(statement, link)}", Storage.Predicate, FragmentKind.Operation));
        return new($"NOT EXISTS {Enclosed(statement, select.Close(), Storage.Boolean)}", Storage.Boolean, FragmentKind.Operation);
    }

    public static Fragment ToOneColumn(StatementWriter statement, QueryModel query, Fragment[] ownerKey, ColumnMapping column)
    {
        var select = SelectWriter.Open(statement, query, ownerKey);
        select.FirstOnly = select.AlwaysOrdered = !query.Model.IsUniqueOn(query.Association!.TargetKey);
        select.Items.Add(new(select.Root.Use(column), ""));
        return Enclosed(statement, select.Close(), column.Storage);
    }

    private static Fragment MatchIdentity(StatementWriter statement, AliasedTable table, string sign, QueryModel query, Fragment[]? ownerKey)
    {
        var select = SelectWriter.Open(statement, query, ownerKey);
        select.FirstOnly = select.AlwaysOrdered = ownerKey is not null;
        select.Orders = select.FirstOnly || query.IsPaged;
        select.Items.AddRange(SelectWriter.Identity(statement, select.Root).Select(column => new SelectItem(column, "")));
        return new($"{IdentityRow(statement, table)} {sign} {Enclosed(statement, RunOnce(query, select.Close()), Storage.Boolean)}", Storage.Predicate, FragmentKind.Operation);
    }

    /// <summary>Run a second time, a locking page would skip the rows that were just written and take as many again.</summary>
    private static string RunOnce(QueryModel query, string select) =>
        query.IsPaged && query.LocksRows ? $"WITH ormgen_page AS MATERIALIZED ({select}) SELECT * FROM ormgen_page" : select;

    private static string IdentityRow(StatementWriter statement, AliasedTable table) => $"({string.Join(", ", SelectWriter.Identity(statement, table).Select(column => column.Text))})";

    private static Fragment Scalar(StatementWriter statement, QueryModel query, Storage storage)
    {
        // PostgreSQL refuses a second row and SQLite takes any, so both are told to take the first.
        var select = Selected(statement, query);
        select.FirstOnly = select.AlwaysOrdered = true;
        return Enclosed(statement, select.Close(), storage);
    }

    private static Fragment In(StatementWriter statement, Fragment subject, Node subjectNode, QueryModel query)
    {
        var select = Selected(statement, query);
        if (select.Items is not [{ Value: var item }])
        {
            throw new InvalidQueryException($"In needs a query that selects one value, but the one on {query.Model.Name} selects more. Use Select(x => x.Column).");
        }

        var itemNode = query.Selection[0].Node;
        while (itemNode is RowNode or ModelNode)
        {
            itemNode = itemNode is ModelNode { Source: var source } ? source.Node(source.Model.Columns[0]) : ((RowNode)itemNode).Parts[0];
        }

        ConverterWriter.RequireRepeatable(subjectNode, "compared");
        ConverterWriter.RequireRepeatable(itemNode, "compared");
        (Fragment Subject, Fragment Item) Matched(Fragment value)
        {
            var (left, right) = statement.Converters.Alike(subject, subjectNode, value, itemNode);
            (left, right) = statement.Operations.Comparable(SqlOp.Equal, left, right);
            return left.Own is { } own && item.Own is not null
                ? (OwnForm.Of(left), OwnForm.Of(own.Parsing(right)))
                : (statement.Dialect.Canonical(left), statement.Dialect.Canonical(right));
        }

        var alias = select.From.NextAlias();
        var isAsSelected = Matched(item).Item == item;
        select.Orders = query.IsPaged;
        select.Items[0] = select.Items[0] with { Name = isAsSelected ? null : "c0" };
        var rows = isAsSelected ? select.Close() : $"SELECT {Matched(new($"{alias}.c0", item.Storage, FragmentKind.Atom)).Item.Text} FROM ({select.Close()}) AS {alias}";
        return new($"{Matched(item).Subject} IN {Enclosed(statement, RunOnce(query, rows), item.Storage)}", Storage.Predicate, FragmentKind.Operation);
    }

    private static SelectWriter Selected(StatementWriter statement, QueryModel query)
    {
        var select = SelectWriter.Open(statement, query);
        new SelectionWriter(statement, select).AddAll();
        return select;
    }

    /// <summary>Opens a select that has as many rows as the query, selecting only what that takes.</summary>
    private static SelectWriter Counted(StatementWriter statement, QueryModel query, Fragment[]? ownerKey)
    {
        var select = SelectWriter.Open(statement, query, ownerKey);
        if (query.IsDistinct || SelectsMoreThanColumns(query))
        {
            new SelectionWriter(statement, select).AddAll();
        }

        return select;
    }

    private static bool DecidesRowCount(QueryModel query) => query.IsDistinct || query.IsGrouped || SelectsMoreThanColumns(query);

    private static bool SelectsMoreThanColumns(QueryModel query) => !query.Selection.TrueForAll(term => IsColumns(term.Node));

    private static bool IsColumns(Node node) => node is ColumnNode or ModelNode || (node is RowNode row && row.Parts.All(IsColumns));

    private static Fragment Enclosed(StatementWriter statement, string select, Storage storage)
    {
        statement.SubqueryCount++;
        return new($"({select})", storage.OrNull(), FragmentKind.Atom);
    }
}
