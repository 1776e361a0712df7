namespace OrmGen.Internal;

/// <summary>Builds queries over <see cref="ModelMapping.OwnSource"/>, for the writes that start from objects instead of lambdas.</summary>
internal static class Rows
{
    public static object?[] ValuesOf(this ColumnMapping[] columns, object instance) => Array.ConvertAll(columns, column => column.GetValue(instance));

    /// <summary>Values in a form that <see cref="CapturingWriter.Comparer"/> compares as the database does.</summary>
    public static object?[] StoredForms(this ColumnMapping[] columns, object?[] values) => [.. columns.Zip(values, (column, value) => column.StoredForm(value))];

    public static object?[] StoredFormsIn(this ColumnMapping[] columns, object instance) => columns.StoredForms(columns.ValuesOf(instance));

    public static ColumnNode Own(this ColumnMapping column) => column.Model.OwnSource[0].Node(column);

    public static Clause Lift(this Clause clauses, string[] scopes) => scopes.Aggregate(clauses, (query, name) => new LiftClause(query, name));

    public static Clause Where(this Clause clauses, Node condition) => new FilterClause(clauses, clauses.From.Model.OwnSource, condition);

    /// <summary>Keeps the rows that have these values. A null matches no row, as in a foreign key.</summary>
    public static Clause Where(this Clause clauses, ColumnMapping[] columns, object?[] values) => clauses.Where(Match(columns, values));

    /// <summary>Keeps the rows whose <paramref name="columns"/> equal the <paramref name="from"/> properties of any of the objects.</summary>
    public static Clause WhereAmong(this Clause clauses, ColumnMapping[] columns, ColumnMapping[] from, IReadOnlyList<object> instances) => clauses.Where(columns is [var only]
        ? Condition.Call(SqlOp.In, only.Own(), from[0].ListParameter(instances)).Node
        : Condition.Any(instances.Select(instance => new Condition(Match(columns, from.ValuesOf(instance))))).Node);

    public static Clause Set(this Clause clauses, ColumnMapping column, Node value) => new SetClause(clauses, column.Model.OwnSource, column, value);

    public static Clause Set(this Clause clauses, ColumnMapping[] columns, object?[] values) =>
        columns.Zip(values).Aggregate(clauses, (query, pair) => query.Set(pair.First, pair.First.Parameter(pair.Second, storing: true)));

    public static Clause Select(this Clause clauses, ColumnMapping[] columns) => new SelectClause(clauses, clauses.From.Model.OwnSource, new RowNode([.. columns.Select(Own)], null));

    /// <summary>Reads the values of some columns from each row that a statement selects, updates or deletes.</summary>
    public static Task<List<object?[]>> ReadAsync(this Clause clauses, Database database, Purpose purpose, ColumnMapping[] columns, CancellationToken cancellationToken)
    {
        var selection = new ColumnValues(columns);
        return QueryRunner.ListAsync(database, new SelectClause(clauses, clauses.From.Model.OwnSource, selection.Node), selection, cancellationToken, purpose);
    }

    /// <summary>Loads objects for a write that shows them to hooks, so <c>AfterFind</c> runs as it would for the application's own.</summary>
    public static async Task<List<object>> LoadAsync(this Clause clauses, Database database, CancellationToken cancellationToken)
    {
        var model = clauses.From.Model;
        var instances = await QueryRunner.ListAsync(database, clauses, new WholeModel(model), cancellationToken).ConfigureAwait(false);
        foreach (var instance in instances)
        {
            await FindHooks.AfterAsync(database, model, instance, cancellationToken).ConfigureAwait(false);
        }

        return instances;
    }

    public static async Task<long> WriteAsync(this Clause clauses, Database database, Purpose purpose, CancellationToken cancellationToken)
    {
        var (plan, values) = Planner.Prepare(database, purpose, clauses);
        return await database.ExecuteAsync(new Command(plan.Statement, values), cancellationToken).ConfigureAwait(false);
    }

    public static Task<bool> ExistsAsync(this Clause clauses, Database database, CancellationToken cancellationToken) =>
        QueryRunner.ValueAsync(database, Purpose.Exists, clauses, Condition.True, cancellationToken);

    private static Node Match(ColumnMapping[] columns, object?[] values) => columns
        .Zip(values, Node (column, value) => value is null ? TruthNode.False : new CompareNode(SqlOp.Equal, column.Own(), column.AsWritten(value)))
        .Aggregate((left, right) => new JunctionNode(isAnd: true, left, right));

    private sealed class ColumnValues(ColumnMapping[] columns) : Selection<object?[]>(new RowNode([.. columns.Select(Own)], null))
    {
        internal override object?[] Read(RowReader row) => Array.ConvertAll(columns, column => column.ReadValue(row));
    }
}

/// <summary>Reads a query's own model without knowing its type.</summary>
internal sealed class WholeModel(ModelMapping model) : Selection<object>(new ModelNode(model.OwnSource[0]))
{
    internal override object Read(RowReader row) => model.Load(row);
}
