using System.Diagnostics;
using System.Diagnostics.Metrics;
using Osp.Embedding.Tests.Harbour;

namespace Osp.Embedding.Tests;

/// <summary>Listeners hear the whole process, so nothing else may search meanwhile.</summary>
[NonParallelizable]
public class TelemetryTests
{
    [Test]
    public void Each_search_is_reported_once_when_it_ends()
    {
        List<string> activities = [];
        (long expanded, int durations) = (0, 0);
        using var tracer = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "OspCompiled",
            Sample = (ref _) => ActivitySamplingResult.AllData,
            ActivityStopped = activity => activities.Add($"{activity.OperationName} {activity.GetTagItem("osp.problem")} {activity.GetTagItem("osp.status")} in {activity.Parent?.OperationName}"),
        };
        ActivitySource.AddActivityListener(tracer);
        using var meters = new MeterListener();
        meters.InstrumentPublished = (instrument, listener) =>
        {
            if (instrument.Meter.Name == "OspCompiled")
                listener.EnableMeasurementEvents(instrument);
        };
        meters.SetMeasurementEventCallback<long>((_, value, _, _) => expanded += value);
        meters.SetMeasurementEventCallback<double>((_, _, _, _) => durations++);
        meters.Start();
        using Replanner planner = Storm.CreatePlanner();
        using Activity request = new Activity("request").Start();

        long expected = Calm.Solve().Statistics.Expanded;
        planner.Begin();
        planner.Advance(Timeout.InfiniteTimeSpan);
        planner.Advance(TimeSpan.Zero);
        expected += planner.Statistics.Expanded + planner.FindTradeOff().Statistics.Expanded + planner.Explain().Result.Statistics.Expanded;

        Assert.That(activities, Is.EqualTo(new[] { "solve calm", "solve storm", "trade_off storm", "explain storm" }.Select(text => $"osp.{text} Optimal in request")));
        Assert.That((expanded, durations, Activity.Current), Is.EqualTo((expected, 4, request)));
        Assert.That(expanded, Is.Positive);
    }
}
