using static OrmGen.Tool.CSharp;

namespace OrmGen.Tool.Scaffolding;

/// <summary>Chooses which of a table's indexes its model declares, and writes their attributes.</summary>
internal sealed class IndexWriter(ModelDraft model)
{
    public void Choose(Action<string> warn)
    {
        foreach (var index in model.Table.Indexes)
        {
            var subject = $"Index \"{index.Name}\" of \"{model.Table.Name}\"";
            if (!CanDeclare(index) || model.Indexes.Exists(other => other.Name.Equals(index.Name, StringComparison.OrdinalIgnoreCase)))
            {
                warn($"{subject} was left out, because a model cannot declare it. It stays in the database.");
                continue;
            }

            model.Indexes.Add(index);
            if (index.OtherOptions is not [])
            {
                warn($"{subject} also has {string.Join(", ", index.OtherOptions)}, which a model cannot declare. It stays in the database.");
            }
        }
    }

    public IEnumerable<string> OnClass() => model.Indexes.Where(index => SqlOf(index) is not null || index.Columns.Count > 1).Select(Write);

    public IEnumerable<string> On(PropertyDraft property) =>
        model.Indexes.Where(index => index.Columns is [var name] && name == property.Column.Name && SqlOf(index) is null).Select(Write);

    /// <summary>The index's terms as SQL, if its properties cannot say them.</summary>
    private string? SqlOf(IndexDescription index)
    {
        var types = model.Find(index.Columns)?.Select(property => property.Type).ToList();
        var fits = types is not null && index.Columns.Distinct().Count() == types.Count && !(index.IsUnique && index.Descending.Count > 0) && index.Method switch
        {
            "gin" => types.TrueForAll(type => type.IsArray || type.Name == "JsonNode"),
            "gist" => types.TrueForAll(type => type.IsRange),
            _ => true,
        };
        return index.Sql ?? (fits ? null : string.Join(", ", index.Columns.Select(column => SqlDialect.Quote(column!) + (index.Descending.Contains(column) ? " DESC" : ""))));
    }

    private bool CanDeclare(IndexDescription index) => !model.Table.IsView && !index.IsExclusion && Enum.TryParse<IndexMethod>(index.Method, ignoreCase: true, out var method)
        && (!index.IsUnique || method == IndexMethod.BTree);

    private string Write(IndexDescription index)
    {
        string Names(IEnumerable<string?> columns) => Arguments(model.Find(columns)!.Select(property => $"nameof({property.Name})"));
        var (method, sql) = (Enum.Parse<IndexMethod>(index.Method, ignoreCase: true), SqlOf(index));
        var isUsualName = sql is null && index.Name == SchemaNames.Index(model.Table.Name.Name, index.Columns!, index.IsUnique, method, index.Descending, index.Where);
        return Attribute(
            index.IsUnique ? "Unique" : "Index",
            sql is not null ? $"Sql = {Text(sql)}" : index.Columns.Count > 1 ? Names(index.Columns) : null,
            isUsualName || !TableReader.Fits(index.Name) ? null : $"Name = {Text(index.Name)}",
            sql is not null || index.Descending.Count == 0 ? null : $"Descending = [{Names(index.Descending)}]",
            index.Where is null ? null : $"Where = {Text(index.Where)}",
            method == IndexMethod.BTree ? null : $"Method = IndexMethod.{method}");
    }
}
