#if PLAIN_CASE
using BenchmarkDotNet.Attributes;
using Osp.Benchmarks.Survey;
using OspCompiled;

namespace Osp.Benchmarks;

/// <summary>A warm planner on the smallest task. Every call searches from nothing, and reads its plan.</summary>
public class PlainReplan
{
    private Replanner _planner = null!;
    private bool _isOdd;

    [GlobalSetup]
    public void Setup() => _planner = Coast.CreatePlanner();

    [GlobalCleanup]
    public void Cleanup() => _planner.Dispose();

    [Benchmark]
    public int SameSituation()
    {
        _planner.Solve();
        return _planner.Plan.Length;
    }

    [Benchmark]
    public int NewStartAndBudget()
    {
        _isOdd = !_isOdd;
        _planner.Start[Facts.At(Coast.Kite, Coast.Base)] = _isOdd;
        _planner.Start[Facts.At(Coast.Kite, Coast.Cliff)] = !_isOdd;
        _planner.Budget = _isOdd ? 7 : 8;
        return SameSituation();
    }

    [Benchmark]
    public int NewUtility()
    {
        _isOdd = !_isOdd;
        _planner.SetUtility(Facts.Seen(Coast.Reef), _isOdd ? 8 : 10);
        return SameSituation();
    }
}
#endif
