using System.Text.RegularExpressions;
using Npgsql;

namespace OrmGen.Tests.Support;

internal static partial class QueryPlans
{
    /// <summary>The kind of index that PostgreSQL can search for a statement with one parameter, or else the plan.</summary>
    public static async Task<string> IndexMethodAsync(Store store, SqlStatement statement, string parameterType)
    {
        var value = Assert.Single(statement.Parameters) is object[] items ? $"{{{string.Join(',', items)}}}" : statement.Parameters[0]!.ToString();
        await using var connection = (NpgsqlConnection)await store.ConnectAsync();
        await using var prepare = new NpgsqlCommand($"set enable_seqscan = off; prepare query ({parameterType}) as {statement.Text}", connection);
        await prepare.ExecuteNonQueryAsync();
        await using var explain = new NpgsqlCommand($"explain (format json) execute query ('{value}')", connection);
        var plan = (string)(await explain.ExecuteScalarAsync())!;
        return SearchedIndex().Match(plan) is { Success: true } index
            ? (string)(await store.ColumnAsync($"""select amname::text from pg_class join pg_am on pg_am.oid = relam where pg_class.oid = '"{index.Groups[1]}"'::regclass"""))[0]!
            : plan;
    }

    [GeneratedRegex("\"Index Name\": \"([^\"]+)\"[^{}]*\"Index Cond\"")]
    private static partial Regex SearchedIndex();
}
