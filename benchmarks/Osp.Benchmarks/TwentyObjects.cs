using BenchmarkDotNet.Attributes;
using Osp.Benchmarks.Courier;
using OspCompiled;

namespace Osp.Benchmarks;

/// <summary>A courier problem from the builder: ten places on a ring with chords, six parcels, a van and three counts of shelves.</summary>
public class TwentyObjects
{
    private const int Places = 10, Parcels = 6;

    private readonly string[] _names = [.. Enumerable.Range(0, Places + Parcels + 3).Select(index => $"o{index}")];

    [GlobalSetup]
    public void Setup() => Console.WriteLine($"// {BuildGroundAndSolve()}; {BuildGroundAndSolve().Statistics.Stored} states stored.");

    [Benchmark]
    public PlanResult BuildGroundAndSolve() => BuildAndGround().Solve();

    [Benchmark]
    public PlanningProblem BuildAndGround()
    {
        var builder = new ProblemBuilder { Budget = 40 };
        Place[] places = Array.ConvertAll(_names[..Places], builder.AddPlace);
        Parcel[] parcels = Array.ConvertAll(_names[Places..^3], builder.AddParcel);
        Level[] levels = Array.ConvertAll(_names[^3..], builder.AddLevel);
        Van van = builder.AddVan("van");
        builder.Add(Facts.VanAt(van, places[0]), Facts.FreeShelves(van, levels[2]), Facts.OneMore(levels[0], levels[1]), Facts.OneMore(levels[1], levels[2]));
        for (int index = 0; index < Places; index++)
        {
            Join(builder, places[index], places[(index + 1) % Places], 3 + (index % 3));
            if (index % 2 == 0)
                Join(builder, places[index], places[(index + 4) % Places], 7);
        }

        for (int index = 0; index < Parcels; index++)
        {
            builder.Add(Facts.WaitingAt(parcels[index], places[index * 3 % Places]), Facts.AddressedTo(parcels[index], places[((index * 3) + 2) % Places]));
            builder.SetUtility(Facts.Delivered(parcels[index]), 4 + index);
        }

        return builder.Build();
    }

    private static void Join(ProblemBuilder builder, Place first, Place second, int minutes)
    {
        builder.Add(Facts.Road(first, second), Facts.Road(second, first));
        builder.SetMinutes(first, second, minutes);
        builder.SetMinutes(second, first, minutes);
    }
}
