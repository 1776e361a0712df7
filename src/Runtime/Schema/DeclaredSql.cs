using System.Diagnostics.CodeAnalysis;
using System.Text;

namespace OrmGen.Internal;

/// <summary>Handles the fragments of SQL that models and migrations declare. The generator compiles this file too.</summary>
internal static class DeclaredSql
{
    /// <summary>The SQL as every checkout has it, with line feeds between its lines. What is in quotes is a value or a name, and stays.</summary>
    [return: NotNullIfNotNull(nameof(sql))]
    public static string? WithLineFeeds(string? sql)
    {
        if (sql?.Contains('\r') != true)
        {
            return sql;
        }

        var (text, at) = (new StringBuilder(), 0);
        foreach (var piece in SqlPiece.Flat(sql).Where(piece => piece.End <= sql.Length).Append(new(sql, sql.Length, sql.Length)))
        {
            text.Append(new SqlPiece(sql, at, piece.Start).Text.Replace("\r\n", "\n").Replace('\r', '\n')).Append(piece.Text);
            at = piece.End;
        }

        return text.ToString();
    }

    /// <summary>The SQL as part of a statement, where a comment on its last line must not swallow what follows.</summary>
    public static string Embedded(string sql)
    {
        sql = WithLineFeeds(sql);
        return sql.IndexOf("--", sql.LastIndexOf('\n') + 1, StringComparison.Ordinal) < 0 ? sql : sql + "\n";
    }

    /// <summary>Whether it holds something, closes all that it opens, and so stays inside the parentheses that it is put in.</summary>
    public static bool IsWhole(string sql)
    {
        var depth = 0;
        foreach (var piece in SqlPiece.Flat(sql))
        {
            depth += piece.IsGroup ? 1 : piece.Is(")") ? -1 : 0;
            if (depth < 0 || piece.End > sql.Length || piece.Is(";"))
            {
                return false;
            }
        }

        return depth == 0 && SqlPiece.Flat(sql).Any() && !sql.Contains('\0');
    }

    /// <summary>Whether the SQL may refer to the column.</summary>
    public static bool Mentions(string? sql, string column) => sql is not null
        && SqlPiece.Flat(sql).Any(piece => Names(piece, column) && !sql.AsSpan(piece.End).StartsWith("(".AsSpan(), StringComparison.Ordinal));

    /// <summary>Whether the two differ only in layout and in the names of renamed columns, of which there is at least one.</summary>
    public static bool IsRenamed(string from, string to, (string Old, string New)[] renames)
    {
        var (before, after) = (SqlPiece.Flat(from).ToList(), SqlPiece.Flat(to).ToList());
        return renames.Length > 0 && before.Count == after.Count && IsWhole(from) && IsWhole(to)
            && before.Zip(after, (old, now) => old.Text == now.Text || Array.Exists(renames, rename => Names(old, rename.Old) && Names(now, rename.New))).All(isSame => isSame);
    }

    private static bool Names(SqlPiece piece, string column) =>
        piece.End <= piece.Source.Length && (piece.IsWord || piece.IsQuotedName) && piece.Name.Equals(column, StringComparison.OrdinalIgnoreCase);
}
