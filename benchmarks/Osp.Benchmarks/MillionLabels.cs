using System.Diagnostics;
using Osp.Model;
using Osp.Search.MultiCost;

namespace Osp.Benchmarks;

/// <summary>Times <see cref="McfSolver"/> on a shortest path across a grid, under two budgets. It uses only what the first release had, so it runs there too.</summary>
internal static class MillionLabels
{
    private const int Side = 38;

    public static int Run()
    {
        var random = new Random(1);
        var name = new GroundName("step");
        var moves = ImmutableArray.CreateBuilder<GroundOperator>();
        for (int cell = 0; cell < Side * Side; cell++)
        {
            foreach (int next in (int[])[cell % Side < Side - 1 ? cell + 1 : cell, cell + Side])
            {
                if (next != cell && next < Side * Side)
                    moves.Add(new GroundOperator(name, [new Fact(0, cell)], [new Effect(new Fact(0, next))], 1));
            }
        }

        ImmutableArray<long> Draw() => [.. moves.Select(_ => (long)random.Next(1, 100))];
        var grid = new TaskStructure([new Variable([.. new GroundName?[Side * Side]])], moves.ToImmutable(), []);
        var task = new McfTask(grid, [0], [new Fact(0, (Side * Side) - 1)], Draw(), new SecondaryCost(Draw(), 72 * Side), new SecondaryCost(Draw(), 72 * Side));
        long start = Stopwatch.GetTimestamp();
        McfResult result = McfSolver.Solve(task);
        Console.WriteLine($"{result.Status}: cost {result.PrimaryCost}, {result.Expansions:N0} labels expanded in {Stopwatch.GetElapsedTime(start).TotalSeconds:F2} s");
        return result.Status == McfStatus.Optimal ? 0 : 1;
    }
}
