namespace OrmGen.Internal;

/// <summary>Writes UPDATE and DELETE.</summary>
internal static class WriteCompiler
{
    public static Statement Compile(StatementWriter statement, QueryModel query, Purpose purpose)
    {
        var isUpdate = purpose is Purpose.Update or Purpose.UpdateReturning;
        Check(query);

        var dialect = statement.Dialect;
        var target = SelectWriter.ForTarget(statement, query, dialect.Qualifier(query.Model));
        var sql = isUpdate ? $"UPDATE {dialect.Table(query.Model)} SET {AssignmentWriter.Write(statement, target)}" : $"DELETE FROM {dialect.Table(query.Model)}";

        // The filters stand outside a paged subquery too, because only there does PostgreSQL check them again after
        // waiting for another writer.
        target.Grouping.RowLevelPlace = "a filter";
        var conditions = query.Joins.Count == 0 ? target.From.Conditions(query) : [];

        // The filters of a join cannot stand outside, and a subquery checks them again only if it locks its rows.
        query.Options |= query.Joins.Count > 0 && !query.LocksRows ? QueryOptions.AsUpdate : 0;
        if (query.IsPaged || query.LocksRows)
        {
            conditions.Add(Subqueries.IsAmong(statement, target.Root, query));
        }

        sql += conditions.Count == 0 ? "" : $" WHERE {Operations.Junction(isAnd: true, conditions).Text}";
        if (purpose is Purpose.UpdateReturning or Purpose.DeleteReturning)
        {
            AddReturned(statement, target);
        }

        if (isUpdate && CrossableBoundary(statement, query) is { } boundary)
        {
            statement.BoundaryAt = target.Items.Count;
            target.Items.Add(new(statement.Operations.Apply(SqlOp.IsTrue, Storage.Boolean, boundary), "the test of its scope"));
        }

        if (target.Items.Count > 0)
        {
            var returning = string.Join(", ", target.Items.Select(item => item.Value.Text));
            sql += $" RETURNING {returning}";
            statement.Returning = isUpdate ? returning : null;
        }

        return statement.Finish(sql, query.Model, target.Items.Select(item => item.Description), writes: true);
    }

    public static Statement Preview(StatementWriter statement, QueryModel query)
    {
        var select = SelectWriter.Open(statement, query);
        select.AlwaysOrdered = true;
        SelectionWriter.AddColumns(select, select.Root);
        select.Items.AddRange(query.Sets.Select(set => new SelectItem(AssignmentWriter.NewValue(statement, select, set), set.Column.Description)));
        return statement.Finish(select.Close(), query.Model, select.Items.Select(item => item.Description));
    }

    /// <summary>The query's boundary, if the update sets anything that could move a row out of it.</summary>
    private static Fragment? CrossableBoundary(StatementWriter statement, QueryModel query)
    {
        var (opaque, inputs) = (statement.SubqueryCount + statement.RawCount, statement.Inputs.ToArray());
        statement.Inputs.Clear();
        var boundary = statement.Scopes.Boundary(query);
        var isCrossable = statement.SubqueryCount + statement.RawCount > opaque
            || statement.Inputs.Any(input => !input.IsWritable || query.Sets.Exists(set => set.Column == input));
        statement.Inputs.UnionWith(inputs);
        return isCrossable ? boundary : null;
    }

    private static void Check(QueryModel query)
    {
        var name = query.Model.Name;
        if (query.IsGrouped || query.IsDistinct)
        {
            throw new InvalidQueryException($"A grouped or distinct query has no rows of {name} to write. Filter with Where, using In(subquery) for the groups.");
        }

        if (!query.Options.HasFlag(QueryOptions.AllRows) && !IsFiltered(query))
        {
            throw new InvalidQueryException($"This write would reach every {name}, because it has no filter. Add a Where, or call All() if that is what you mean.");
        }
    }

    private static bool IsFiltered(QueryModel query) =>
        query.Filters.Exists(filter => !IsJustTrue(filter.Node))
        || query.Root.Includes.Exists(include => include.IsRequired)
        || query.Joins.Exists(join => !join.IsLeft);

    private static bool IsJustTrue(Node condition)
    {
        var pending = new Stack<Node>([condition]);
        while (pending.TryPop(out var node))
        {
            if (node is JunctionNode junction)
            {
                pending.Push(junction.Left);
                pending.Push(junction.Right);
            }
            else if (node != TruthNode.True)
            {
                return false;
            }
        }

        return true;
    }

    private static void AddReturned(StatementWriter statement, SelectWriter target)
    {
        var subqueries = statement.SubqueryCount;
        target.Grouping.RowLevelPlace = "the rows that a write returns";
        new SelectionWriter(statement, target).AddAll();

        // A subquery here would see the table before the write on PostgreSQL, and partway through it on SQLite.
        if (statement.SubqueryCount > subqueries || !target.Query.Root.Includes.TrueForAll(include => include.IsRequired))
        {
            throw new InvalidQueryException($"A write can return only the columns of {target.Query.Model.Name} and expressions over them. Load anything else with a query afterwards.");
        }
    }
}
