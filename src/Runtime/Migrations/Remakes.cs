namespace OrmGen.Internal;

/// <summary>Drops an index that a later step adds again, and holds on to what that step cannot say.</summary>
/// <param name="Drop">The step as it was written.</param>
/// <param name="Add">The later step.</param>
/// <param name="Columns">The columns of the later step, under the names that they have now.</param>
internal sealed record SetIndexAside(DropIndex Drop, AddIndex Add, string[] Columns) : TableStep(Drop.Table)
{
    public override string Description => Drop.Description;
}

internal sealed record RemakeIndex(SetIndexAside Aside) : TableStep(Aside.Add.Table)
{
    public override string Description => Aside.Add.Description;
}

/// <summary>Drops a foreign key that a later step adds again, and holds on to what that step cannot say.</summary>
internal sealed record SetForeignKeyAside(DropForeignKey Drop, AddForeignKey Add) : TableStep(Drop.Table)
{
    public override string Description => Drop.Description;

    public string DefaultName => SchemaNames.For(Table.Name, Drop.Columns, "fkey");

    /// <summary>Whether the later step leaves the name open, so that one from another program can stay.</summary>
    public bool MayKeepName => Add.Key.Name == SchemaNames.For(Add.Table.Name, Add.Key.Columns, "fkey");
}

internal sealed record RemakeForeignKey(SetForeignKeyAside Aside) : TableStep(Aside.Add.Table)
{
    public override string Description => Aside.Add.Description;
}

/// <summary>Finds the indexes and foreign keys that a migration drops only to add them again after a rename or a change of type.</summary>
internal static class Remakes
{
    private const int HashLength = 8;

    public static List<SchemaStep> Link(IReadOnlyList<SchemaStep> written)
    {
        var steps = written.ToList();
        for (var at = 0; at < steps.Count; at++)
        {
            for (var earlier = 0; earlier < at && steps[at] is AddIndex or AddForeignKey; earlier++)
            {
                switch (steps[earlier], steps[at])
                {
                    case (DropIndex drop, AddIndex add) when Match(drop, add, steps[earlier..at]) is { } aside:
                        (steps[earlier], steps[at]) = (aside, new RemakeIndex(aside));
                        break;
                    case (DropForeignKey drop, AddForeignKey add) when Match(drop, add, steps[earlier..at]) is { } aside:
                        (steps[earlier], steps[at]) = (aside, new RemakeForeignKey(aside));
                        break;
                }
            }
        }

        return steps;
    }

    private static SetIndexAside? Match(DropIndex drop, AddIndex add, List<SchemaStep> between)
    {
        var index = add.Index;
        string[] columns = [.. index.Columns.Select(part => part.Column)];
        var before = Trace(add.Table, columns, between);
        if (before is null || before.Table != drop.Table)
        {
            return null;
        }

        // A default name holds a hash of the condition, whose text a rename changes.
        var descending = before.Columns.Where((_, i) => index.Columns[i].Descending);
        var name = SchemaNames.Index(drop.Table.Name, before.Columns, index.IsUnique, index.Method, descending, index.Where ?? index.Sql);
        var isSame = drop.Name == index.Name || drop.Name == name || ((index.Where ?? index.Sql) is not null && WithoutHash(drop.Name) == WithoutHash(name));
        var isAffected = before.IsRenamed || before.Touched.Exists(column => columns.Contains(column) || $"{index.Sql} {index.Where}".Contains(column, StringComparison.OrdinalIgnoreCase));
        return isSame && isAffected ? new(drop, add, before.Columns) : null;
    }

    private static SetForeignKeyAside? Match(DropForeignKey drop, AddForeignKey add, List<SchemaStep> between) =>
        Trace(add.Table, add.Key.Columns, between) is { } own && own.Table == drop.Table && own.Columns.SequenceEqual(drop.Columns)
        && Trace(add.Key.Target, add.Key.TargetColumns, between) is { } target && target.Table == drop.Target
        && (own.IsRenamed || target.IsRenamed || own.Touched.Count + target.Touched.Count > 0) ? new(drop, add) : null;

    private static string WithoutHash(string name) => name.LastIndexOf('_') is > HashLength and var end ? name.Remove(end - HashLength, HashLength) : name;

    /// <summary>Follows a table and some columns back through the steps. Null if one of them is new.</summary>
    private static Origin? Trace(TableName table, string[] columns, List<SchemaStep> steps)
    {
        var origin = new Origin(table, columns, IsRenamed: false, []);
        foreach (var step in Enumerable.Reverse(steps))
        {
            switch (step)
            {
                case CreateTable create when create.Table.FullName == origin.Table:
                case AddColumn add when add.Table == origin.Table && origin.Columns.Contains(add.Column.Name):
                    return null;
                case RenameTable rename when rename.NewName == origin.Table:
                    origin = origin with { Table = rename.Table, IsRenamed = true };
                    break;
                case RenameColumn rename when rename.Table == origin.Table:
                    origin = origin with { Columns = Array.ConvertAll(origin.Columns, column => column == rename.NewName ? rename.Column : column) };
                    origin.Touched.Add(rename.NewName);
                    break;
                case ChangeColumn change when change.Table == origin.Table:
                    origin.Touched.Add(change.To.Name);
                    break;
            }
        }

        return origin;
    }

    /// <summary>A table and columns as they were before some steps, with each column of that table which the steps rename or change.</summary>
    private sealed record Origin(TableName Table, string[] Columns, bool IsRenamed, List<string> Touched);
}
