using System.Buffers;
using System.Text;
using System.Text.Json;

namespace OrmGen.Internal;

/// <summary>
/// Describes an order in stored names, so that it reads the same in every process and on either engine. Stored cursors depend on
/// this text, and with it on the names of the members of <see cref="SqlOp"/>.
/// </summary>
internal static class OrderDescription
{
    public static string Of(PageOrder order) =>
        $"{order.Model.Table}:{string.Join(';', order.Keys.Select(key => $"{Of(key.Node)}{(key.Descending ? " desc" : "")}{(key.NullsFirst ? " nulls first" : "")}"))}";

    private static string Of(Node node)
    {
        Guard.RoomToNest();
        return Describe(node);
    }

    private static string Describe(Node node) => node switch
    {
        ColumnNode column => $"{Of(column.Source)}.{column.Column.Name}",
        ValueNode value => Of(value),
        CompareNode compare => $"{compare.Op}({Of(compare.Left)},{Of(compare.Right)})",
        CallNode call => $"{call.Op}({Of(call.Operands)})",
        JunctionNode junction => $"{(junction.IsAnd ? "And" : "Or")}({Of(junction.Terms())})",
        RawNode raw => $"Raw({string.Join('?', raw.Texts)},{Of(raw.Holes)})",
        RowNode row => Of(row.Parts),
        SubqueryNode subquery => $"Query({(subquery.Subject is null ? "" : Of(subquery.Subject))};{string.Join(';', subquery.Clauses.InOrder().Select(Of))})",
        _ => node == TruthNode.True ? "True" : "",
    };

    private static string Of(Clause clause) => clause switch
    {
        FromClause from => from.Association?.Property ?? from.Model.Table,
        FilterClause filter => Of(filter.Condition),
        OrderClause order => $"{Of(order.Key)}{(order.Descending ? " desc" : "")}",
        SelectClause select => Of(select.Selection),
        ReduceClause reduce => Of(reduce.Value),
        _ => "",
    };

    private static string Of(IEnumerable<Node> nodes) => string.Join(',', nodes.Select(Of));

    private static string Of(Source source) => source.Via is { } association ? $"{Of(source.Parent!)}.{association.Property}" : source.Model.Table;

    private static string Of(ValueNode value)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            CursorFormat.WriteValue(json, value.StoredForm(), value.Storage);
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }
}
