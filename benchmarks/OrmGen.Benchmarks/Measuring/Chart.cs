using System.Xml.Linq;

namespace OrmGen.Benchmarks;

/// <summary>Draws OrmGen against the best peer of each workload, one panel for each engine.</summary>
internal static class Chart
{
    private const int Labels = 215;
    private const int Panel = 330;
    private const int Longest = 200;
    private const int Top = 56;
    private const int RowHeight = 36;

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    public static void Draw(string path, IReadOnlyList<Standing> standings)
    {
        var engines = standings.GroupBy(standing => standing.Engine).ToList();
        var (width, height) = (Labels + (Panel * engines.Count), Top + (RowHeight * engines[0].Count()) + 8);
        var scale = Longest / standings.Max(standing => Math.Max(standing.Ours.Ratio, standing.BestPeer.Ratio));
        new XElement(
            Svg + "svg",
            Attributes(("viewBox", $"0 0 {width} {height}"), ("font-family", "sans-serif"), ("font-size", 12)),
            Shape("rect", ("width", width), ("height", height), ("fill", "white")),
            Text(8, 20, "Time as a multiple of hand-written driver code (dashed line). Shorter is faster."),
            engines[0].Select((standing, row) => Text(8, Top + (row * RowHeight) + 18, standing.Workload)),
            engines.Select((engine, column) => DrawPanel(engine, Labels + (column * Panel), height, scale))).Save(path);
        File.AppendAllText(path, "\n");
    }

    private static IEnumerable<XElement> DrawPanel(IGrouping<string, Standing> engine, int left, int height, double scale) =>
    [
        Text(left, Top - 10, engine.Key),
        .. engine.SelectMany((standing, row) => Bar(standing.Ours, "#1b6ec2", left, Top + (row * RowHeight), scale)
            .Concat(Bar(standing.BestPeer, "#a6adb4", left, Top + (row * RowHeight) + 14, scale))),
        Shape("path", ("d", $"M{left + scale:F1} {Top - 4}V{height - 8}"), ("stroke", "#444"), ("stroke-dasharray", "3 3")),
    ];

    private static XElement[] Bar(Result result, string colour, int left, int top, double scale) =>
    [
        Shape("rect", ("x", left), ("y", top), ("width", Math.Round(result.Ratio * scale)), ("height", 13), ("fill", colour)),
        Text(left + (int)(Math.Max(result.Ratio, 1) * scale) + 5, top + 11, $"{result.Ratio:F2} {result.Name}"),
    ];

    private static XElement Text(int x, int y, string text) => new(Svg + "text", Attributes(("x", x), ("y", y)), text);

    private static XElement Shape(string name, params (string Name, object Value)[] attributes) => new(Svg + name, Attributes(attributes));

    private static IEnumerable<XAttribute> Attributes(params (string Name, object Value)[] attributes) => attributes.Select(pair => new XAttribute(pair.Name, pair.Value));
}
