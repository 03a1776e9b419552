using System.Xml.Linq;
using Osp.Bench.Tasks;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;
using static Osp.Bench.Reports.SvgPlot;

namespace Osp.Bench.Reports;

/// <summary>A static figure. The key is part of its file's name.</summary>
internal sealed record Figure(string Key, string Title, XElement Svg);

/// <summary>The figures that go with a Markdown report.</summary>
internal static class Figures
{
    /// <summary>Okabe and Ito's colours, which the colour-blind can tell apart, and which show on white and on black.</summary>
    public static readonly string[] Colours = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#999999", "#9467bd"];

    private static readonly int[] GuideFactors = [1, 10, 100, 1000];
    private static readonly MarkerType[] Markers = [MarkerType.Circle, MarkerType.Diamond, MarkerType.Square, MarkerType.Triangle];

    public static IEnumerable<Figure> All(Study study) => new[] { Solved(study) }
        .Concat(new[] { Metrics.SearchTime, Metrics.WallTime, Metrics.Expansions }.Select(metric => Scatter(study, metric)))
        .Concat(study.Series.Select(series => Estimates(study, series)))
        .OfType<Figure>();

    /// <summary>The corners of the staircase, which runs on to the time limit.</summary>
    public static (double Seconds, int Solved)[] SolvedCurve(Study study, SolveTimes times)
    {
        double[] sorted = [.. times.Seconds.OfType<double>().Select(seconds => Math.Max(seconds, Metrics.WallTime.Floor)).Order()];
        return [.. sorted.Select((seconds, i) => (seconds, i + 1)), (Math.Max(study.TimeLimit, sorted.LastOrDefault()), sorted.Length)];
    }

    private static Figure Solved(Study study)
    {
        (double Seconds, int Solved)[][] curves = [.. study.Times.Select(times => SolvedCurve(study, times))];
        (double least, double most) = Span(curves.SelectMany(curve => curve.Select(point => point.Seconds)));
        PlotModel plot = Plot(
            "Tasks solved over time",
            Logarithmic(AxisPosition.Bottom, Metrics.WallTime.Name, least, most),
            Linear(AxisPosition.Left, "tasks solved", 0, Math.Max(1, curves.Max(curve => curve[^1].Solved)) * 1.05));
        plot.Axes[1].MinimumMajorStep = 1;
        plot.Legends.Add(new Legend { LegendPlacement = LegendPlacement.Outside, LegendPosition = LegendPosition.RightTop });
        foreach ((int index, SolveTimes times) in study.Times.Index())
        {
            StairStepSeries line = new() { Title = Label(times.Name), Color = Colour(index), LineStyle = times.IsPublished ? LineStyle.Dash : LineStyle.Solid };
            line.VerticalLineStyle = line.LineStyle;
            line.Points.AddRange(curves[index].GroupBy(point => Pixel(point.Seconds, least, most)).Select(pixel => new DataPoint(pixel.Last().Seconds, pixel.Last().Solved)));
            plot.Series.Add(line);
        }

        return new Figure("solved", plot.Title, Render(760, 420, plot));
    }

    private static Figure? Scatter(Study study, Metric metric)
    {
        (Series Series, ScatterPoint[] Points)[] clouds = [.. study.Series.Where(series => series != study.Baseline).Select(series => (series, Points: study.Baseline.Runs
            .Zip(series.Runs, (x, y) => (x?.IsSolved == true || y?.IsSolved == true) && (metric.Plotted(x), metric.Plotted(y)) is ({ } first, { } second) ? new ScatterPoint(first, second) : null)
            .OfType<ScatterPoint>().ToArray())).Where(cloud => cloud.Points.Length > 0)];
        if (clouds.Length == 0)
            return null;

        (double least, double most) = Span(clouds.SelectMany(cloud => cloud.Points).SelectMany(point => new[] { point.X, point.Y }));
        string title = $"{char.ToUpperInvariant(metric.Name[0])}{metric.Name[1..]}";
        PlotModel plot = Plot(title, Logarithmic(AxisPosition.Bottom, study.Baseline.Name, least, most), Logarithmic(AxisPosition.Left, clouds is [var only] ? only.Series.Name : "other configurations", least, most));
        bool anyUnsolved = clouds.Select(cloud => cloud.Series).Append(study.Baseline).Any(series => series.Made.Any(run => !run.IsSolved));
        plot.Subtitle = metric.IsTime && anyUnsolved ? "A point for each task; unsolved runs are at the time limit" : "A point for each task";
        plot.Legends.Add(new Legend { LegendPosition = LegendPosition.TopLeft });
        foreach (int factor in GuideFactors.Where(factor => least * factor * 8 < most))
            plot.Annotations.Add(Guide(new(least * factor, least), new(most, most / factor), factor == 1 ? "equal" : $"{factor}× {(metric.IsTime ? "faster" : "fewer")}"));
        foreach ((int index, (Series series, ScatterPoint[] points)) in clouds.Index())
        {
            Cell mean = Cell.Of(Metrics.GeometricMean(Metrics.Ratios(metric, study.Baseline, series)), "N1");
            plot.Series.Add(Cloud(index, points.DistinctBy(point => (Pixel(point.X, least, most), Pixel(point.Y, least, most))), mean.Value is null ? series.Name : $"{series.Name}: {mean.Text}× (geometric mean)"));
        }

        return new Figure(metric.Key, $"{title} against {study.Baseline.Name}", Render(560, 560, plot));
    }

    /// <summary>The paper's Figure 2.</summary>
    private static Figure? Estimates(Study study, Series series)
    {
        PlotModel[] panels = [.. Metrics.Estimates(study, series).GroupBy(point => study.Places[point.Task].Suite).OrderBy(suite => TaskNames.SuiteOrder(suite.Key)).Select(suite =>
        {
            PlotModel plot = Plot(suite.Key is null ? series.Name : $"{series.Name}, {suite.Key}%", Linear(AxisPosition.Bottom, "h*/M", -0.03, 1.03), Linear(AxisPosition.Left, "h*/h", -0.03, 1.03));
            plot.Annotations.Add(Guide(new(0, 0), new(1, 1), null));
            plot.Series.Add(Cloud(0, suite.Select(point => (X: Math.Round(point.Blind, 3), Y: Math.Round(point.Informed, 3))).Distinct().Select(point => new ScatterPoint(point.X, point.Y)), null));
            return plot;
        })];
        return panels.Length == 0 ? null : new Figure($"estimates-{Text.FileName(series.Name)}", $"Estimates of {series.Name} in the initial state", Render(280, 300, panels));
    }

    private static ScatterSeries Cloud(int index, IEnumerable<ScatterPoint> points, string? title)
    {
        ScatterSeries cloud = new() { Title = title is null ? null : Label(title), MarkerType = Markers[index % Markers.Length], MarkerSize = 3.5, MarkerFill = OxyColor.FromAColor(190, Colour(index)) };
        cloud.Points.AddRange(points);
        return cloud;
    }

    /// <summary>Roughly where a value falls on a logarithmic axis. A large study has many points to a pixel, and one is enough to draw.</summary>
    private static int Pixel(double value, double least, double most) => (int)(400 * Math.Log(value / least) / Math.Log(most / least));

    private static OxyColor Colour(int index) => OxyColor.Parse(Colours[index % Colours.Length]);

    /// <summary>A range around the values that always holds two powers of ten.</summary>
    private static (double Least, double Most) Span(IEnumerable<double> values)
    {
        double[] all = [.. values];
        double least = Math.Pow(10, Math.Floor(Math.Log10(all.Min())));
        return (least / 1.3, Math.Max(all.Max(), least * 10) * 1.5);
    }
}
