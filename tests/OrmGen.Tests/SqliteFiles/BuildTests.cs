using System.Diagnostics;
using OrmGen.FaultWriter;
using OrmGen.Sqlite;

namespace OrmGen.Tests.SqliteFiles;

public sealed class BuildTests : DepotTest
{
    [Theory]
    [InlineData(3_040_001, true, "", "is too old")]
    [InlineData(3_050_000, false, "", "SQLITE_THREADSAFE=0")]
    [InlineData(3_050_000, true, "OMIT_JSON", "SQLITE_OMIT_JSON")]
    [InlineData(3_050_000, true, "OMIT_FOREIGN_KEY", "SQLITE_OMIT_FOREIGN_KEY")]
    public void An_unfit_build_is_refused_by_its_flaw(int version, bool hasMutexes, string option, string flaw) =>
        Assert.Contains(flaw, SqliteBuild.Flaw(version, hasMutexes, asked => asked == option));

    [Fact]
    public async Task The_bundled_build_is_called_directly()
    {
        await Open().PingAsync();

        Assert.True(Native.IsAvailable);
    }

    [Fact]
    public async Task A_password_is_refused_by_a_build_that_cannot_encrypt()
    {
        var error = await Assert.ThrowsAsync<ConnectionException>(() => Open("Password=\"it's secret\"").Schema.SyncAsync());

        Assert.Contains("Password", error.Message);
        Assert.Contains(SQLitePCL.raw.sqlite3_libversion().utf8_to_string(), error.Message);
        Assert.DoesNotContain("secret", error.ToString());
        Assert.Equal(0, new FileInfo(FilePath).Length);
    }

    [Fact]
    public async Task Another_copy_of_the_library_works_through_SQLitePCLRaw()
    {
        await Store.SyncAsync<LedgerDb>();
        var bundled = Process.GetCurrentProcess().Modules.Cast<ProcessModule>().First(module => module.ModuleName.Contains("e_sqlite3")).FileName;
        var copy = Path.Combine(Path.GetDirectoryName(FilePath)!, $"own{Path.GetExtension(bundled)}");
        File.Copy(bundled, copy);

        using var other = new Faults.WriterProcess("hold", Store, copy);

        Assert.Equal("holding", await other.ReadLineAsync());
        await other.KillAsync();
    }
}
