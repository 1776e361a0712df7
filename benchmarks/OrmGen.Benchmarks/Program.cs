using OrmGen.Benchmarks;

const string Usage = """
    Run from the root of the repository:
      dotnet run -c Release --project benchmarks/OrmGen.Benchmarks -- [suites] [engine] [options]

    Suites    workloads, scaling, startup, building (default: all)
    Engine    sqlite, postgres (default: both)
    Options   --only=TEXT   the workloads with this text in their name
              --quick       9 rounds instead of 31
              --check       one round of workloads and scaling, to compare checksums
    A full run of the workloads redraws docs/performance.svg.
    """;

string[] suites = ["workloads", "scaling", "startup", "building"], engines = ["sqlite", "postgres"];
var only = args.FirstOrDefault(argument => argument.StartsWith("--only=", StringComparison.Ordinal));
if (args.Except([.. suites, .. engines, "--quick", "--check", only]).Any() || !File.Exists("OrmGen.sln"))
{
    await Console.Error.WriteLineAsync(Usage);
    return 2;
}

var (isCheck, isQuick) = (args.Contains("--check"), args.Contains("--quick"));
var race = isCheck ? new Race(TimeSpan.Zero, Rounds: 1) : new Race(TimeSpan.FromSeconds(2), Rounds: isQuick ? 9 : 31);
(suites, engines) = (Chosen(isCheck ? suites[..2] : suites), Chosen(engines));

var standings = new List<Standing>();
foreach (var engine in suites is ["building"] ? [] : engines)
{
    await using var blog = await (engine == "sqlite" ? Blog.OnSqliteAsync() : Blog.OnPostgresAsync());
    if (suites.Contains("workloads"))
    {
        standings.AddRange(await Workloads.RunAsync(blog, race, only?["--only=".Length..] ?? ""));
    }

    if (suites.Contains("scaling"))
    {
        await Scaling.RunAsync(blog, race, isCheck);
    }

    if (suites.Contains("startup") && blog.Postgres is null)
    {
        await Startup.RunAsync(blog, race);
    }
}

if (standings.Count == 2 * Workloads.All.Length && !isCheck && !isQuick)
{
    Chart.Draw("docs/performance.svg", standings);
}

if (suites.Contains("building"))
{
    await Building.RunAsync(race);
}

return 0;

string[] Chosen(string[] choices) => choices.Intersect(args).ToArray() is { Length: > 0 } named ? named : choices;
