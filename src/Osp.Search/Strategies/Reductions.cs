using Osp.Model;
using Osp.Search.Dominance;
using Osp.Search.Engine;
using Osp.Search.Symmetry;
using Osp.Search.Tasks;

namespace Osp.Search.Strategies;

/// <summary>One solve's investments in having fewer states: symmetries and dominance, each found a piece at a time.</summary>
internal sealed class Reductions(SearchContext context, BranchAndBound search)
{
    private const int Samples = 512;

    /// <summary>Both are of use only when nearly done, which on a small task takes about this much.</summary>
    private const long LeastWork = 200_000;

    /// <summary>Symmetries must drop enough of the stored states: they make a successor dearer, and the search must start anew.</summary>
    private const double MostKept = 0.6;

    private SwapFinder? _finder;
    private IEnumerator<Pause>? _finding;
    private Simulation? _simulation;
    private IEnumerator<Pause>? _refining;
    private int _swapsInUse;

    /// <summary>Those that the search should use by now.</summary>
    public Representatives? Representatives { get; private set; }

    /// <summary>Goes on for a share of the given number of successors' worth of work.</summary>
    public IEnumerable<Pause> Invest(long work)
    {
        if (_finder is null && _simulation is null && !HasPlainEffects())
            yield break;
        work = Math.Max(work, LeastWork);
        foreach (Pause pause in context.Options.Uses(Techniques.Symmetry) ? FindSwaps(work / 8) : [])
            yield return pause;
        foreach (Pause pause in context.Options.Uses(Techniques.Dominance) ? FindUpgrades(work / 2) : [])
            yield return pause;
    }

    /// <summary>Whether operators alone, with at most one plain effect on a variable, say all about a step. Both proofs need that.</summary>
    private bool HasPlainEffects()
    {
        int[] lastSetBy = new int[context.Task.Variables.Length];
        for (int action = 0; action < context.Task.Operators.Length; action++)
        {
            foreach (Effect effect in context.Task.Operators[action].Effects)
            {
                if (!effect.Conditions.IsEmpty || lastSetBy[effect.Fact.Variable] == action + 1)
                    return false;
                lastSetBy[effect.Fact.Variable] = action + 1;
            }
        }

        return !context.Operators.Rules.HasDerived;
    }

    private IEnumerable<Pause> FindSwaps(long work)
    {
        _finding ??= (_finder = new SwapFinder(context)).Run().GetEnumerator();
        for (long end = _finder!.Work + work; _finder.Work <= end && _finding.MoveNext();)
            yield return Pause.Here;
        if (_finder.Swaps.Count > _swapsInUse && new Representatives(context, _finder.Swaps) is var candidate && ShareKept(candidate) <= MostKept)
            (Representatives, _swapsInUse) = (candidate, _finder.Swaps.Count);
    }

    private unsafe double ShareKept(Representatives representatives)
    {
        int kept = 0;
        for (int sample = 0; sample < Samples; sample++)
            kept += representatives.Includes(search.Sample((sample + 0.5) / Samples)) ? 1 : 0;
        return (double)kept / Samples;
    }

    private IEnumerable<Pause> FindUpgrades(long work)
    {
        if (_simulation is null)
            _refining = (_simulation = new Simulation(context)).Refine().GetEnumerator();
        for (long end = _simulation.Work + work; _refining is not null && _simulation.Work <= end;)
        {
            if (!_refining.MoveNext())
                (search.Upgrades, _refining) = (new Upgrades(context, _simulation) is { All.Length: > 0 } upgrades ? upgrades : null, null);
            yield return Pause.Here;
        }
    }
}
