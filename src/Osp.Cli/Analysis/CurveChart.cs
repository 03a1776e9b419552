using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using Osp.Cli.Shell;
using Osp.Cli.Solving;
using Osp.Pddl.Checking;
using Osp.Pddl.Diagnostics;

namespace Osp.Cli.Analysis;

/// <summary>Draws a trade-off curve as a staircase, in one SVG file that suits a light or a dark page.</summary>
internal sealed class CurveChart(Curve curve)
{
    private const double Width = 720, Height = 420, Left = 72, Right = Width - 32, Top = 72, Bottom = Height - 56;
    private const int MostLabelled = 20, MostDrawn = 1000;

    private const string Style = """
        svg { --page: #fff; --ink: #1f2328; --faint: #59636e; --grid: #e4e8ec; --curve: #0969da; font: 13px system-ui, sans-serif }
        @media (prefers-color-scheme: dark) { svg { --page: #0d1117; --ink: #e6edf3; --faint: #9198a1; --grid: #262c36; --curve: #4493f8 } }
        .page { fill: var(--page) } .grid { stroke: var(--grid) } .bound { stroke: var(--faint); stroke-dasharray: 4 4 }
        text { fill: var(--faint) } .title { fill: var(--ink); font-size: 17px; font-weight: 600 } .value { fill: var(--ink); font-size: 12px }
        .curve { fill: none; stroke: var(--curve); stroke-width: 2 } .area { fill: var(--curve); opacity: .1 } circle { fill: var(--curve) }
        """;

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    private readonly Axis _cost = new(0, curve.Bound ?? (curve.Count > 0 ? curve[^1].Budget : 0), Left, Right);
    private readonly Axis _utility = curve.Count == 0 ? new(0, 0, Bottom, Top) : new(Math.Min(0, Math.Min(curve[0].Value, curve[^1].Value)), Math.Max(0, Math.Max(curve[0].Value, curve[^1].Value)), Bottom, Top);

    public string Draw(string problem, string status)
    {
        string title = $"{Safe(problem)}: best {curve.ValueName.ToLowerInvariant()} at each budget";
        string note = status switch
        {
            "optimal" => "Each dot is an optimal plan.",
            "unsolvable" => "No plan reaches the goal.",
            _ => "The search was stopped, so better plans may exist.",
        };
        XElement chart = Element("svg", [("viewBox", $"0 0 {Width} {Height}"), ("width", Width), ("height", Height), ("role", "img")],
            Element("title", [], title),
            Element("style", [], Style),
            Element("rect", [("class", "page"), ("width", Width), ("height", Height)]),
            Text(title, Left, 28, "start", "title"),
            Text(note, Left, 47, "start"),
            Axes(),
            curve.Count == 0 ? null : Staircase());
        return chart + "\n";
    }

    private static string Safe(string name) => new([.. DiagnosticRenderer.Printable(name).Where(XmlConvert.IsXmlChar)]);

    private static XElement Element(string name, (string Name, object Value)[] attributes, params object?[] content) =>
        new(Svg + name, attributes.Select(attribute => new XAttribute(attribute.Name, attribute.Value)), content);

    private static XElement Text(string text, double x, double y, string anchor, string kind = "label") =>
        Element("text", [("class", kind), ("x", x), ("y", y), ("text-anchor", anchor)], text);

    private static XElement Line(string kind, double x1, double y1, double x2, double y2) => Element("line", [("class", kind), ("x1", x1), ("y1", y1), ("x2", x2), ("y2", y2)]);

    private IEnumerable<XElement> Axes()
    {
        foreach (decimal tick in _utility.Ticks)
        {
            yield return Line("grid", Left, _utility[tick], Right, _utility[tick]);
            yield return Text(Numbers.Format(tick), Left - 10, _utility[tick] + 4, "end");
        }

        foreach (decimal tick in _cost.Ticks)
        {
            yield return Line("grid", _cost[tick], Bottom, _cost[tick], Bottom + 5);
            yield return Text(Numbers.Format(tick), _cost[tick], Bottom + 20, "middle");
        }

        yield return Text(Safe(curve.Over ?? "Budget"), (Left + Right) / 2, Height - 14, "middle");
        yield return Element("g", [("transform", "rotate(-90)")], Text(curve.ValueName, -(Top + Bottom) / 2, 20, "middle"));
        if (curve.Bound is { } bound)
        {
            yield return Line("bound", _cost[bound], Top - 4, _cost[bound], Bottom);
            yield return Text("bound", _cost[bound], Top - 22, "middle");
        }
    }

    /// <summary>Of very many points, the best in each column of pixels, so that the picture's size has a limit.</summary>
    private List<CurveRow> Visible() =>
        [.. curve.Rows.Where((row, index) => curve.Count <= MostDrawn || index == 0 || index == curve.Count - 1 || (int)_cost[row.Budget] != (int)_cost[curve[index + 1].Budget])];

    private IEnumerable<XElement> Staircase()
    {
        List<CurveRow> points = Visible();
        double start = _cost[points[0].Budget], end = curve.Bound is { } bound ? _cost[bound] : Right;
        string stairs = string.Concat(points.Skip(1).Select(point => Invariant($"H{_cost[point.Budget]}V{_utility[point.Value]}")));
        string path = Invariant($"M{start} {_utility[points[0].Value]}{stairs}H{end}");
        yield return Element("path", [("class", "area"), ("d", Invariant($"{path}V{_utility[0]}H{start}Z"))]);
        yield return Element("path", [("class", "curve"), ("d", path)]);
        foreach (CurveRow point in points)
        {
            var (x, y, utility) = (_cost[point.Budget], _utility[point.Value], Numbers.Format(point.Value));
            string hint = $"{curve.ValueName} {utility} at {(curve.Over is null ? "cost" : "budget")} {Numbers.Format(point.Budget)}, in {Format.Count(point.Plan().Count, "step")}";
            yield return Element("circle", [("cx", x), ("cy", y), ("r", 4)], Element("title", [], hint));
            if (points.Count <= MostLabelled && point.Budget > 0)
                yield return Text(utility, x - 6, y - 6, "end", "value");
        }

        static string Invariant(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);
    }

    /// <summary>Maps a range, widened to round numbers, to pixels.</summary>
    private sealed class Axis
    {
        private const int MostSteps = 8;

        private readonly double _from, _to;

        public Axis(decimal least, decimal most, double from, double to)
        {
            (_from, _to, most) = (from, to, most == least ? least + 1 : most);
            decimal unit = (decimal)Math.Pow(10, Math.Floor(Math.Log10((double)(most - least) / MostSteps)));
            decimal step = unit * ((int[])[1, 2, 5, 10]).First(factor => unit * factor * MostSteps >= most - least);
            decimal first = Math.Floor(least / step), last = Math.Ceiling(most / step);
            Ticks = [.. Enumerable.Range(0, (int)(last - first) + 1).Select(index => (first + index) * step)];
        }

        public decimal[] Ticks { get; }

        public double this[decimal value] => Math.Round(_from + ((_to - _from) * (double)((value - Ticks[0]) / (Ticks[^1] - Ticks[0]))), 1);
    }
}
