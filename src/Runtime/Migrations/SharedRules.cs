namespace OrmGen.Internal;

/// <summary>Finds the rules that go with a dropped column although they cover other columns too.</summary>
internal static class SharedRules
{
    /// <summary>Each rule in words that can follow "drops".</summary>
    public static async Task<List<string>> OfAsync(SchemaCatalog catalog, SchemaConnection connection, DropColumn drop)
    {
        if (await catalog.DescribeAsync(connection, drop.Table).ConfigureAwait(false) is not { } table)
        {
            return [];
        }

        bool IsShared(IEnumerable<string?> columns, params string?[] sql)
        {
            var used = table.Columns.Select(column => column.Name)
                .Where(name => columns.Contains(name, catalog.Names) || Array.Exists(sql, text => DeclaredSql.Mentions(text, name))).ToList();
            return used.Count > 1 && used.Contains(drop.Column, catalog.Names);
        }

        var indexes = table.Indexes.Where(index => (index.IsUnique || index.IsExclusion) && IsShared(index.Columns, index.Sql, index.Where));
        List<string> rules =
        [
            .. indexes.Select(index => $"{(index.IsUnique ? "unique index" : "exclusion constraint")} \"{index.Name}\""),
            .. table.Checks.Where(check => IsShared([], check.Condition)).Select(check => $"check \"{check.Name ?? check.Condition}\""),
            .. table.ForeignKeys.Where(key => IsShared(key.Columns)).Select(key => $"foreign key \"{key.Name}\""),
        ];
        return IsShared(table.PrimaryKey) ? [.. rules, "the primary key"] : rules;
    }
}
