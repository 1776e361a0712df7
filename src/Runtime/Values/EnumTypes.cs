using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace OrmGen.Internal;

/// <summary>An enum stored as its underlying integer.</summary>
internal sealed class EnumType<TEnum, TNumber>() : SqlType<TEnum>(ScalarType<TNumber>.Default.Storage with { NumberedEnum = typeof(TEnum) })
    where TNumber : struct
{
    public override TEnum Read(RowReader row) => Unsafe.BitCast<TNumber, TEnum>(ScalarType<TNumber>.Default.Read(row));

    internal override void Write(ValueWriter writer, TEnum value, bool storing) =>
        ScalarType<TNumber>.Default.Write(writer, Unsafe.BitCast<TEnum, TNumber>(value), storing);

    internal override object? StoredFormOfName(string name)
    {
        // The parser would also take a number, or combine a list of names.
        if (name is not [not ('-' or '+' or (>= '0' and <= '9')), ..] || name.Contains(',') || !Enum.TryParse(typeof(TEnum), name, ignoreCase: true, out var member))
        {
            return null;
        }

        var writer = new CapturingWriter();
        Write(writer, (TEnum)member, storing: false);
        return writer.Values[0];
    }
}

/// <summary>An enum stored as its member's name.</summary>
internal sealed class NamedEnumType<T>(string[] names, T[] members, long[] values)
    : SqlType<T>(new(ValueKind.Text) { Names = new(names, values) { Enum = EnumHoles.Note(typeof(T)) } })
    where T : struct, Enum
{
    private static readonly ConcurrentDictionary<string, NamedEnumType<T>> ByNames = [];

    /// <summary>A JSON path asks again for each query, and a new instance would give the query a new shape.</summary>
    public static NamedEnumType<T> Of(string[] names, T[] members, long[] values) => ByNames.GetOrAdd(string.Join('\0', names), _ => new(names, members, values));

    public override T Read(RowReader row)
    {
        var name = row.ReadText();
        var index = Array.IndexOf(names, name);
        return index >= 0 ? members[index] : throw new InvalidCastException($"'{name}' is not one of {string.Join(", ", names)}.");
    }

    internal override void Write(ValueWriter writer, T value, bool storing)
    {
        var index = Array.IndexOf(members, value);
        writer.WriteText(index >= 0
            ? names[index]
            : throw new ValueRefusedException($"is {value}, which has no name to store. Use one of {string.Join(", ", names)}."));
    }

    // A stored name, in any case, comes before the name of another member.
    internal override object? StoredFormOfName(string name) =>
        !names.Contains(name, StringComparer.OrdinalIgnoreCase)
        && Array.FindIndex(members, member => name.Equals(member.ToString(), StringComparison.OrdinalIgnoreCase)) is >= 0 and var at ? names[at] : null;
}
