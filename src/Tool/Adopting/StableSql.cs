using System.Text;

namespace OrmGen.Tool.Adopting;

/// <summary>PostgreSQL writes IN and BETWEEN out in forms that it reads back as something slightly different. This respells them to read back as they were.</summary>
internal static class StableSql
{
    public static string Of(string sql)
    {
        var (pieces, text, at) = (SqlPiece.Split(sql), new StringBuilder(), 0);
        foreach (var (i, piece) in pieces.Index().Where(part => part.Item.IsGroup))
        {
            var inside = SqlPiece.Split(piece.Inside);
            var isList = i > 0 && (pieces[i - 1].Is("ANY") || pieces[i - 1].Is("ALL")) && IsCastArray(inside);
            text.Append(sql, at, piece.Start - at).Append('(').Append(Of(isList ? inside[0].Inside : piece.Inside)).Append(')');

            // A cast that does nothing keeps the parser from merging (a AND b) AND c.
            var isNested = i == 0 && pieces is [_, var next, ..] && (next.Is("AND") || next.Is("OR")) && inside.Exists(word => word.Is(next.Text));
            text.Append(isNested ? "::boolean" : "");
            at = piece.End;
        }

        return text.Append(sql, at, sql.Length - at).ToString();
    }

    /// <summary>In <c>(ARRAY[...])::text[]</c> the server added the cast. Written out, it would move to each item.</summary>
    private static bool IsCastArray(List<SqlPiece> pieces) =>
        pieces is [{ IsGroup: true } array, { Text: ":" }, { Text: ":" }, { Text: "text" or "bpchar" }, { Text: "[" }, { Text: "]" }] && array.Inside.StartsWith("ARRAY[", StringComparison.Ordinal) && array.Inside.EndsWith(']');
}
