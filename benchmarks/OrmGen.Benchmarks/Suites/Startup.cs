using System.Globalization;

namespace OrmGen.Benchmarks;

/// <summary>Times whole processes that open a SQLite file, run one query and exit.</summary>
internal static class Startup
{
    private static readonly string[] Libraries = ["AdoNet", "OrmGen"];

    public static async Task RunAsync(Blog blog, Race race)
    {
        var folder = Directory.CreateTempSubdirectory("ormgen-startup-");
        Report.Table("Process start to first result", "Compiled by", "ADO.NET", "OrmGen", "Ratio", "ADO.NET size", "OrmGen size");
        foreach (var (name, setting) in new[] { ("JIT", "PublishAot=false"), ("ReadyToRun", "PublishReadyToRun=true"), ("Native AOT", "PublishAot=true") })
        {
            var programs = new List<string>();
            foreach (var library in Libraries)
            {
                var output = Path.Combine(folder.FullName, name, library);
                await Processes.RunAsync("dotnet", "publish", $"benchmarks/Startup.{library}", "--use-current-runtime", $"-p:{setting}", "--output", output);
                programs.Add(Path.Combine(output, $"Startup.{library}{(OperatingSystem.IsWindows() ? ".exe" : "")}"));
            }

            var results = await race.RunAsync(name, [.. programs.Select(program =>
                new Runner(program, async () => long.Parse(await Processes.RunAsync(program, blog.ConnectionString), CultureInfo.InvariantCulture)))]);
            var sizes = programs.Select(program => name == "Native AOT" ? Report.Size(new FileInfo(program).Length) : "");
            Report.Row([name, .. results.Select(result => Report.Time(result.Seconds)), $"{results[1].Ratio:F2}", .. sizes]);
        }

        folder.Delete(recursive: true);
    }
}
