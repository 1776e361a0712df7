namespace OrmGen.Internal;

/// <summary>A value that the model sees as text, in the engine's own type, which decides its equality and its order.</summary>
/// <param name="Text">The value in that type.</param>
/// <param name="Type">The type.</param>
/// <param name="AsText">The casts that turn a value of the type into its text.</param>
internal sealed record OwnForm(string Text, string Type, string AsText)
{
    /// <summary>Whether the text is made from this form, as a column's is. Otherwise this form is parsed from the text.</summary>
    public bool IsSource { get; init; }

    public bool IsArray { get; init; }

    /// <summary>A row of nothing but NULLs passes for NULL, which its text does not.</summary>
    public bool MayBeRow { get; init; }

    /// <summary>The value in its own type, if it has one.</summary>
    public static Fragment Of(Fragment value) => value.Own is { } own ? new(own.Text, value.Storage, value.Kind == FragmentKind.Column ? value.Kind : FragmentKind.Atom) : value;

    /// <summary>The form to group by, from which both forms can then be made.</summary>
    public static Fragment SourceOf(Fragment value) => value.Own is { IsSource: true } ? Of(value) : value;

    /// <summary>Gives its own form back to a column's value that has passed through a choice, an aggregate or a subquery as text.</summary>
    public static Fragment Restored(Fragment value, Node node, SqlDialect dialect)
    {
        var isText = (value.Storage.Element ?? value.Storage).Kind == ValueKind.Text;
        return isText && value.Own is null && Behind(node, dialect) is { } own ? own.Parsing(value) : value;
    }

    /// <summary>Another text, to be taken as this type.</summary>
    public Fragment Parsing(Fragment text) => text with { Own = this with { Text = $"CAST({text.Text} AS {Type})", IsSource = false } };

    private static OwnForm? Behind(Node? node, SqlDialect dialect) => node switch
    {
        ColumnNode { Column: { TypeName: not null } column } => dialect.Read(new("", column.Storage, FragmentKind.Column), column).Own,
        BoundNode bound => Behind(bound.Inner, dialect),
        CallNode { Op: SqlOp.Min or SqlOp.Max or SqlOp.Coalesce or SqlOp.Case } call =>
            call.Operands.Select(operand => Behind(operand, dialect)).FirstOrDefault(own => own is not null),
        SubqueryNode { Kind: SubqueryKind.Scalar } subquery =>
            Behind(subquery.Clauses.InOrder().Select(step => (step as ReduceClause)?.Value ?? (step as SelectClause)?.Selection).LastOrDefault(value => value is not null), dialect),
        _ => null,
    };
}
