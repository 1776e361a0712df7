using System.ComponentModel;
using System.Globalization;
using System.Text.Json.Nodes;

namespace OrmGen;

/// <summary>A JSON column, or a place inside one. A missing key and a JSON null both read as NULL.</summary>
/// <typeparam name="T">The C# type that the JSON is read as.</typeparam>
public class JsonExpr<T> : Expr<T>
{
    /// <summary>For generated code, not for applications.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public JsonExpr(JsonPath path)
        : this(path, (path ?? throw new ArgumentNullException(nameof(path))).TypeAs<T>())
    {
    }

    private JsonExpr(JsonPath path, SqlType<T> type)
        : base(path.Node, type)
    {
        Location = path;
    }

    internal JsonPath Location { get; }

    /// <summary>The value under a key, which may hold any character.</summary>
    public JsonExpr<JsonNode?> this[string key] => Untyped(Location.Member(key));

    /// <summary>The item at an index, from 0. A negative index counts from the end.</summary>
    public JsonExpr<JsonNode?> this[int index] => Untyped(At(index));

    internal static JsonExpr<JsonNode?> Untyped(JsonPath path) => new(path, SqlTypes.NullableReference(JsonNodeType<JsonNode>.Default));

    private protected JsonPath At(int index) => Location.Member(index.ToString(CultureInfo.InvariantCulture));
}

/// <summary>A JSON array whose items have a known type.</summary>
/// <typeparam name="T">The C# type that the array is read as.</typeparam>
/// <typeparam name="TItem">The expression for one item.</typeparam>
public sealed class JsonListExpr<T, TItem> : JsonExpr<T>
{
    private readonly Func<JsonPath, TItem> _item;

    /// <summary>For generated code, not for applications.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public JsonListExpr(JsonPath path, Func<JsonPath, TItem> item)
        : base(path)
    {
        _item = item;
    }

    /// <summary>The number of items; NULL if there is no array here.</summary>
    public Expr<int?> Length => this.ArrayLength();

    /// <summary>The number of items; NULL if there is no array here.</summary>
    public Expr<int?> Count => Length;

    /// <summary>The item at an index, from 0. A negative index counts from the end.</summary>
    public new TItem this[int index] => _item(At(index));
}

/// <summary>A JSON object whose values all have one known type.</summary>
/// <typeparam name="T">The C# type that the object is read as.</typeparam>
/// <typeparam name="TItem">The expression for one value.</typeparam>
public sealed class JsonMapExpr<T, TItem> : JsonExpr<T>
{
    private readonly Func<JsonPath, TItem> _item;

    /// <summary>For generated code, not for applications.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public JsonMapExpr(JsonPath path, Func<JsonPath, TItem> item)
        : base(path)
    {
        _item = item;
    }

    /// <summary>The value under a key, which may hold any character.</summary>
    public new TItem this[string key] => _item(Location.Member(key));
}
