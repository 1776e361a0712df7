namespace OrmGen.Internal;

/// <summary>Flattens what a query selects into result columns, in the order that its reader takes them.</summary>
internal sealed class SelectionWriter(StatementWriter statement, SelectWriter select, IncludeCompiler? includes = null)
{
    /// <summary>For each selected model, what is included with it.</summary>
    public List<LoadPlan?> Loads { get; } = [];

    /// <summary>The raw SQL that the query stands in, which reaches its results by name.</summary>
    public (RawLayout Sql, int Hole)? Around { get; init; }

    public static void AddColumns(SelectWriter select, AliasedTable table) =>
        select.Items.AddRange(table.Model.Columns.Select(column => new SelectItem(table.Use(column), column.Description)));

    public void AddAll() => select.Query.Selection.ForEach(term => Add(term.Node, term.Scope, null));

    /// <summary>
    /// In the compiler's own subqueries an alias could clash with the names that it gives. Raw SQL that has the column's name
    /// anywhere gets that, unless it plainly asks this query for the member instead.
    /// </summary>
    private bool TakesName(Node node, string name)
    {
        if (Around is not var (sql, hole))
        {
            return includes is not null;
        }

        return node is not ColumnNode { Column.Name: var own } || !sql.Mentions(own) || (sql.MentionsResult(hole, name) && !sql.MentionsResult(hole, own));
    }

    private void Add(Node node, Scope scope, string? name)
    {
        switch (node)
        {
            case RowNode row:
                for (var i = 0; i < row.Parts.Length; i++)
                {
                    Add(row.Parts[i], scope, row.Names?[i]);
                }

                break;
            case ModelNode { Source: var source }:
                select.Items.AddRange(source.Model.Columns.Select(column => new SelectItem(statement.Expressions.Column(source, column, scope), column.Description)));
                Loads.Add(includes?.AddSelected(statement, select, source, scope));
                break;
            default:
                var alias = name is not null && TakesName(node, name) ? SqlDialect.Quote(name) : null;
                select.Items.Add(new(statement.Expressions.Value(new(node, scope)), node.Description, alias));
                break;
        }
    }
}
