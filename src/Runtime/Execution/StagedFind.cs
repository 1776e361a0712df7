namespace OrmGen.Internal;

/// <summary>
/// A find in stages: its rows are read, their lists are loaded, <c>AfterFind</c> runs, and only then does the application's
/// shaping see them. It is the selection of the first stage.
/// </summary>
internal sealed class StagedFind<T>(Database database, ModelMapping model, Selection<T> selection, CancellationToken cancellationToken)
    : Selection<Queue<object?>>(selection.Node)
{
    public static bool IsNeeded(Database database, Clause clauses, Selection<T> selection) =>
        FindHooks.Exist(database, clauses.From.Model) || (selection.ModelUse == ModelUse.Shaped && Includes(clauses));

    public async ValueTask<T> FinishAsync(Queue<object?> leaves)
    {
        foreach (var leaf in leaves)
        {
            if (leaf?.GetType() == model.Type)
            {
                await FindHooks.AfterAsync(database, model, leaf, cancellationToken).ConfigureAwait(false);
            }
        }

        return selection.Build(leaves);
    }

    public async Task<List<T>> FinishAsync(IReadOnlyList<Queue<object?>> rows)
    {
        var finished = new List<T>(rows.Count);
        foreach (var leaves in rows)
        {
            finished.Add(await FinishAsync(leaves).ConfigureAwait(false));
        }

        return finished;
    }

    internal override Queue<object?> Read(RowReader row)
    {
        var leaves = new Queue<object?>();
        selection.ReadLeaves(row, leaves);
        return leaves;
    }

    private static bool Includes(Clause clauses)
    {
        for (var clause = clauses; clause is not null; clause = clause.Previous)
        {
            if (clause is IncludeClause || (clause is JoinClause join && Includes(join.Other)))
            {
                return true;
            }
        }

        return false;
    }
}
