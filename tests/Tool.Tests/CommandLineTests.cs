using System.Diagnostics;
using Npgsql;

namespace OrmGen.Tool.Tests;

public sealed class CommandLineTests : ToolTest
{
    private const string Secret = "hunter2";

    [Theory]
    [InlineData("", 0, "scaffold")]
    [InlineData("migrations add --help", 0, "--rename-column")]
    [InlineData("--version", 0, ".")]
    [InlineData("migrations", 2, "--help")]
    [InlineData("migrat", 2, "migrat")]
    [InlineData("migrate", 2, "ORMGEN_POSTGRES")]
    [InlineData("migrate --sqlite a.db --postgres Host=localhost", 2, "one of")]
    [InlineData("undo --sqlite a.db", 1, "no SQLite database")]
    [InlineData("check", 2, "no project")]
    [InlineData("check --assembly a.dll", 1, "no assembly")]
    [InlineData("migrations script", 2, "--engine")]
    [InlineData("scaffold --sqlite a.db --output o --namespace 1a --name Db", 2, "C# names")]
    public async Task Help_and_mistakes_have_their_exit_codes_and_create_nothing(string line, int code, string message)
    {
        var outcome = (await Project.RunBareAsync(line.Split(' ', StringSplitOptions.RemoveEmptyEntries))).Expect(code);

        Assert.Contains(message, code == 0 ? outcome.Output : outcome.Errors);
        Assert.Empty(Project.Files("*"));
    }

    [Theory]
    [InlineData("--postgres", $"postgres://app:{Secret}@localhost/shop")]
    [InlineData("--postgres", $"Host=localhost;Pasword={Secret}")]
    [InlineData("--postgres", $"Host=localhost;Password=a;{Secret}=b")]
    [InlineData("--postgres", "Host=localhost;Password=a", Secret)]
    [InlineData("--postgress", $"Host=localhost;Pwd={Secret}")]
    [InlineData("--sqlite", $"postgres://app:{Secret}@localhost/shop")]
    [InlineData("--project", $"Password={Secret}", "--sqlite", "a.db")]
    public async Task A_mistaken_connection_string_is_not_echoed(params string[] arguments)
    {
        var outcome = (await Project.RunBareAsync(["migrate", .. arguments])).Expect(2);

        Assert.DoesNotContain(Secret, outcome.Output + outcome.Errors);
    }

    [PostgresFact]
    public async Task An_error_from_the_server_does_not_show_the_password()
    {
        var text = new NpgsqlConnectionStringBuilder(PostgresServer.ConnectionString) { Database = $"no_{Secret}", Password = Secret }.ConnectionString;

        var outcome = (await Project.RunBareAsync("scaffold", "--postgres", text, "--output", "o", "--namespace", "A", "--name", "Db")).Expect(1);

        Assert.DoesNotContain(Secret, outcome.Errors.Split("error:")[1]);
        Assert.DoesNotContain("Password", outcome.Errors);
    }

    [Theory, On(Engine.Sqlite), On(Engine.Postgres)]
    public async Task After_a_killed_run_two_processes_at_once_apply_the_migration_once(Engine engine)
    {
        var store = await CreateStoreAsync(engine);
        await store.ExecuteAsync("create table delay (n integer); insert into delay values (1000000); create table runs (n integer)");
        Project.Write("Models.cs", Blog + """
            [Migration(typeof(BlogDb), "Slow")]
            internal sealed class Slow : Migration
            {
                protected override void Up(SchemaBuilder schema)
                {
                    schema.Sql("insert into runs values (1)");
                    schema.Sql("select pg_sleep(n) from delay", DatabaseEngine.Postgres);
                    schema.Sql("with recursive up(i) as (select 1 union all select i + 1 from up where i < (select n * 1e7 from delay)) select count(*) from up", DatabaseEngine.Sqlite);
                }
            }
            """);
        await Project.BuildAsync();
        using var limit = new CancellationTokenSource(TimeSpan.FromMinutes(3));
        Process Migrate() => Process.Start(new ProcessStartInfo("dotnet", [typeof(Cli).Assembly.Location, "migrate", "--assembly", Project.AssemblyPath, .. Workspace.Naming(store)])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;

        using (var doomed = Migrate())
        {
            try
            {
                while (await doomed.StandardError.ReadLineAsync(limit.Token) is var line && line != "Applying Slow")
                {
                    Assert.NotNull(line);
                }

                await Task.Delay(300);
            }
            finally
            {
                doomed.Kill();
                await doomed.WaitForExitAsync();
            }
        }

        await store.ExecuteAsync("update delay set n = 0");
        using Process first = Migrate(), second = Migrate();
        using var stop = limit.Token.Register(() => Array.ForEach([first, second], process => process.Kill()));
        var outputs = await Task.WhenAll(first.StandardOutput.ReadToEndAsync(), second.StandardOutput.ReadToEndAsync());

        Assert.Equal(["Ran 1 migration.", "There was nothing to do."], outputs.Select(output => output.Trim()).Order(StringComparer.Ordinal));
        Assert.Equal(["1", "Slow"], await RowsAsync(store, "select n from runs; select name from ormgen_migrations"));
    }
}
