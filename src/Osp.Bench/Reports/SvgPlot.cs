using System.Globalization;
using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;

namespace Osp.Bench.Reports;

/// <summary>The look that all static figures share. They bring a white ground, so that they read on a dark page too.</summary>
internal static class SvgPlot
{
    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";
    private static readonly OxyColor Ink = OxyColor.Parse("#1f2328"), Faint = OxyColor.Parse("#8c959f"), Grid = OxyColor.Parse("#eaeef2");

    public static PlotModel Plot(string title, Axis x, Axis y) => new()
    {
        Title = Label(title),
        TitleFontSize = 15,
        SubtitleFontSize = 12,
        DefaultFont = "Arial",
        DefaultFontSize = 13,
        Culture = CultureInfo.InvariantCulture,
        TextColor = Ink,
        PlotAreaBorderColor = Faint,
        Axes = { x, y },
    };

    public static Axis Linear(AxisPosition position, string title, double least, double most) => Styled(new LinearAxis(), position, title, least, most);

    public static Axis Logarithmic(AxisPosition position, string title, double least, double most) => Styled(new DecadeAxis(), position, title, least, most);

    public static PolylineAnnotation Guide(DataPoint from, DataPoint to, string? text) => new()
    {
        Points = { from, to },
        Text = text,
        TextLinePosition = 0.3,
        TextColor = Faint,
        Color = Faint,
        LineStyle = LineStyle.Dash,
        Layer = AnnotationLayer.BelowSeries,
    };

    /// <summary>OxyPlot would read <c>^{</c> and <c>_{</c> as the start of a superscript and a subscript.</summary>
    public static string Label(string text) => Text.OneLine(text).Replace("{", "\u200B{", StringComparison.Ordinal);

    /// <summary>Sets panels of one size side by side.</summary>
    public static XElement Render(int width, int height, params PlotModel[] panels)
    {
        XElement figure = new(
            Svg + "svg",
            new XAttribute("width", width * panels.Length),
            new XAttribute("height", height),
            new XAttribute("viewBox", $"0 0 {width * panels.Length} {height}"),
            new XElement(Svg + "rect", new XAttribute("width", "100%"), new XAttribute("height", "100%"), new XAttribute("fill", "white")));
        foreach ((int index, PlotModel plot) in panels.Index())
        {
            XElement panel = XElement.Parse(SvgExporter.ExportToString(plot, width, height, isDocument: false, new RoomyMeasurer()));
            panel.SetAttributeValue("x", index * width);

            // Each export numbers its clip paths from one.
            foreach (XAttribute attribute in panel.Descendants().Attributes().Where(attribute => attribute.Name.LocalName is "id" or "clip-path"))
                attribute.Value = attribute.Value.Replace("clipPath", $"clip{index}-", StringComparison.Ordinal);
            foreach (XAttribute font in panel.Descendants().Attributes("font-family"))
                font.Value = "Helvetica, Arial, sans-serif";
            figure.Add(panel);
        }

        return figure;
    }

    private static Axis Styled(Axis axis, AxisPosition position, string title, double least, double most)
    {
        (axis.Position, axis.Title, axis.Minimum, axis.Maximum) = (position, Label(title), least, most);
        (axis.MajorGridlineStyle, axis.MajorGridlineColor, axis.TicklineColor, axis.MinorTickSize) = (LineStyle.Solid, Grid, Faint, 0);
        (axis.IntervalLength, axis.AxisTitleDistance) = (36, 8);
        return axis;
    }

    /// <summary>Has ticks at the powers of ten alone.</summary>
    private sealed class DecadeAxis : LogarithmicAxis
    {
        public override void GetTickValues(out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
        {
            int first = (int)Math.Ceiling(Math.Log10(Minimum)), last = (int)Math.Floor(Math.Log10(Maximum));
            majorLabelValues = majorTickValues = [.. Enumerable.Range(first, last - first + 1).Select(power => Math.Pow(10, power))];
            minorTickValues = [];
        }

        protected override string FormatValueOverride(double x) => x switch
        {
            > 9e8 => $"{Math.Round(x / 1e9).Plain()}G",
            > 9e5 => $"{Math.Round(x / 1e6).Plain()}M",
            > 9e3 => $"{Math.Round(x / 1e3).Plain()}k",
            _ => Math.Round(x, 6).Plain(),
        };
    }

    /// <summary>The reader's browser picks the font, and OxyPlot clips a legend to its measure, so text gets room for a wide one.</summary>
    private sealed class RoomyMeasurer() : PdfRenderContext(1, 1, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) => new(0.6 * fontSize * ((text?.Length ?? 0) + 0.5), 1.25 * fontSize);
    }
}
