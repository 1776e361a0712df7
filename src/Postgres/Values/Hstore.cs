using System.Buffers.Binary;
using System.Text;

namespace OrmGen.Postgres;

/// <summary>An hstore is seen as a JSON object of texts. It is written through its text form, which needs none of the extension's functions.</summary>
internal static class Hstore
{
    public static bool IsNamedBy(string? typeName) => typeName is not null && typeName.Split('.')[^1].Trim(' ', '"').Equals("hstore", StringComparison.OrdinalIgnoreCase);

    public static string FromJson(string json, string typeName)
    {
        static string Quoted(string text) => $@"'""' || replace(replace({text}, E'\\', E'\\\\'), '""', E'\\""') || '""'";
        var value = $"CASE jsonb_typeof(value) WHEN 'string' THEN {Quoted("value #>> '{}'")} WHEN 'null' THEN 'NULL' "
            + "ELSE CAST(concat('An hstore holds only text, and not ', value) AS integer)::text END";
        var pairs = $"SELECT coalesce(string_agg({Quoted("key")} || '=>' || {value}, ','), '') FROM jsonb_each(v)";
        return $"(SELECT ({pairs})::{typeName} FROM (SELECT ({json})::jsonb) AS given(v) WHERE v IS NOT NULL)";
    }

    /// <summary>The text form of a constant, since a default cannot hold a subquery.</summary>
    public static string Constant(string json)
    {
        static string Quoted(string? text) => text is null ? "NULL" : $"\"{text.Replace(@"\", @"\\").Replace("\"", "\\\"")}\"";
        return string.Join(',', PairsType.FromJson(json).Select(pair => $"{Quoted(pair.Key)}=>{Quoted(pair.Value)}"));
    }

    // The binary form is the number of pairs, and each key and value after its length.
    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        static string? Take(ref ReadOnlySpan<byte> rest)
        {
            var length = BinaryPrimitives.ReadInt32BigEndian(rest);
            var text = length < 0 ? null : Encoding.UTF8.GetString(rest.Slice(4, length));
            rest = rest[(4 + Math.Max(length, 0))..];
            return text;
        }

        var pairs = new Dictionary<string, string?>();
        for (var rest = bytes[4..]; !rest.IsEmpty;)
        {
            pairs[Take(ref rest)!] = Take(ref rest);
        }

        return PairsType.ToJson(pairs);
    }
}
