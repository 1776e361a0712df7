namespace OrmGen.Internal;

/// <summary>Writes UPDATE and DELETE.</summary>
internal static class WriteCompiler
{
    public static Statement Compile(StatementWriter statement, QueryModel query, Purpose purpose)
    {
        var isUpdate = purpose is Purpose.Update or Purpose.UpdateReturning;
        Check(query, isUpdate ? "update" : "delete");

        var dialect = statement.Dialect;
        var target = SelectWriter.ForTarget(statement, query, dialect.Qualifier(query.Model));
        var sql = isUpdate ? $"UPDATE {dialect.Table(query.Model)} SET {Assignments(statement, target)}" : $"DELETE FROM {dialect.Table(query.Model)}";

        // The filters stand outside a paged subquery too, because only there does PostgreSQL check them again after
        // waiting for another writer.
        target.Grouping.RowLevelPlace = "a filter";
        var conditions = query.Joins.Count == 0 ? target.From.Conditions(query) : [];
        if (query.IsPaged || query.Joins.Count > 0 || (query.Options & QueryOptions.Locks) != 0)
        {
            conditions.Add(Subqueries.IsAmong(statement, target.Root, query));
        }

        sql += conditions.Count == 0 ? "" : $" WHERE {Operations.Junction(isAnd: true, conditions).Text}";
        if (purpose is Purpose.UpdateReturning or Purpose.DeleteReturning)
        {
            sql += $" RETURNING {Returned(statement, target)}";
        }

        return statement.Finish(sql, query.Model, target.Items.Select(item => item.Description), writes: true);
    }

    private static void Check(QueryModel query, string verb)
    {
        var name = query.Model.Name;
        if (query.IsGrouped || query.IsDistinct)
        {
            throw new InvalidQueryException($"A grouped or distinct query has no rows of {name} to {verb}. Filter with Where, using In(subquery) for the groups.");
        }

        if (!query.Options.HasFlag(QueryOptions.AllRows) && !IsFiltered(query))
        {
            throw new InvalidQueryException($"This would {verb} every {name}, because it has no filter. Add a Where, or call All() if that is what you mean.");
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

    private static string Assignments(StatementWriter statement, SelectWriter target)
    {
        target.Grouping.RowLevelPlace = "Set";
        var assignments = target.Query.Sets.ConvertAll(set =>
        {
            var value = statement.Operations.Convert(statement.Expressions.Value(set.Value), set.Column.Storage);
            var fitted = set.Value.Node is ValueNode { IsStoring: true } ? value : statement.Dialect.Fit(value, set.Column.Storage);
            return $"{SqlDialect.Quote(set.Column.Name)} = {fitted.Text}";
        });
        return string.Join(", ", assignments) + (statement.SubqueryCount > 0 ? statement.Dialect.UpdateFromSnapshot : "");
    }

    private static string Returned(StatementWriter statement, SelectWriter target)
    {
        var subqueries = statement.SubqueryCount;
        target.Grouping.RowLevelPlace = "the rows that a write returns";
        new SelectionWriter(statement, target).AddAll();

        // A subquery here would see the table before the write on PostgreSQL, and partway through it on SQLite.
        return statement.SubqueryCount == subqueries && target.Query.Root.Includes.TrueForAll(include => include.IsRequired)
            ? string.Join(", ", target.Items.Select(item => item.Value.Text))
            : throw new InvalidQueryException($"A write can return only the columns of {target.Query.Model.Name} and expressions over them. Load anything else with a query afterwards.");
    }
}
