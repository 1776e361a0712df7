using System.Globalization;
using System.Text;

namespace OrmGen.Internal;

/// <summary>Names indexes and constraints. The names are stored in users' databases, so the rule never changes.</summary>
internal static class SchemaNames
{
    private const int LongestName = 63;

    public static string For(ColumnMapping[] columns, string suffix, string variant = "") =>
        For(columns[0].Model.Table, columns.Select(column => column.Name), suffix, variant);

    /// <summary>
    /// <c>table_column_suffix</c>. A hash goes before the suffix when there is a <paramref name="variant"/>, or when
    /// the name has to be cut to what PostgreSQL keeps.
    /// </summary>
    public static string For(string table, IEnumerable<string> columns, string suffix, string variant = "")
    {
        var stem = string.Join('_', [table, .. columns]);
        if (variant.Length == 0 && Encoding.UTF8.GetByteCount(stem) + 1 + suffix.Length <= LongestName)
        {
            return $"{stem}_{suffix}";
        }

        var ending = string.Create(CultureInfo.InvariantCulture, $"_{Fnv1a(stem + variant):x8}_{suffix}");
        while (Encoding.UTF8.GetByteCount(stem) + ending.Length > LongestName)
        {
            stem = stem[..^(char.IsLowSurrogate(stem[^1]) ? 2 : 1)];
        }

        return stem + ending;
    }

    /// <summary>What tells an index from a plain one on the same columns goes into its hash.</summary>
    public static string Index(string table, IEnumerable<string> columns, bool isUnique, IndexMethod method, IEnumerable<string> descending, string? where) =>
        For(table, columns, isUnique ? "key" : "idx", $"{(method == IndexMethod.BTree ? "" : (int)method)}{string.Concat(descending)}{where}");

    public static string IndexOnSql(string table, string sql, bool isUnique, IndexMethod method, string? where) =>
        For(table, [], isUnique ? "key" : "idx", $"{(int)method}({DeclaredSql.WithLineFeeds(sql)}){DeclaredSql.WithLineFeeds(where)}");

    public static string PrimaryKey(string table) => For(table, [], "pkey");

    /// <summary>The model's columns that a constraint of this name is on; none if the name is not one of ours.</summary>
    public static ColumnMapping[] ColumnsOfConstraint(ModelMapping model, string constraint) => constraint == PrimaryKey(model.Table)
        ? model.Key
        : Array.Find(model.Indexes, index => index.StoredName == constraint || index.FormerNames.Contains(constraint))?.Columns
            ?? model.Associations.Select(association => association.OwnerKey).Concat(model.Columns.Select(column => new[] { column }))
                .FirstOrDefault(columns => For(columns, "fkey") == constraint || For(columns, "key") == constraint)
            ?? [];

    /// <summary>The one unique key of the model that these columns can have broken, if it is declared as SQL. SQLite names only the columns of such a key.</summary>
    public static string? KeyOnSql(ModelMapping model, string[] columns)
    {
        bool IsOnThem(IndexMapping index) =>
            (index.Sql is null ? index.Columns.Select(column => column.Name) : IndexTerm.Parse(index.Sql).Select(term => term.Column)).SequenceEqual(columns, StringComparer.OrdinalIgnoreCase);
        return Array.FindAll(model.Indexes, index => index.IsUnique && IsOnThem(index)) is [{ Sql: not null } only] ? only.StoredName : null;
    }

    private static uint Fnv1a(string text) => Encoding.UTF8.GetBytes(text).Aggregate(2166136261, (hash, next) => (hash ^ next) * 16777619);
}
