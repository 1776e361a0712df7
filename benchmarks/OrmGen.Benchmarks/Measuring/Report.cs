namespace OrmGen.Benchmarks;

/// <summary>Prints results as Markdown, ready for the performance page.</summary>
internal static class Report
{
    public static void Table(string title, params IEnumerable<string> headings)
    {
        Console.WriteLine($"\n{title}\n");
        Row(headings);
        Row(headings.Select((_, i) => i == 0 ? "---" : "--:"));
    }

    public static void Row(params IEnumerable<string> cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    public static string Time(double seconds) => seconds switch
    {
        < 1e-5 => $"{seconds * 1e6:F1} µs",
        < 1e-3 => $"{seconds * 1e6:F0} µs",
        < 1e-2 => $"{seconds * 1e3:F1} ms",
        < 1 => $"{seconds * 1e3:F0} ms",
        _ => $"{seconds:F1} s",
    };

    public static string Size(double bytes) => Math.Abs(bytes) switch
    {
        < 1000 => $"{bytes:F0} B",
        < 100_000 => $"{bytes / 1024:F1} KB",
        < 1_000_000 => $"{bytes / 1024:F0} KB",
        _ => $"{bytes / 1024 / 1024:F1} MB",
    };
}
