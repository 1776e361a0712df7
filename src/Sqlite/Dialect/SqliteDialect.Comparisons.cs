namespace OrmGen.Sqlite;

// Compares cells as the values that they are read as. An index finds a band of cells around the value, and only those inside it are read.
internal sealed partial class SqliteDialect
{
    /// <summary>How many rows show whether a table's times are laid out as its format says.</summary>
    private const int SampledRows = 16;

    /// <summary>A page goes on from the very cell that it ended with, in just the order that sorted it.</summary>
    public override string CompareInOrder(SqlOp op, Fragment key, Fragment place)
    {
        if (!Spellings.Vary(key.Storage))
        {
            return base.CompareInOrder(op, key, place);
        }

        place = place with { Kind = key.Kind, Storage = key.Storage };
        var exact = Standard(op, [SortKey(key), SortKey(place)]);
        return RoughSortKey(key) is { } rough ? $"({Standard(OrEqual(op), [rough, RoughSortKey(place)!])} AND {exact})" : exact;
    }

    public override string Keeping(Fragment stored, Fragment value, ColumnMapping column) => column.Storage switch
    {
        { Format: StorageFormat.Untyped } => $"CASE WHEN {Read(stored, column)} = {value} THEN {stored} ELSE {value} END",
        { Kind: ValueKind.Json, IsNullable: true } => $"CASE WHEN {IsRespelled(stored, value)} OR ({value} IS NULL AND {stored} = 'null') THEN {stored} ELSE {value} END",
        var storage when Spellings.Vary(storage) || storage.Kind is ValueKind.Json or ValueKind.Array => $"CASE WHEN {IsRespelled(stored, value)} THEN {stored} ELSE {value} END",
        _ => value.Text,
    };

    public override bool HasSpellings(Storage storage) => Spellings.Vary(storage);

    private static string IsRespelled(Fragment stored, Fragment value) =>
        $"({stored} IS NOT +{value} AND {Own("same", [stored, value], StorageCodes.Of(stored.Storage))})";

    private static SqlOp OrEqual(SqlOp op) => op switch { SqlOp.Less => SqlOp.LessOrEqual, SqlOp.Greater => SqlOp.GreaterOrEqual, _ => op };

    private static SqlOp Mirrored(SqlOp op) => op switch
    {
        SqlOp.Less => SqlOp.Greater,
        SqlOp.LessOrEqual => SqlOp.GreaterOrEqual,
        SqlOp.Greater => SqlOp.Less,
        SqlOp.GreaterOrEqual => SqlOp.LessOrEqual,
        _ => op,
    };

    /// <summary>Whether it is one value for the whole statement, unlike the key of an included list's parent.</summary>
    private static bool IsValue(Fragment fragment) => fragment is { Kind: FragmentKind.Parameter, Text: ['?' or '(', ..] };

    private static bool HasBand(Fragment fragment) =>
        fragment is { Kind: FragmentKind.Column, Origin: not null, Storage.Format: not StorageFormat.TimeSpanText } && Spellings.Vary(fragment.Storage);

    /// <summary>Whether two operands link rows of different tables, which takes an index on the cells as they are.</summary>
    private static bool AreLinked(Fragment left, Fragment right)
    {
        static bool IsStored(Fragment operand) => operand.Kind is FragmentKind.Column or FragmentKind.Parameter || operand.Text.StartsWith("(SELECT ", StringComparison.Ordinal);
        var isOneRow = left.Origin is not null && right.Origin is not null && left.Origin.Alias == right.Origin.Alias;
        return left.Storage.Format is not (StorageFormat.DateTimeMixed or StorageFormat.TimeSpanText) && !isOneRow && !IsValue(left) && !IsValue(right)
            && IsStored(left) && IsStored(right) && (left.Storage.Kind != ValueKind.Decimal || (left.Kind != FragmentKind.Atom && right.Kind != FragmentKind.Atom));
    }

    /// <summary>A value in OrmGen's own spelling.</summary>
    private static Fragment AsRead(Fragment value) => value switch
    {
        { Storage.Format: StorageFormat.DateTimeMixed } => Wrap(value, "read", StorageCodes.Of(value.Storage)),
        { Kind: FragmentKind.Parameter } => value,
        { Storage.Kind: ValueKind.Decimal, Kind: not FragmentKind.Column } => Wrap(value, "decimal"),
        _ => Wrap(value, "read", StorageCodes.Of(value.Storage)),
    };

    /// <summary>A column to compute with, without the digits that reading drops.</summary>
    private static Fragment AsOperand(Fragment value) => value switch
    {
        { Kind: FragmentKind.Column, Storage.Kind: ValueKind.Single } => AsRead(value),
        { Kind: FragmentKind.Column, Storage: { Kind: ValueKind.Decimal, Precision: > 0 } } => ReadIf(HasMorePlaces(value), value),
        _ => value,
    };

    private static string HasMorePlaces(Fragment number) => $"({number} GLOB '*.{new string('?', number.Storage.Scale)}*[1-9]*' OR {number} GLOB '*[eE]-*')";

    /// <summary>A time in a spelling that sorts, and has its parts where its format has them.</summary>
    private static Fragment Aligned(Fragment time) =>
        time.Kind == FragmentKind.Column && Spellings.IsTextInstant(time.Storage) ? ReadIf(IsLaidOutOtherwise(time.Text, time.Storage), time) : time;

    private static Fragment ReadIf(string condition, Fragment value) => Fragment.Of($"CASE WHEN {condition} THEN {AsRead(value)} ELSE {value} END", value.Storage);

    private static string IsLaidOutOtherwise(string time, Storage storage) => storage.Format switch
    {
        StorageFormat.DateTimeIso => $"{time} NOT GLOB '??????????T??:??:??.???Z'",
        StorageFormat.DateTimeIsoSeconds => $"{time} NOT GLOB '??????????T??:??:??Z'",
        _ => $"{time} NOT GLOB '?????????? ??:??:*[0-9]' OR {time} GLOB '???????????*[+-]*[1-9]*'",
    };

    private static string Bound(string side, Fragment column, string value, bool isEquality)
    {
        string Call(string isWide) => $"{FunctionHost.Prefix}{side}({value}, {StorageCodes.Of(column.Storage)}, {isWide})";
        var (origin, storage) = (column.Origin!.Column, column.Storage);
        if (!Spellings.IsTextInstant(storage) || storage.Format == StorageFormat.DateTimeMixed || origin.Model.IsView)
        {
            return Call(isEquality && IsDecimalKey(column) ? "0" : "1");
        }

        // Allowing for any offset takes a day of the index, so it is done only for a table that is not seen to be without them.
        var sample = $"SELECT {Quote(origin.Name)} AS c FROM {Instance.Table(origin.Model)} NOT INDEXED LIMIT {SampledRows}";
        return $"(SELECT {Call($"coalesce(max({IsLaidOutOtherwise("c", storage)}), 1)")} FROM ({sample}))";
    }

    /// <summary>A key may have no index but the one on its text, in which the spellings of a number differ only by their zeros.</summary>
    private static bool IsDecimalKey(Fragment column) =>
        column.Storage.Kind == ValueKind.Decimal && (column.Storage.Holder == TypeCode.UInt64 || column.Origin!.Column.IdentifiesRows);

    private string Comparison(SqlOp op, Fragment left, Fragment right)
    {
        if (HasBand(left) && IsValue(right))
        {
            return InBand(op, left, right);
        }

        if (HasBand(right) && IsValue(left))
        {
            return InBand(Mirrored(op), right, left);
        }

        if (!Spellings.Vary(left.Storage) || !AreLinked(left, right))
        {
            return Exactly(op, left, right);
        }

        if (op <= SqlOp.IsNotDistinctFrom || left.Storage.Kind != ValueKind.Decimal)
        {
            return Standard(op, [left, right]);
        }

        // Doubles keep the order but can make near numbers equal, so they find the rows and the exact key settles ties.
        var (a, sign, b) = (Approximate(left.Text), op < SqlOp.Greater ? "<" : ">", Approximate(right.Text));
        return $"({a} {sign}= {b} AND ({a} {sign} {b} OR {Exactly(op, left, right)}))";
    }

    private string Exactly(SqlOp op, Fragment left, Fragment right)
    {
        Fragment Ordered(Fragment value) => ExactKey(value switch
        {
            { Storage.Kind: ValueKind.Decimal, Kind: not FragmentKind.Column } => value,
            _ => Spellings.Vary(value.Storage) ? AsRead(value) : value,
        });
        return Standard(op, op <= SqlOp.IsNotDistinctFrom ? [Canonical(left), Canonical(right)] : [Ordered(left), Ordered(right)]);
    }

    private string InBand(SqlOp op, Fragment column, Fragment value)
    {
        var isEquality = op <= SqlOp.IsNotDistinctFrom;
        var (from, to) = (Bound("from", column, value.Text, isEquality), Bound("to", column, value.Text, isEquality));
        var cell = column.Storage.Kind != ValueKind.Decimal || (isEquality && IsDecimalKey(column)) ? column.Text : Approximate(column.Text);

        // SQLite works out the side that has no subquery first, and would then read every cell.
        var exact = Exactly(isEquality ? SqlOp.Equal : op, column, from.StartsWith('(') ? value with { Text = $"(SELECT {value.Text})" } : value);
        if (!isEquality)
        {
            return op < SqlOp.Greater ? $"({cell} <= {to} AND ({cell} < {from} OR {exact}))" : $"({cell} >= {from} AND ({cell} > {to} OR {exact}))";
        }

        var equal = $"({cell} BETWEEN {from} AND {to} AND {exact})";
        return op switch
        {
            SqlOp.Equal => equal,
            SqlOp.NotEqual => $"NOT {equal}",
            _ => $"{(op == SqlOp.IsDistinctFrom ? "NOT " : "")}coalesce({equal}, {column} IS {value})",
        };
    }

    private string Among(SqlOp op, Fragment value, Fragment list)
    {
        var isMixed = value.Storage.Format == StorageFormat.DateTimeMixed;
        var items = isMixed ? $"SELECT {AsRead(new("value", value.Storage, FragmentKind.Atom))} FROM {Each(list)}" : ListItems(list);
        var exact = $"{Canonical(value)} {(op == SqlOp.In ? "IN" : "NOT IN")} ({items})";
        if (op == SqlOp.NotIn || !HasBand(value))
        {
            return exact;
        }

        if (value.Storage.Kind != ValueKind.Decimal && value.Origin!.Column is { LeadsIndex: true } indexed)
        {
            // The index gives the cells near each item, and then the rows that have those.
            var cell = $"near.{Quote(indexed.Name)}";
            string Near(string side) => Bound(side, value, "item.value", isEquality: true);
            var cells = $"SELECT {cell} FROM json_each({list}) AS item CROSS JOIN {Table(indexed.Model)} AS near WHERE {cell} BETWEEN {Near("from")} AND {Near("to")}";
            return $"(({value} IN ({cells}) OR {value} IS NULL) AND {exact})";
        }

        if (value.Storage.Kind != ValueKind.Decimal)
        {
            string End(string side, string extreme) => Bound(side, value, $"(SELECT {extreme}(value) FROM json_each({list}))", isEquality: true);
            return $"({value} BETWEEN {End("from", "min")} AND {End("to", "max")} AND {exact})";
        }

        return IsDecimalKey(value)
            ? $"{value} IN (SELECT value FROM json_each({Wrap(list, "paddings", StorageCodes.Of(value.Storage))}))"
            : $"({IsNearAny(value, list)} AND {exact})";
    }

    // Only a column with a declared scale reads a cell as another number than it holds.
    private static string IsNearAny(Fragment column, Fragment list)
    {
        var isListed = $"{Approximate(column.Text)} IN (SELECT {Approximate("value")} FROM json_each({list}))";
        if (column.Storage.Precision == 0)
        {
            return isListed;
        }

        string End(string side, string extreme) => $"(SELECT {extreme}({Bound(side, column, "value", isEquality: true)}) FROM json_each({list}))";
        return $"{Approximate(column.Text)} BETWEEN {End("from", "min")} AND {End("to", "max")} AND ({isListed} OR {HasMorePlaces(column)})";
    }
}
