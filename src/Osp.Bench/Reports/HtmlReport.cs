using System.Text.Json;
using System.Text.RegularExpressions;
using Osp.Bench.Tasks;

namespace Osp.Bench.Reports;

/// <summary>
/// One file that needs no network: the page, plotly.js, and the study as JSON. Users' text is only in that JSON,
/// whose writer escapes every angle bracket, and the page's script sets it as text.
/// </summary>
internal static partial class HtmlReport
{
    public static void Write(Study study, Stream output)
    {
        using StreamReader page = new(Resource("report.html"));
        using StreamWriter text = new(output, leaveOpen: true) { AutoFlush = true };

        // The pieces are text and the names of includes by turns.
        foreach ((int index, string piece) in Include().Split(page.ReadToEnd()).Index())
        {
            if (index % 2 == 0)
            {
                text.Write(piece);
            }
            else if (piece == "study")
            {
                WriteStudy(study, output);
            }
            else
            {
                using Stream included = Resource(piece);
                included.CopyTo(output);
            }
        }
    }

    private static void WriteStudy(Study study, Stream output)
    {
        using Utf8JsonWriter json = new(output);
        string?[] suites = [.. study.Places.Select(place => place.Suite)];
        json.WriteStartObject();
        json.WriteStrings("tasks", study.Tasks);
        json.WriteStrings("suiteOfTask", suites.Select(Tables.SuiteName));
        json.WriteStrings("suites", suites.Distinct().OrderBy(TaskNames.SuiteOrder).Select(Tables.SuiteName));
        json.WriteStrings("warnings", study.Warnings);
        json.WriteStrings("colours", Figures.Colours);
        json.WriteNumber("baseline", Array.IndexOf(study.Series, study.Baseline));
        json.WriteObjects("metrics", Metrics.All, metric => json.WriteString("name", metric.Name));
        json.WriteObjects("curves", study.Times, times =>
        {
            (double Seconds, int Solved)[] curve = Figures.SolvedCurve(study, times);
            json.WriteString("name", times.Name);
            json.WriteBoolean("published", times.IsPublished);
            json.WriteNumbers("x", curve.Select(point => (double?)point.Seconds));
            json.WriteNumbers("y", curve.Select(point => (double?)point.Solved));
        });
        json.WriteObjects("series", study.Series, series =>
        {
            json.WriteString("name", series.Name);
            json.WriteStrings("status", series.Runs.Select(run => run is null or { IsSolved: true } ? "" : run.Status.Word()));
            json.WriteArray("values", Metrics.All, metric => json.WriteNumbers(null, series.Runs.Select(metric.Plotted)));
            json.WriteArray("estimates", Metrics.Estimates(study, series), point => json.WriteNumbers(null, [point.Task, point.Blind, point.Informed]));
        });
        json.WriteObjects("tables", Tables.All(study), table => WriteTable(json, table));
        json.WriteEndObject();
    }

    private static void WriteTable(Utf8JsonWriter json, Table table)
    {
        void WriteCell(Cell cell)
        {
            if (cell.Value is not { } value)
            {
                json.WriteStringValue(cell.Text);
                return;
            }

            json.WriteStartArray();
            json.WriteStringValue(cell.Text);
            json.WriteNumberValue(value);
            json.WriteBooleanValue(cell.IsBest);
            json.WriteEndArray();
        }

        json.WriteString("title", table.Title);
        json.WriteString("note", table.Note);
        json.WriteObjects("groups", table.Groups, group =>
        {
            json.WriteString("name", group.Name);
            json.WriteNumber("span", group.Span);
        });
        json.WriteObjects("columns", table.Columns, column =>
        {
            json.WriteString("name", column.Name);
            json.WriteString("group", column.Group);
            json.WriteBoolean("numeric", column.IsNumeric);
        });
        json.WriteArray("body", table.Body, row => json.WriteArray(null, row, WriteCell));
        json.WriteArray("footer", table.Footer, row => json.WriteArray(null, row, WriteCell));
    }

    private static Stream Resource(string name) => typeof(HtmlReport).Assembly.GetManifestResourceStream(name)!;

    [GeneratedRegex(@"/\* include (\S+) \*/")]
    private static partial Regex Include();
}
