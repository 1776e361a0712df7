namespace OrmGen.Postgres;

/// <summary>
/// Columns whose <c>[Column(TypeName = ...)]</c> is not the type that their values are sent as: enums, domains, citext,
/// json and any other. They are seen through a cast, so that every operator applies, and values are converted on their way in.
/// </summary>
internal static class NativeTypes
{
    /// <summary>A char(n) of any length.</summary>
    private const string Padded = "bpchar";

    public static bool IsForeign(Storage storage, string? typeName) => typeName is not null && storage.Kind switch
    {
        ValueKind.Text => Plain(typeName) is not ("TEXT" or "VARCHAR" or "CHARACTER VARYING") && !IsPadded(typeName),
        ValueKind.Json => Plain(typeName) != "JSONB",
        ValueKind.Array => true,
        _ => false,
    };

    /// <summary>Whether the column is one for <see cref="TextColumns"/>.</summary>
    public static bool IsTextForm(ColumnMapping column) => (column.Storage.Element ?? column.Storage) is { Kind: ValueKind.Text, Names: null, HoldsAddresses: false }
        && IsForeign(column.Storage, column.TypeName) && !IsCitext(column);

    /// <summary>The type without its length or precision.</summary>
    public static string WithoutModifiers(string type) =>
        type.LastIndexOf('(') is >= 0 and var open && type.IndexOf(')', open) is >= 0 and var close && !type.AsSpan(close).Contains('"')
            ? (type[..open].TrimEnd() + type[(close + 1)..]).Trim()
            : type.Trim();

    public static Fragment Read(Fragment value, ColumnMapping column) =>
        column.Storage.HoldsAddresses ? Addresses.Read(value, column)
        : column is { Storage.Kind: ValueKind.Text, TypeName: { } type } && IsPadded(type) ? value with { Native = (value.Text, Padded) }
        : !IsForeign(column.Storage, column.TypeName) ? value
        : IsCitext(column) ? value with { Native = (value.Text, column.TypeName!) }
        : IsTextForm(column) ? TextColumns.Read(value, column)
        : value with { Text = $"{value.Text}::{PostgresTypes.Name(column.Storage)}", Native = column.Storage.Names is null ? null : (value.Text, column.TypeName!) };

    public static string Store(string value, ColumnMapping column) => column.Storage switch
    {
        { HoldsAddresses: true } => Addresses.Store(value, column),
        _ when !IsForeign(column.Storage, column.TypeName) || IsCitext(column) => value,
        { Names: not null } or { Element.Names: not null } => $"CAST({value} AS {column.TypeName})",
        { Kind: ValueKind.Text } or { Element.Kind: ValueKind.Text } => TextColumns.Store(value, column),
        { Kind: ValueKind.Json } when Hstore.IsNamedBy(column.TypeName) => Hstore.FromJson(value, column.TypeName!),
        _ => value,
    };

    /// <summary>For a change of type, a column with a type name as its kind of value.</summary>
    public static string FromNamed(string value, ColumnSchema column) =>
        $"{value}{(Known(column) is { } form ? $"::{form.Shown}" : "")}::{PostgresTypes.Name(column.Storage)}";

    /// <summary>For a change of type, a value as the type that the column names, but without its length.</summary>
    public static string ToNamed(string value, ColumnSchema column) => Known(column)?.Parse(value) ?? $"{value}::{WithoutModifiers(column.TypeName!)}";

    /// <summary>Has a column compared with a parameter in the column's own type: an enum or char(n) so that its index applies, and citext so that case is ignored.</summary>
    public static Fragment[] Operands(SqlOp op, Fragment[] operands)
    {
        if (op is > SqlOp.GreaterOrEqual and not (SqlOp.In or SqlOp.NotIn))
        {
            // LIKE would see the padding, and a choice between a char(n) and a text would be a char(n).
            return op is SqlOp.IsNull or SqlOp.IsNotNull
                ? operands
                : Array.ConvertAll(operands, operand => operand.Native?.Type == Padded ? new($"{operand}::text", operand.Storage, FragmentKind.Atom) : operand);
        }

        var at = operands is [{ Native: not null }, { Kind: FragmentKind.Parameter }] ? 0 : operands is [{ Kind: FragmentKind.Parameter }, { Native: not null }] ? 1 : -1;
        if (at < 0)
        {
            return operands;
        }

        var (text, type) = operands[at].Native!.Value;
        var (column, value) = (operands[at] with { Text = text }, operands[1 - at]);
        value = value with { Text = $"{value.Text}::{type}{(value.Storage.Kind == ValueKind.Array ? "[]" : "")}" };
        return at == 0 ? [column, value] : [value, column];
    }

    private static TextForm? Known(ColumnSchema column) =>
        (column.Storage.Element ?? column.Storage).Kind == ValueKind.Text ? TextForm.Known(column.TypeName!, column.Storage.Kind == ValueKind.Array) : null;

    private static bool IsPadded(string type) => Plain(type) is "CHAR" or "CHARACTER" or "BPCHAR";

    private static bool IsCitext(ColumnMapping column) => Plain(column.TypeName!).Split('.')[^1] == "CITEXT";

    private static string Plain(string type) => WithoutModifiers(type).ToUpperInvariant();
}
