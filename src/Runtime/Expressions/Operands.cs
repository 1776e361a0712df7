using System.ComponentModel;

namespace OrmGen.Infrastructure;

/// <summary>A value beside an expression. C# converts to it by itself, so applications do not name it.</summary>
/// <typeparam name="T">The expression's type.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct Operand<T>
{
    private Operand(T? value) => Value = value;

    internal T? Value { get; }

    /// <summary>Takes a value.</summary>
    public static implicit operator Operand<T>(T? value) => new(value);
}

/// <summary>A value or expression of a value type, nullable or not. C# converts to it by itself, so applications do not name it.</summary>
/// <typeparam name="T">The underlying type.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct Argument<T>
    where T : struct
{
    private Argument(T? value, Node? node)
    {
        Value = value;
        Node = node;
    }

    internal T? Value { get; }

    internal Node? Node { get; }

    /// <summary>Takes a value.</summary>
    public static implicit operator Argument<T>(T value) => new(value, null);

    /// <summary>Takes a nullable value.</summary>
    public static implicit operator Argument<T>(T? value) => new(value, null);

    /// <summary>Takes an expression.</summary>
    public static implicit operator Argument<T>(Expr<T> expression) => new(null, Guard.NodeOf(expression));

    /// <summary>Takes a nullable expression.</summary>
    public static implicit operator Argument<T>(Expr<T?> expression) => new(null, Guard.NodeOf(expression));

    /// <summary>The expression, or the value as a parameter of the given type.</summary>
    internal Node ToNode(SqlType<T> type, Node subject) => Node ?? (Value is { } value
        ? new ValueNode<T>(type, value, subject)
        : new ValueNode<T?>(SqlTypes.NullableValue(type), null, subject));
}

/// <summary>A number of a wider type than the expression beside it. C# converts to it by itself, so applications do not name it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct WiderNumber
{
    private WiderNumber(Node? node) => Node = node;

    /// <summary>Null for a null value.</summary>
    internal Node? Node { get; }

    /// <summary>Takes an integer.</summary>
    public static implicit operator WiderNumber(long? value) => Of(value);

    /// <summary>Takes a floating-point number.</summary>
    public static implicit operator WiderNumber(double? value) => Of(value);

    /// <summary>Takes a decimal.</summary>
    public static implicit operator WiderNumber(decimal? value) => Of(value);

    private static WiderNumber Of<T>(T? value)
        where T : struct => new(value is { } number ? new ValueNode<T>(ScalarType<T>.Default, number, null) : null);
}
