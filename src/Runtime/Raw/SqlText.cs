using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;

namespace OrmGen;

/// <summary>
/// Raw SQL, written as an interpolated string. Its holes never become text: a value is a parameter, a list is one
/// parameter, and columns, queries and other <see cref="SqlText"/> are nested.
/// </summary>
[InterpolatedStringHandler]
public sealed class SqlText
{
    private readonly List<string> _texts;
    private readonly List<Node> _holes;

    /// <summary>Called by the compiler for an interpolated string.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public SqlText(int literalLength, int formattedCount)
    {
        _texts = new(formattedCount + 1) { "" };
        _holes = new(formattedCount);
    }

    internal SqlText(Node hole)
        : this(0, 1)
    {
        Append(hole);
    }

    /// <summary>Called by the compiler for the text between holes.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public void AppendLiteral(string text) => _texts[^1] += text;

    /// <summary>Called by the compiler for a hole.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public void AppendFormatted<T>(T value)
    {
        switch (value)
        {
            case SqlText nested:
                Nest(nested);
                break;
            case IExpr expression:
                Append(expression.Node);
                break;
            case IQuery query:
                Append(new SubqueryNode(SubqueryKind.Rows, query.Clauses, Storage.Boolean));
                break;
            case null when typeof(T) == typeof(object):
                AppendLiteral("NULL");
                break;
            case not null when typeof(T) == typeof(object):
                Append(BoxedValues.ToNode(value));
                break;
            default:
                Append(Sql.Value(value).Node);
                break;
        }
    }

    /// <summary>Called by the compiler for a hole that holds a list. After <c>IN</c> it stands for its items; elsewhere it is an array.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    [OverloadResolutionPriority(1)]
    public void AppendFormatted<T>(IEnumerable<T>? values)
    {
        switch (values)
        {
            case null:
                AppendLiteral("NULL");
                break;
            case JsonNode document:
                Append(Sql.Value(document).Node);
                break;
            default:
                var type = SqlTypeRegistry.Get<T>();
                Append(type.Storage.Kind is ValueKind.Json or ValueKind.Range
                    ? throw SqlTypeRegistry.Unsupported<IEnumerable<T>>()
                    : Comparisons.List(type, values.ToArray(), null));
                break;
        }
    }

    /// <summary>Called by the compiler for a hole that holds text.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    [OverloadResolutionPriority(3)]
    public void AppendFormatted(string? value) => Append(Sql.Value(value).Node);

    /// <summary>Called by the compiler for a hole that holds binary data.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    [OverloadResolutionPriority(2)]
    public void AppendFormatted(byte[]? value) => Append(Sql.Value(value).Node);

    internal RawNode ToNode(Storage result) => new([.. _texts], [.. _holes], result);

    private void Append(Node hole)
    {
        _holes.Add(hole);
        _texts.Add("");
    }

    private void Nest(SqlText nested)
    {
        AppendLiteral(nested._texts[0]);
        _holes.AddRange(nested._holes);
        _texts.AddRange(nested._texts.Skip(1));
    }
}
