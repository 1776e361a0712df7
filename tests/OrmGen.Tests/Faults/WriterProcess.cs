using System.Diagnostics;
using OrmGen.FaultWriter;

namespace OrmGen.Tests.Faults;

/// <summary>Another process on a store, perhaps with a SQLite library or driver switches of its own.</summary>
internal sealed class WriterProcess(string mode, Store store, string? library = null) : IDisposable
{
    private readonly Process _process = Process.Start(
        new ProcessStartInfo(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", [typeof(LedgerDb).Assembly.Location, mode, store.ConnectionString])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,

            // A killed runtime would leave its diagnostics socket behind.
            Environment = { ["DOTNET_EnableDiagnostics"] = "0", ["ORMGEN_TEST_SQLITE_LIBRARY"] = library },
        })!;

    public async Task<string> ReadLineAsync() =>
        await _process.StandardOutput.ReadLineAsync() ?? throw new InvalidOperationException($"The writer ended by itself. {await _process.StandardError.ReadToEndAsync()}");

    /// <summary>Kills the process, and returns the whole lines that have not been read.</summary>
    public async Task<string[]> KillAsync()
    {
        _process.Kill();
        await _process.WaitForExitAsync();
        return (await _process.StandardOutput.ReadToEndAsync()).Split(Environment.NewLine)[..^1];
    }

    public void Dispose()
    {
        _process.Kill();
        _process.Dispose();
    }
}
