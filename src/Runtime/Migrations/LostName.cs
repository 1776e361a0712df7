namespace OrmGen.Internal;

/// <summary>A table, or a column of one, that steps have dropped or renamed. A column's table has the name that the steps leave it with.</summary>
internal sealed record LostName(TableName Table, string? Column)
{
    public string Description => Column is null ? $"table \"{Table}\"" : $"column \"{Column}\" of \"{Table}\"";

    public static List<LostName> In(IEnumerable<SchemaStep> steps)
    {
        List<LostName> names = [];
        foreach (var step in steps)
        {
            switch (step)
            {
                case DropColumn drop: names.Add(new(drop.Table, drop.Column)); break;
                case RenameColumn rename: names.Add(new(rename.Table, rename.Column)); break;
                case DropTables { IfExists: false } drop: names.AddRange(drop.Tables.Select(table => new LostName(table, null))); break;
                case RenameTable rename:
                    names = names.ConvertAll(name => name.Column is not null && name.Table == rename.Table ? name with { Table = rename.NewName } : name);
                    names.Add(new(rename.Table, null));
                    break;
            }
        }

        return names;
    }
}
