namespace OrmGen.Tool.Scaffolding;

internal enum Oddity
{
    None,

    /// <summary>An array has NULL among its items.</summary>
    NullItems,

    /// <summary>The usual C# type cannot hold some value.</summary>
    Unreadable,
}

/// <summary>Looks for values that a column's type allows and its usual C# type does not, such as an address with a mask.</summary>
internal static class PostgresOddities
{
    /// <summary>Scaffolding must not read the whole of a large production table.</summary>
    private const int MostRows = 100_000;

    public static async Task<Oddity[]> ReadAsync(SchemaConnection connection, SqlDialect dialect, TableDescription table)
    {
        var tests = table.Columns.Select(column => (Name: SqlDialect.Quote(column.Name), Test: Test(column))).ToList();
        var tested = tests.FindAll(column => column.Test is not null);
        if (tested is [] || table.IsView)
        {
            return new Oddity[tests.Count];
        }

        try
        {
            var rows = $"SELECT {string.Join(", ", tested.Select(column => column.Name))} FROM {dialect.Table(table.Name.Schema, table.Name.Name)} LIMIT {MostRows}";
            var results = tests.Select(column => column.Test is null ? "NULL::text" : $"max({column.Test})::text");
            var found = (await connection.QueryAsync($"SELECT {string.Join(", ", results)} FROM ({rows}) AS t"))[0];
            return Array.ConvertAll(found, oddity => oddity is null ? Oddity.None : Enum.Parse<Oddity>(oddity));
        }
        catch (DatabaseException error) when (error.GetType() == typeof(DatabaseException))
        {
            // Reading the catalogue takes no right to read the rows.
            return new Oddity[tests.Count];
        }
    }

    private static string? Test(ColumnDescription column)
    {
        var x = SqlDialect.Quote(column.Name);
        var (unreadable, nullItems) = ((int)Oddity.Unreadable, (int)Oddity.NullItems);
        if (PostgresTypes.Of(column, Oddity.None) is not { IsArray: true } array)
        {
            return IsUnreadable(x, PostgresTypes.Of(column, Oddity.None)) is { } condition ? $"CASE WHEN {condition} THEN {unreadable} END" : null;
        }

        string Any(string condition) => $"EXISTS (SELECT FROM unnest({x}) AS item WHERE {condition})";
        return $"CASE WHEN array_ndims({x}) > 1 OR array_lower({x}, 1) <> 1 OR {Any(IsUnreadable("item", array) ?? "false")} THEN {unreadable} "
            + $"WHEN {Any("item IS NULL")} THEN {nullItems} END";
    }

    private static string? IsUnreadable(string x, PropertyType type) => type.Name switch
    {
        "IPAddress" => $"masklen({x}) <> CASE family({x}) WHEN 4 THEN 32 ELSE 128 END",
        "decimal" => $"abs({x}) > {decimal.MaxValue}",
        "double" or "float" => $"{x} = 'NaN'",
        "TimeOnly" => $"{x} = '24:00'",
        "DateOnly" or "DateTime" => $"isfinite({x}) AND ({x} < '0001-01-01' OR {x} >= '10000-01-01')",
        _ => null,
    };
}
