namespace OrmGen.Internal;

/// <summary>Flattens what a query selects into result columns, in the order that its reader takes them.</summary>
internal sealed class SelectionWriter(StatementWriter statement, SelectWriter select, IncludeCompiler? includes = null)
{
    /// <summary>For each selected model, what is included with it.</summary>
    public List<LoadPlan?> Loads { get; } = [];

    public static void AddColumns(SelectWriter select, AliasedTable table) =>
        select.Items.AddRange(table.Model.Columns.Select(column => new SelectItem(table.Use(column), column.Description)));

    public void AddAll() => select.Query.Selection.ForEach(term => Add(term.Node, term.Scope, null));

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
                // An alias is for the reader of the SQL; in a subquery it could clash with the names that the compiler gives.
                var alias = name is null || includes is null ? null : SqlDialect.Quote(name);
                select.Items.Add(new(statement.Expressions.Value(new(node, scope)), node.Description, alias));
                break;
        }
    }
}
