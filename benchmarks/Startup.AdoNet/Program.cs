using Microsoft.Data.Sqlite;

await using var connection = new SqliteConnection(args[0]);
await connection.OpenAsync();
await using var command = connection.CreateCommand();
command.CommandText = """SELECT "Id", "Name" FROM "Authors" WHERE "Id" > @id ORDER BY "Name" LIMIT 5""";
command.Parameters.AddWithValue("id", 990);
await using var reader = await command.ExecuteReaderAsync();
var checksum = 0;
while (await reader.ReadAsync())
{
    checksum += reader.GetInt32(0) + reader.GetString(1).Length;
}

Console.WriteLine(checksum);
