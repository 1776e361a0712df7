using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Text;
using Npgsql;

namespace OrmGen.Postgres;

/// <summary>
/// What one database says about types that the models only name. A name does not tell an enum from a range, and plans are shared
/// by all databases, so the SQL has marks that are filled in before it is sent. Each type is looked up once.
/// </summary>
internal sealed class NamedTypes
{
    private const string Opening = "/*ormgen:";

    // A type has an order if each of its parts has a default b-tree class. Its operators must also be on the search path.
    // Looking for a type in a schema that the role may not use would be an error.
    private const string Lookup = """
        WITH RECURSIVE layers AS (
            SELECT oid, typbasetype, 0 AS depth FROM pg_type
            WHERE oid = CASE WHEN $2 = '' THEN to_regtype($1) WHEN has_schema_privilege(to_regnamespace($2)::oid, 'USAGE') THEN to_regtype($1) END
            UNION ALL SELECT t.oid, t.typbasetype, depth + 1 FROM layers JOIN pg_type t ON t.oid = layers.typbasetype
        ), parts AS (
            SELECT oid FROM layers
            UNION SELECT part FROM parts JOIN pg_type t ON t.oid = parts.oid, LATERAL (
                SELECT t.typbasetype UNION ALL SELECT t.typelem WHERE t.typcategory = 'A'
                UNION ALL SELECT atttypid FROM pg_attribute WHERE attrelid = t.typrelid AND attnum > 0) AS p(part)
        )
        SELECT format_type(b.oid, -1), (SELECT format_type(oid, -1) FROM layers WHERE depth = 0), CASE WHEN b.typcategory = 'A' THEN format_type(b.typelem, -1) END,
            b.typcategory NOT IN ('S', 'E') AND NOT EXISTS (
                SELECT FROM parts JOIN pg_type t ON t.oid = parts.oid WHERE t.typtype = 'b' AND t.typcategory <> 'A' AND NOT EXISTS (
                    SELECT FROM pg_opclass c JOIN pg_am m ON m.oid = c.opcmethod
                    WHERE m.amname = 'btree' AND c.opcdefault AND (t.oid <> b.oid OR pg_opclass_is_visible(c.oid)) AND (c.opcintype = t.oid
                        OR c.opcintype IN (SELECT casttarget FROM pg_cast WHERE castsource = t.oid AND castmethod = 'b' AND castcontext = 'i'))))
        FROM layers JOIN pg_type b ON b.oid = layers.oid WHERE layers.typbasetype = 0
        """;

    /// <summary>Spares every statement the search for marks in a program that has none.</summary>
    private static volatile bool s_isUsed;

    private readonly ConcurrentDictionary<string, TextForm> _forms = [];
    private readonly ConditionalWeakTable<string, string> _filled = [];

    /// <summary>Stands for <see cref="TextForm.Compared"/>.</summary>
    public static string Compared(string typeName, bool isArray) => Mark('c', typeName, isArray);

    /// <summary>Stands for <see cref="TextForm.Shown"/>.</summary>
    public static string Shown(string typeName, bool isArray) => Mark('s', typeName, isArray);

    /// <summary>Stands for <see cref="TextForm.Parse"/> of a column named v.</summary>
    public static string Parsed(string typeName, bool isArray) => Mark('p', typeName, isArray);

    public bool MustLearn(string sql) => s_isUsed && sql.Contains(Opening, StringComparison.Ordinal) && !_filled.TryGetValue(sql, out _);

    /// <summary>Asks on the statement's own connection, which also sees a type that its transaction has just made.</summary>
    public async Task LearnAsync(string sql, NpgsqlConnection connection, CancellationToken cancellationToken)
    {
        var isComplete = true;
        foreach (var key in Marks(sql).Select(mark => mark.Key).Distinct().Where(key => !_forms.ContainsKey(key)))
        {
            if (await FindAsync(Uri.UnescapeDataString(key[1..]), isArray: key[0] == '*', connection, cancellationToken).ConfigureAwait(false) is { } form)
            {
                _forms[key] = form;
            }
            else
            {
                isComplete = false;
            }
        }

        if (isComplete)
        {
            _filled.TryAdd(sql, Fill(sql));
        }
    }

    /// <summary>The SQL to send. A type that does not exist is left as text, for the server to refuse.</summary>
    public string Fill(string sql)
    {
        if (!s_isUsed || !sql.Contains(Opening, StringComparison.Ordinal))
        {
            return sql;
        }

        if (_filled.TryGetValue(sql, out var known))
        {
            return known;
        }

        var (filled, copied) = (new StringBuilder(), 0);
        foreach (var (start, end, use, key) in Marks(sql))
        {
            if (_forms.TryGetValue(key, out var form))
            {
                filled.Append(sql, copied, start - copied).Append(use switch { 'c' => form.Compared, 's' => form.Shown, _ => form.Parse("v") });
                copied = end;
            }
        }

        return filled.Append(sql, copied, sql.Length - copied).ToString();
    }

    private static string Plain(char use, bool isArray) => use == 'p' ? "v" : isArray ? "text[]" : "text";

    private static string Mark(char use, string typeName, bool isArray)
    {
        s_isUsed = true;
        return $"{Plain(use, isArray)}{Opening}{use}{(isArray ? '*' : ':')}{Uri.EscapeDataString(typeName)}*/";
    }

    private static IEnumerable<(int Start, int End, char Use, string Key)> Marks(string sql)
    {
        var end = 0;
        while (sql.IndexOf(Opening, end, StringComparison.Ordinal) is >= 0 and var at && sql.IndexOf("*/", at + Opening.Length, StringComparison.Ordinal) is >= 0 and var close)
        {
            end = close + 2;
            if (sql[(at + Opening.Length)..close] is [('c' or 's' or 'p') and var use, .. [':' or '*', _, ..] key] && sql.AsSpan(0, at).EndsWith(Plain(use, key[0] == '*')))
            {
                yield return (at - Plain(use, key[0] == '*').Length, end, use, key);
            }
        }
    }

    private static async Task<TextForm?> FindAsync(string typeName, bool isArray, NpgsqlConnection connection, CancellationToken cancellationToken)
    {
        using var command = new NpgsqlCommand(Lookup, connection);
        command.Parameters.Add(new NpgsqlParameter<string> { TypedValue = typeName });
        command.Parameters.Add(new NpgsqlParameter<string> { TypedValue = SchemaOf(typeName) });
        (string Input, string Declared, string? Item, bool IsOrdered) type;
        var reader = await command.ExecuteReaderAsync(cancellationToken).ConfigureAwait(false);
        await using (reader.ConfigureAwait(false))
        {
            if (!await reader.ReadAsync(cancellationToken).ConfigureAwait(false))
            {
                return null;
            }

            type = (reader.GetString(0), reader.GetString(1), reader.IsDBNull(2) ? null : reader.GetString(2), reader.GetBoolean(3));
        }

        if (isArray)
        {
            return type.Item is null ? null : (await FindAsync(type.Item, isArray: false, connection, cancellationToken).ConfigureAwait(false))?.ForItems();
        }

        // A list of arrays needs a type, which only a domain over them has.
        return new(type.Input, !type.IsOrdered ? "text" : type.Item is null ? type.Input : type.Declared);
    }

    private static string SchemaOf(string typeName)
    {
        var isQuoted = false;
        for (var i = 0; i < typeName.Length; i++)
        {
            isQuoted ^= typeName[i] == '"';
            if (typeName[i] == '.' && !isQuoted)
            {
                return typeName[..i];
            }
        }

        return "";
    }
}
