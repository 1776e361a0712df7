using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace OrmGen.Tests.ScaleOut;

public class ConnectionSettingTests : DatabaseTest
{
    [PostgresFact]
    public async Task A_prepared_query_survives_a_column_that_another_connection_widens()
    {
        var store = await CreateStoreAsync(Engine.Postgres);
        await using var db = new LedgerDb(o => o.UsePostgres($"{store.ConnectionString};Max Auto Prepare=20;Auto Prepare Min Usages=1;No Reset On Close=true;Maximum Pool Size=1"));
        await db.Schema.SyncAsync();
        await db.Ledgers.CreateAsync(new() { Name = "a", Payments = [new()] });
        Func<Task<List<Ledger>>>[] queries =
            [() => db.Ledgers.FindAllAsync(), () => db.Ledgers.Include(l => l.Payments).FindAllAsync(), () => db.Ledgers.StreamAsync().ToListAsync().AsTask()];

        foreach (var (index, query) in queries.Index())
        {
            await query();
            await query();
            Assert.NotEmpty(await db.QueryAsync<string>($"select statement from pg_prepared_statements where statement like 'SELECT t0.%Ledgers%'"));
            await store.ExecuteAsync($"""alter table "Ledgers" alter "Name" type varchar({30 + index})""");
            Assert.Equal("a", Assert.Single(await query()).Name);
        }
    }

    [OwnServersFact(needsPgBouncer: true)]
    public async Task Twenty_callers_get_their_own_results_through_two_pooled_server_connections()
    {
        using var server = PostgresInstance.Create().Start();
        using var bouncer = await PgBouncer.StartAsync(server);
        await using var db = new LedgerDb(o => o.UsePostgres(bouncer.ConnectionString));
        await db.Schema.SyncAsync();

        await Task.WhenAll(Enumerable.Range(1, 20).Select(caller => Task.Run(async () =>
        {
            var ledger = await db.Ledgers.CreateAsync(new() { Name = $"l{caller}" });
            var mine = db.Ledgers.Where(l => l.Id == ledger.Id).Include(l => l.Payments);
            for (var round = 1; round <= 5; round++)
            {
                await db.TransactionAsync(_ => db.Payments.BulkCreateAsync(Enumerable.Range(0, 25).Select(_ => new Payment { LedgerId = ledger.Id, Number = caller })));
#pragma warning disable OG0113 // Each caller has to send another statement.
                Assert.Equal([caller], await db.QueryAsync<int>($"select {Sql.Unsafe($"{caller}")}"));
#pragma warning restore OG0113
                Assert.Equal(25 * round * caller, await db.Payments.Where(p => p.LedgerId == ledger.Id).SumAsync(p => p.Number));
                Assert.Equal(25 * round, (await mine.StreamAsync().SingleAsync()).Payments!.Count);
                Assert.Equal($"l{caller}", (await mine.FindOneAsync())!.Name);
            }
        })));
    }

    [OwnServersFact]
    public async Task The_TLS_settings_of_the_connection_string_are_honoured()
    {
        using var server = PostgresInstance.Create();
        var (trusted, other) = (WriteCertificate(server.Data, "server"), WriteCertificate(server.Data, "other"));
        server.Start("ssl = on");
        async Task<bool> IsEncryptedAsync(string settings)
        {
            await using var db = new LedgerDb(o => o.UsePostgres($"{server.ConnectionString};{settings}"));
            return (await db.QueryAsync<bool>($"select ssl from pg_stat_ssl where pid = pg_backend_pid()"))[0];
        }

        Assert.True(await IsEncryptedAsync(""));
        Assert.False(await IsEncryptedAsync("SSL Mode=Disable"));
        Assert.True(await IsEncryptedAsync($"SSL Mode=VerifyFull;Root Certificate={trusted}"));
        await Assert.ThrowsAsync<ConnectionException>(() => IsEncryptedAsync($"SSL Mode=VerifyFull;Root Certificate={other}"));
    }

    private static string WriteCertificate(string folder, string name)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(System.Net.IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        var (certificateFile, keyFile) = (Path.Combine(folder, $"{name}.crt"), Path.Combine(folder, $"{name}.key"));
        File.WriteAllText(certificateFile, certificate.ExportCertificatePem());
        File.WriteAllText(keyFile, key.ExportPkcs8PrivateKeyPem());
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(keyFile, UnixFileMode.UserRead);
        }

        PostgresTools.GiveToOwner(keyFile);
        return certificateFile;
    }
}
