namespace OrmGen.Internal;

/// <summary>Turns nodes into SQL.</summary>
internal sealed class ExpressionWriter(StatementWriter statement)
{
    /// <summary>Keeps the SQL within SQLite's depth of 1,000, given that a dialect may wrap each level a few times.</summary>
    public const int DeepestNesting = 200;

    private int _depth;

    private Operations Operations => statement.Operations;

    /// <summary>A node where SQL expects a condition, so that unknown stays unknown.</summary>
    public Fragment Predicate(Term term) => term.Node.Storage switch
    {
        { Converter: not null } => statement.Converters.Truth(Value(term), term.Node),
        { Format: StorageFormat.BooleanLetters } => Operations.Convert(Value(term), Storage.Boolean),
        _ => AsWritten(term),
    };

    /// <summary>A node that raw SQL may use as a condition or as a value.</summary>
    public Fragment AsWritten(Term term, Assignment? assignment = null)
    {
        if (++_depth > DeepestNesting)
        {
            throw Guard.NestedTooDeep();
        }

        var fragment = OwnForm.Restored(Write(term.Node, term.Scope, assignment), term.Node, statement.Dialect);
        _depth--;
        return fragment;
    }

    /// <summary>A node where SQL expects a value. An <paramref name="assignment"/> reaches only the parts that can become the stored value.</summary>
    public Fragment Value(Term term, Assignment? assignment = null)
    {
        var grouping = statement.Current?.Grouping;
        var mark = grouping?.Mark ?? 0;
        var fragment = AsWritten(term, assignment);
        if (fragment.Storage.IsPredicate)
        {
            fragment = Operations.Apply(SqlOp.IsTrue, Storage.Boolean, fragment);
        }

        grouping?.Settle(mark, fragment);
        return fragment;
    }

    /// <summary>A column of a lambda's table or of a to-one path from it.</summary>
    public Fragment Column(Source source, ColumnMapping column, Scope scope)
    {
        if (TableOf(source, scope) is { } table)
        {
            return table.Use(column);
        }

        // No join can be added here, so the path becomes a subquery.
        var association = source.Via!;
        var path = QueryModel.Implied(association.Target, association, scope.Query, statement.Scopes.LiftedFor(source, scope));
        return Subqueries.ToOneColumn(statement, path, OwnerKey(association, source.Parent!, scope), column);
    }

    public Fragment[] OwnerKey(AssociationMapping association, Source owner, Scope scope) =>
        statement.Scopes.OwnerKey(association, column => Column(owner, column, scope));

    /// <summary>The table that a source stands for, joining a to-one path as needed; null if that is not possible here.</summary>
    public AliasedTable? TableOf(Source source, Scope scope)
    {
        if (scope.Find(source) is { } table)
        {
            return statement.TableOf(table);
        }

        if (source.Parent is null)
        {
            throw new InvalidQueryException(
                $"A column of {source.Model.Name} comes from another query. Use the lambda's own parameter, and share filters as functions of the columns.");
        }

        return TableOf(source.Parent, scope) is { Select.From.CanJoin: true } owner ? owner.Select.From.Path(owner, source.Via!, statement.Scopes.LiftedFor(source, scope)) : null;
    }

    private Fragment Write(Node node, Scope scope, Assignment? assignment) => node switch
    {
        ColumnNode column => Input(column, scope),
        ValueNode value => statement.Parameter(value),
        TruthNode => new(node == TruthNode.True ? "1 = 1" : "1 = 0", Storage.Boolean, FragmentKind.Operation),
        CompareNode compare => Compare(compare, scope),
        JunctionNode junction => Operations.Junction(junction.IsAnd, junction.Terms().ConvertAll(term => Predicate(new(term, scope)))),
        CallNode { IsAggregate: true } call => Aggregate(call, scope),
        CallNode { Op: SqlOp.Case or SqlOp.Coalesce or SqlOp.Cast } call => Operations.Call(call.Op, call.Storage, Operands(call, scope, assignment), assignment),
        CallNode call => Operations.Call(call.Op, call.Storage, Operands(call, scope)),
        SubqueryNode subquery => Subqueries.Write(statement, subquery, scope),
        BoundNode bound => Value(new(bound.Inner, scope with { Sources = bound.Sources }), assignment),
        AmongNode among => Subqueries.IsAmongAny(statement, statement.TableOf(scope.Query.Root), among.Queries),
        RawNode raw => Raw(raw, scope),
        _ => throw new InvalidQueryException($"A query used {node.Storage.Kind} where it needs one value."),
    };

    private Fragment Input(ColumnNode node, Scope scope)
    {
        statement.Inputs.Add(node.Column);
        return Column(node.Source, node.Column, scope);
    }

    private Fragment Compare(CompareNode compare, Scope scope)
    {
        // A page goes on from the very value that is stored.
        if (compare.Left is not BoundNode)
        {
            ConverterWriter.RequireRepeatable(compare.Left, "compared");
            ConverterWriter.RequireRepeatable(compare.Right, "compared");
        }

        var (left, right) = statement.Converters.Alike(Value(new(compare.Left, scope)), compare.Left, Other(compare.Right, scope), compare.Right);
        return compare.Left is BoundNode ? Operations.CompareInOrder(compare.Op, left, right) : Operations.Compare(compare.Op, left, right);
    }

    private Fragment Other(Node node, Scope scope) => node is ValueNode value ? statement.ComparedParameter(value) : Value(new(node, scope));

    private Fragment[] Operands(CallNode call, Scope scope, Assignment? assignment = null)
    {
        var startsWithCondition = call.Op is SqlOp.Not or SqlOp.IsNotTrue or SqlOp.IsNotFalse or SqlOp.Case;
        var nodes = call.Operands;
        Fragment[] operands = [.. nodes.Select((operand, i) => i == 0 && startsWithCondition ? Predicate(new(operand, scope)) : Value(new(operand, scope), assignment))];
        switch (call.Op)
        {
            case SqlOp.Case or SqlOp.Coalesce:
                var first = startsWithCondition ? 1 : 0;
                var typed = nodes.Skip(first).FirstOrDefault(node => node.Storage.Converter == call.Storage.Converter) ?? call;
                for (var i = first; i < operands.Length; i++)
                {
                    operands[i] = statement.Converters.As(operands[i], nodes[i], call.Storage, typed.Description);
                }

                break;

            case SqlOp.Cast when call.Storage is { Kind: ValueKind.Boolean, Converter: null } && nodes[0].Storage.Converter is { IsOfBool: true }:
                operands[0] = statement.Converters.As(operands[0], nodes[0], call.Storage, call.Description);
                break;

            case SqlOp.ArrayContainsItem:
                ConverterWriter.RequireRepeatable(nodes[0], "searched");
                operands[1] = statement.Converters.As(operands[1], nodes[1], nodes[0].Storage.Element!, $"an item of {nodes[0].Description}");
                break;

            case SqlOp.ArrayContainsAll or SqlOp.ArrayOverlaps:
                Array.ForEach(nodes, node => ConverterWriter.RequireRepeatable(node, "searched"));
                (operands[0], operands[1]) = statement.Converters.Alike(operands[0], nodes[0], operands[1], nodes[1]);
                break;

            case >= SqlOp.RangeContains and <= SqlOp.RangeDoesNotExtendLeft when nodes[1] is not StoredFormNode:
                (operands[0], operands[1]) = statement.Converters.Alike(operands[0], nodes[0], operands[1], nodes[1]);
                break;

            case SqlOp.In or SqlOp.NotIn or SqlOp.CountDistinct or SqlOp.Min or SqlOp.Max:
                ConverterWriter.RequireRepeatable(nodes[0], "compared");
                break;
        }

        return operands;
    }

    private Fragment Aggregate(CallNode call, Scope scope)
    {
        var select = statement.Current ?? throw new InvalidQueryException("An aggregate can only stand in a query's lambda. In raw SQL, write it as text.");
        var uses = select.Grouping.ColumnUses;
        var operands = select.Grouping.Aggregate(call, () => Operands(call, scope));

        // SQL hands an aggregate of nothing but outer columns to the outer query, so it is made to name one of its own.
        if (select is { IsSubquery: true, Grouping.Lift: null } && select.Grouping.ColumnUses == uses && operands is [var outer])
        {
            var (model, root) = (select.Root.Model, select.Root);
            var text = model is { IsView: true, Key: [] }
                ? $"CASE WHEN {root.Column(model.Columns[0])} IS NULL THEN {outer} ELSE {outer} END"
                : $"CASE WHEN {SelectWriter.Identity(statement, root)[0]} IS NOT NULL THEN {outer} END";
            operands = [Fragment.Of(text, outer.Storage)];
        }

        return Operations.Call(call.Op, call.Storage, [.. operands.Select((operand, i) => OwnForm.Restored(operand, call.Operands[i], statement.Dialect))]);
    }

    private Fragment Raw(RawNode raw, Scope scope)
    {
        var grouping = statement.Current?.Grouping;
        var mark = grouping?.Mark ?? 0;
        var text = RawSqlWriter.Write(statement, raw, scope);
        grouping?.Excuse(mark);

        // The line break ends a trailing comment, which would otherwise swallow the rest of the statement.
        return new(text.Contains("--") ? $"({text}\n)" : $"({text})", raw.Storage.OrNull(), FragmentKind.Atom);
    }
}
