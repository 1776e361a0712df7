using System.ComponentModel;
using System.Text.Json;

namespace OrmGen.Infrastructure;

/// <summary>A place inside a JSON column. It builds the members of generated typed paths. Not for applications.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class JsonPath
{
    private static readonly Storage Document = new(ValueKind.Json) { IsNullable = true };

    private readonly Node _column;
    private readonly ISerializedType _columnType;
    private readonly string[] _steps;

    private JsonPath(Node column, ISerializedType columnType, string[] steps)
    {
        _column = column;
        _columnType = columnType;
        _steps = steps;
    }

    /// <summary>The JSON at this place; NULL if it is missing or a JSON null.</summary>
    internal Node Node => _steps.Length == 0 ? _column : Call(SqlOp.JsonAt, Document);

    /// <summary>The place under a key of an object or, given digits, under an index of an array.</summary>
    public JsonPath Member(string key)
    {
        ArgumentNullException.ThrowIfNull(key);
        return new(_column, _columnType, [.. _steps, key]);
    }

    /// <summary>The bool, number, text, Guid, date or instant at this place; NULL if there is none. The type must be nullable.</summary>
    public Expr<T> Value<T>(SqlType<T> type) => new(Call(SqlOp.JsonValue, type.Storage), type);

    internal static JsonPath Root<T>(Node column, SqlType<T> type) => new(column, type, []);

    internal SqlType<T> TypeAs<T>()
    {
        if (_steps.Length == 0 && _columnType is SqlType<T> own)
        {
            return own;
        }

        return new SerializedJsonType<T>((JsonSerializerOptions)_columnType.SerializerOptions!).AllowingNull();
    }

    private CallNode Call(SqlOp op, Storage result) => new(op, result, _column, new ListNode<string>(TextType.Default, _steps, _column));
}
