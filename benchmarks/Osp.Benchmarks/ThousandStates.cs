using BenchmarkDotNet.Attributes;
using Osp.Benchmarks.Courier;
using OspCompiled;

namespace Osp.Benchmarks;

/// <summary>A warm planner on the courier's city, at the least whole budget at which the search stores 1,000 states.</summary>
public class ThousandStates
{
    private Replanner _planner = null!;

    [Params("auto", "blind")]
    public string Heuristic { get; set; } = "";

    [GlobalSetup]
    public void Setup()
    {
        _planner = City.CreatePlanner(new() { Heuristic = Heuristic });
        for (_planner.Budget = 0; _planner.Statistics.Stored < 1000; Replan())
            _planner.Budget++;
        Console.WriteLine($"// Budget {_planner.Budget}: {_planner.Statistics.Stored} states stored, {_planner.Statistics.Generated} generated.");
    }

    [GlobalCleanup]
    public void Cleanup() => _planner.Dispose();

    [Benchmark]
    public int Replan()
    {
        _planner.Solve();
        return _planner.Plan.Length;
    }
}
