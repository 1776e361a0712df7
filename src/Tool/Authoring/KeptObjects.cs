namespace OrmGen.Tool.Authoring;

/// <summary>
/// Recognises the indexes and foreign keys of a table that differ only in name. They are renamed and not made
/// again, so they keep whatever the database has and the models do not say.
/// </summary>
/// <param name="table">The table, whose indexes and keys still have their old names.</param>
internal sealed class KeptObjects(TableDiffer table)
{
    /// <summary>The steps that rename them, which run while the table has its old name.</summary>
    public List<SchemaStep> Steps { get; } = [];

    /// <summary>The table as if those had their new names already.</summary>
    public TableDiffer Apply() => table with
    {
        From = table.From with
        {
            Indexes = Array.ConvertAll(table.From.Indexes, Follow),
            ForeignKeys = Array.ConvertAll(table.From.ForeignKeys, Follow),
        },
    };

    private IndexSchema Follow(IndexSchema index)
    {
        bool IsFree(string name) => !Array.Exists(table.From.Indexes, other => other.Name == name) && !Steps.OfType<RenameIndex>().Any(step => step.NewName == name);
        var isGone = !Array.Exists(table.To.Indexes, other => other.Name == index.Name);
        var next = Array.Find(table.To.Indexes, other => isGone && IsFree(other.Name) && other.Columns.SequenceEqual(index.Columns)
            && (other.IsUnique, other.Method, other.IsImplied) == (index.IsUnique, index.Method, index.IsImplied) && table.IsSameSql(index.Where, other.Where) && table.IsSameSql(index.Sql, other.Sql));

        // What is made again anyway needs no rename first.
        if (next is null || table.Original.Schema != table.To.Schema || index.Columns.Any(part => table.ChangesKind(part.Column)))
        {
            return index;
        }

        Steps.Add(new RenameIndex(table.Original.FullName, index.Name, next.Name, IfExists: index.IsImplied || index.Method is IndexMethod.Gin or IndexMethod.Gist));
        return index with { Name = next.Name };
    }

    private ForeignKeySchema Follow(ForeignKeySchema key)
    {
        var next = Array.Find(table.To.ForeignKeys, other => SchemaDiffer.AreSame(key with { Name = other.Name }, other));
        if (next is null || next.Name == key.Name || key.Columns.Any(table.ChangesKind) || Array.Exists(table.From.ForeignKeys, other => other.Name == next.Name))
        {
            return key;
        }

        // A baselined database may have a name of its own for it, which then stays.
        Steps.Add(new RenameConstraint(table.Original.FullName, key.Name, next.Name, IfExists: true));
        return next;
    }
}
