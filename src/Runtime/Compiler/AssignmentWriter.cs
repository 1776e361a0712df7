namespace OrmGen.Internal;

/// <summary>Writes the values of an update, so that each is one that its property can read back.</summary>
internal static class AssignmentWriter
{
    public static string Write(StatementWriter statement, SelectWriter target)
    {
        target.Grouping.RowLevelPlace = "Set";
        var assignments = target.Query.Sets.ConvertAll(set =>
        {
            var value = target.Query.Joins.Count == 0 ? NewValue(statement, target, set) : FromJoinedRow(statement, target, set);
            var savesObject = target.Query.Options.HasFlag(QueryOptions.SavesObject) && set.Column.Role == ColumnRole.None;
            var text = savesObject ? statement.Dialect.Saved(target.Root.Bare(set.Column), value, set.Column) : statement.Dialect.Store(value.Text, set.Column);
            return $"{SqlDialect.Quote(set.Column.Name)} = {text}";
        });
        return string.Join(", ", assignments) + (statement.SubqueryCount > 0 ? statement.Dialect.UpdateFromSnapshot : "");
    }

    public static Fragment NewValue(StatementWriter statement, SelectWriter target, SetModel set)
    {
        var assignment = new Assignment(statement, target.Root, set.Column);
        return Fitted(statement, set, Computed(statement, set, assignment), assignment);
    }

    /// <summary>A value that may use the joined tables. Of several rows that match, the first in the query's order gives it.</summary>
    private static Fragment FromJoinedRow(StatementWriter statement, SelectWriter target, SetModel set)
    {
        var assignment = new Assignment(statement, target.Root, set.Column);
        var select = SelectWriter.BesideTarget(statement, target.Query);
        select.Grouping.RowLevelPlace = "Set";
        var uses = select.Grouping.ColumnUses;
        var value = Computed(statement, set, assignment);
        if (select.Grouping.ColumnUses == uses)
        {
            select.Leave();
        }
        else
        {
            select.Items.Add(new(value, ""));
            value = new($"({select.Close()} {statement.Dialect.Page("1", null)})", value.Storage, FragmentKind.Atom);
            statement.SubqueryCount++;
        }

        return Fitted(statement, set, value, assignment);
    }

    private static Fragment Computed(StatementWriter statement, SetModel set, Assignment assignment)
    {
        var (column, node) = (set.Column, set.Value.Node);
        var value = statement.Converters.As(statement.Expressions.Value(set.Value, assignment), node, column.Storage, column.Description, isStoring: true);
        return statement.Operations.Convert(value, column.Storage, assignment);
    }

    private static Fragment Fitted(StatementWriter statement, SetModel set, Fragment value, Assignment assignment)
    {
        var (column, node, dialect) = (set.Column, set.Value.Node, statement.Dialect);
        if (node is ValueNode { IsStoring: true })
        {
            return value;
        }

        if (node is not ValueNode && column.Storage.Element is { } item && !ItemsFit(node, item))
        {
            // Only PostgreSQL would round or refuse the items.
            throw new InvalidQueryException(
                $"The items of {node.Description} may not fit {column.Description}. Give both the same [Precision] or [MaxLength], or load and save the rows.");
        }

        if (column.Storage.Names is { } names)
        {
            var known = string.Join(", ", names.Names.Select(dialect.Literal));
            return assignment.Once(value, value.Storage, name => $"CASE WHEN {name} IN ({known}) THEN {name} ELSE {dialect.Refusal(name, column)} END");
        }

        // A char(1) that holds a space reads as no text at all, and is still a char.
        var isCopiedLetter = node is ColumnNode { Storage.Holder: TypeCode.Char } && column.Storage.Holder == TypeCode.Char;
        return isCopiedLetter ? value : dialect.Readable(value, assignment);
    }

    /// <summary>A choice between lists has the type of the first, whatever the others hold.</summary>
    private static bool ItemsFit(Node list, Storage item) => list switch
    {
        CallNode { Op: SqlOp.Coalesce or SqlOp.Case } choice => Array.TrueForAll(choice.Operands, operand => ItemsFit(operand, item)),
        _ => list.Storage.Element is not { } given || Conversions.IsLossless(given, item),
    };
}
