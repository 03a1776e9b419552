using Osp.Model.Packing;
using Osp.Search.Tasks;

namespace Osp.Search.Dominance;

/// <summary>A change of one variable to a covering value, as the bits to flip in a word.</summary>
internal readonly record struct Upgrade(int Word, ulong Flip);

/// <summary>For each fact, a few values that cover it. Each is of a higher rank, so upgrades never go round in a circle.</summary>
internal sealed class Upgrades
{
    private const int MostForAFact = 4;

    /// <summary>Dominance is worth more than skipping operators that commute if it drops one in so many parents.</summary>
    private const int WorthwhileShare = 6;

    private const long LeastTrialCredit = -8192;

    private long _pruned;
    private long _trialCredit;

    public Upgrades(TaskView view, DominanceSimulation simulation)
    {
        List<FactReader> readers = [];
        List<Upgrade> all = [];
        First = new int[view.Facts.Count + 1];
        for (int variable = 0; variable < view.Variables.Length; variable++)
        {
            (Field field, int firstFact) = (view.Layout.Fields[variable], view.Facts.First(variable));
            int[] ranked = simulation.HasPairs(variable) ? Ranked(simulation, variable, view.Variables[variable].Size) : [];
            for (int value = 0; value < view.Variables[variable].Size; value++)
            {
                // The nearest come first: they are the likeliest to have been reached at no more cost.
                for (int place = Array.IndexOf(ranked, value) + 1; place < ranked.Length && all.Count - First[firstFact + value] < MostForAFact; place++)
                {
                    if (simulation.Covers(variable, ranked[place], value))
                        all.Add(new Upgrade(field.Word, (ulong)(value ^ ranked[place]) << field.Shift));
                }

                First[firstFact + value + 1] = all.Count;
            }

            if (all.Count > First[firstFact])
                readers.Add(new FactReader(field, firstFact));
        }

        (Readers, All) = ([.. readers], [.. all]);
    }

    /// <summary>The variables that have upgrades.</summary>
    public FactReader[] Readers { get; }

    public Upgrade[] All { get; }

    /// <summary>For each fact, where its upgrades start.</summary>
    public int[] First { get; }

    /// <summary>The states that were dropped for an upgrade.</summary>
    public long Pruned => Interlocked.Read(ref _pruned);

    /// <summary>Rises while more than a worthwhile share of the parents that had to be kept could have been dropped.</summary>
    public long TrialCredit => Interlocked.Read(ref _trialCredit);

    /// <remarks>Threads may lose each other's counts, which only delays a decision.</remarks>
    public void CountTrial(int parents, int dominated) => Interlocked.Exchange(ref _trialCredit, Math.Max(LeastTrialCredit, TrialCredit + (WorthwhileShare * dominated) - parents));

    public void CountPruned(int states) => Interlocked.Add(ref _pruned, states);

    /// <summary>The values, by how many they cover.</summary>
    private static int[] Ranked(DominanceSimulation simulation, int variable, int size)
    {
        int[] keys = new int[size];
        for (int better = 0; better < size; better++)
        {
            keys[better] = better;
            for (int worse = 0; worse < size; worse++)
                keys[better] += simulation.Covers(variable, better, worse) ? size : 0;
        }

        Array.Sort(keys);
        return Array.ConvertAll(keys, key => key % size);
    }
}
