namespace OrmGen.Internal;

/// <summary>Compiles a query's steps into a plan. It runs once for each shape.</summary>
internal static class QueryCompiler
{
    public static Plan Compile(Compilation compilation, Purpose purpose, Clause clauses)
    {
        var query = QueryModel.Of(clauses, null);
        var statement = new StatementWriter(compilation)
        {
            Server = query.Options.HasFlag(QueryOptions.OnPrimary) ? ReadFrom.Primary : query.Options.HasFlag(QueryOptions.OnStandby) ? ReadFrom.Standby : null,
        };
        if (purpose == Purpose.CountUnpaged)
        {
            (query.Limit, query.Offset, query.Reduce) = (null, null, new(Sql.Count().Node, query.OwnScope));
            query.Options &= ~QueryOptions.Locks;
        }

        return purpose switch
        {
            >= Purpose.Update and <= Purpose.DeleteReturning => new(WriteCompiler.Compile(statement, query, purpose)),
            Purpose.WritePreview => new(WriteCompiler.Preview(statement, query)),
            Purpose.Exists => Value(statement, query, $"SELECT {Subqueries.Exists(statement, query, null).Text}", "the test for rows"),
            _ when query.Reduce is { } reduce => Value(statement, query, Subqueries.Reduced(statement, query, reduce, null), reduce.Node.Description),
            _ => Rows(statement, query, firstOnly: purpose == Purpose.First),
        };
    }

    public static Plan CompileRaw(Compilation compilation, RawNode raw)
    {
        RawSqlWriter.RefuseTransactionControl(raw);
        var statement = new StatementWriter(compilation);

        // A driver takes no text at all for a command that was never given one.
        var text = RawSqlWriter.Write(statement, raw, null);
        return new(statement.Finish(text.Length == 0 ? ";" : text, null, [], isRaw: true));
    }

    private static Plan Value(StatementWriter statement, QueryModel query, string text, string description) =>
        new(statement.Finish(text, query.Model, [description])) { LocksRows = query.LocksRows };

    private static Plan Rows(StatementWriter statement, QueryModel query, bool firstOnly)
    {
        var select = SelectWriter.Open(statement, query);
        select.FirstOnly = firstOnly;
        var includes = new IncludeCompiler(statement.Compilation);
        var selection = new SelectionWriter(statement, select, includes);
        selection.AddAll();
        return new(statement.Finish(select.Close(), query.Model, select.Items.Select(item => item.Description)))
        {
            Loads = selection.Loads.TrueForAll(load => load is null) ? [] : [.. selection.Loads],
            HasCollections = includes.HasCollections,
            LocksRows = query.LocksRows,
        };
    }
}
