namespace OrmGen.Postgres;

/// <summary>The SQL for a <c>string</c>, or an array of them, whose column has another type: read as text, and written and compared as that type.</summary>
internal static class TextColumns
{
    public static Fragment Read(Fragment value, ColumnMapping column)
    {
        var (typeName, isArray) = (TypeOf(column), column.Storage.Kind == ValueKind.Array);
        var known = TextForm.Known(typeName, isArray);
        var text = isArray ? "text[]" : "text";
        if (known?.Compared == text)
        {
            return value with { Text = $"{value.Text}::{text}" };
        }

        var (type, shown) = (known?.Compared ?? NamedTypes.Compared(typeName, isArray), known?.Shown ?? NamedTypes.Shown(typeName, isArray));

        // A name is compared with text as it is, whereas a cast of the text would cut it.
        var own = new OwnForm($"{value.Text}::{type}", type == "name" ? "text" : type, shown == text ? $"::{text}" : $"::{shown}::{text}")
        {
            IsSource = true,
            IsArray = isArray || typeName.EndsWith(']') || typeName.EndsWith(" array", StringComparison.OrdinalIgnoreCase),
            MayBeRow = known is null,
        };
        return value with { Text = own.Text + own.AsText, Own = own };
    }

    public static string Store(string value, ColumnMapping column)
    {
        var (typeName, isArray) = (TypeOf(column), column.Storage.Kind == ValueKind.Array);
        var known = TextForm.Known(typeName, isArray);
        return known is { Cuts: false }
            ? known.Parse($"({value})")
            : $"(SELECT {known?.Parse("v") ?? NamedTypes.Parsed(typeName, isArray)} FROM (SELECT {value}) AS given(v))";
    }

    /// <summary>Keeps a stored value that is read as this text. Under some settings, such as fewer digits for floats, the text would not give it back.</summary>
    public static string Keeping(Fragment stored, string text, string value, ColumnMapping column) =>
        $"CASE WHEN {Read(stored, column)} = ({text}) COLLATE \"C\" THEN {stored} ELSE {value} END";

    /// <summary>Spells an operation in the own type of its operands; null if it works on their text.</summary>
    public static string? Spell(SqlOp op, Fragment[] x, Func<Fragment[], string> spell)
    {
        if (Array.Find(x, operand => operand.Own is not null)?.Own is not { } own)
        {
            return null;
        }

        Fragment AsOwn(Fragment operand) => OwnForm.Of(operand.Own?.Type == own.Type ? operand : own.Parsing(operand));
        var extreme = op == SqlOp.Min ? "min" : "max";
        return op switch
        {
            // A column of plain text may hold what the type would not take.
            <= SqlOp.GreaterOrEqual or SqlOp.ArrayContainsAll or SqlOp.ArrayOverlaps
                when Array.TrueForAll(x, operand => operand.Own is not null || operand.Kind == FragmentKind.Parameter) => spell(Array.ConvertAll(x, AsOwn)),
            SqlOp.IsNull or SqlOp.IsNotNull when own is { IsSource: true, MayBeRow: false } => spell([AsOwn(x[0])]),

            // There is no array of arrays.
            SqlOp.In or SqlOp.NotIn when own.IsArray => $"{own.Text} {(op == SqlOp.In ? "IN" : "NOT IN")} (SELECT item::{own.Type} FROM unnest({x[1]}) AS item)",
            SqlOp.In or SqlOp.NotIn => spell([AsOwn(x[0]), x[1] with { Text = $"{x[1]}::{own.Type}[]" }]),

            // Few types have a min and a max, but every array has.
            SqlOp.Min or SqlOp.Max when own.IsArray => $"{extreme}({own.Text}){own.AsText}",
            SqlOp.Min or SqlOp.Max => $"({extreme}(ARRAY[{own.Text}]) FILTER (WHERE {x[0]} IS NOT NULL))[1]{own.AsText}",
            _ => null,
        };
    }

    private static string TypeOf(ColumnMapping column) =>
        (column.TypeName!.IndexOf(" collate ", StringComparison.OrdinalIgnoreCase) is >= 0 and var at ? column.TypeName[..at] : column.TypeName).Trim();
}
