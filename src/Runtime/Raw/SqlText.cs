using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;

namespace OrmGen;

/// <summary>
/// Raw SQL, written as an interpolated string. Its holes never become text: a value is a parameter, a list is one
/// parameter, and columns, queries and other <see cref="SqlText"/> are nested.
/// </summary>
[InterpolatedStringHandler]
public sealed class SqlText
{
    /// <summary>Strings, the nodes of holes, and nested texts, which are not copied so that building one in a loop stays cheap.</summary>
    private readonly List<object> _parts;

    /// <summary>Called by the compiler for an interpolated string.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public SqlText(int literalLength, int formattedCount)
    {
        _parts = new((2 * formattedCount) + 1);
    }

    internal SqlText(Node hole)
        : this(0, 1)
    {
        Append(hole);
    }

    /// <summary>Called by the compiler for the text between holes.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public void AppendLiteral(string text) => _parts.Add(text ?? "");

    /// <summary>Called by the compiler for a hole.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public void AppendFormatted<T>(T value)
    {
        switch (value)
        {
            case SqlText nested:
                _parts.Add(new Rest(nested, 0, nested._parts.Count));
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

    internal RawNode ToNode(Storage result)
    {
        List<string> texts = [], pieces = [];
        List<Node> holes = [];
        Stack<Rest>? outer = null;
        var (text, at, end) = (this, 0, _parts.Count);
        while (at < end || outer?.Count > 0)
        {
            switch (at < end ? text._parts[at++] : null)
            {
                case string piece:
                    pieces.Add(piece);
                    break;

                case Node hole:
                    texts.Add(Take(pieces));
                    holes.Add(hole);
                    break;

                case Rest nested:
                    (outer ??= new()).Push(new(text, at, end));
                    (text, at, end) = nested;
                    break;

                default:
                    (text, at, end) = outer!.Pop();
                    break;
            }
        }

        return new([.. texts, Take(pieces)], [.. holes], result);
    }

    private static string Take(List<string> pieces)
    {
        var text = string.Concat(CollectionsMarshal.AsSpan(pieces));
        pieces.Clear();
        return text;
    }

    private void Append(Node hole) => _parts.Add(hole);

    /// <summary>Some of the parts of a text.</summary>
    private sealed record Rest(SqlText Text, int From, int To);
}
