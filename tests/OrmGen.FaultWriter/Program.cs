using System.Runtime.InteropServices;
using OrmGen;
using OrmGen.FaultWriter;

if (args is ["legacy-times", var server])
{
    await LegacyTimesRun.RunAsync(server);
    return 0;
}

if (args is not [("hold" or "transfer") and var mode, var connectionString])
{
    Console.Error.WriteLine("Usage: OrmGen.FaultWriter hold|transfer <SQLite connection string>, or legacy-times <PostgreSQL connection string>");
    return 2;
}

if (Environment.GetEnvironmentVariable("ORMGEN_TEST_SQLITE_LIBRARY") is { Length: > 0 } library)
{
    NativeLibrary.SetDllImportResolver(typeof(SQLitePCL.SQLite3Provider_e_sqlite3).Assembly, (_, _, _) => NativeLibrary.Load(library));
}

// Standard input closes when the test ends, however it ends.
var orphaned = Task.Run(Console.In.ReadToEnd);
await using var db = new LedgerDb(o => o.UseSqlite(connectionString, onOpen: "pragma synchronous = off"));
if (mode == "hold")
{
    await using var transaction = await db.BeginTransactionAsync();
    await db.Purses.CreateAsync(new() { Balance = -1 });
    Console.WriteLine("holding");
    await orphaned;
}

while (!orphaned.IsCompleted)
{
    var payment = Payment.Draw(Random.Shared);
    await db.PayAsync(payment, CancellationToken.None);
    Console.WriteLine(payment.Id);
}

return 0;
