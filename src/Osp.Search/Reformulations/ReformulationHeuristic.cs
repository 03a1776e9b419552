using Osp.Model;
using Osp.Search.Heuristics;

namespace Osp.Search.Reformulations;

/// <summary>The wrappers of Definitions 4 and 5, which differ only in their <see cref="Baseline"/>.</summary>
internal sealed class ReformulationHeuristic(Reformulation reformulation, IMcfHeuristic heuristic, bool hasPhase) : IOspHeuristic
{
    private readonly Baseline _baseline = new(reformulation);
    private readonly long _maxUtility = reformulation.Source.MaxUtility;

    // The last value, the phase, stays 0.
    private readonly int[]? _withPhase = hasPhase ? new int[reformulation.Source.Variables.Length + 1] : null;

    public long UpperBound(ReadOnlySpan<int> state, long budget)
    {
        if (_withPhase is not null)
            state.CopyTo(_withPhase);
        long estimate = heuristic.Estimate(_withPhase ?? state, [budget]);
        return estimate == IMcfHeuristic.Infinity
            ? IOspHeuristic.NoPlan
            : Math.Min(_maxUtility, _baseline.At(state) - Math.Clamp(estimate, -OspTask.MaxMagnitude, OspTask.MaxMagnitude));
    }

    /// <summary>The utility of a plan of primary cost 0 from a state: M when all is collected, the state's utility when all is tracked.</summary>
    internal readonly struct Baseline(Reformulation reformulation)
    {
        private readonly long _maxUtility = reformulation.Source.MaxUtility;
        private readonly (int Variable, long[] Regrets)[] _tracked =
            [.. reformulation.Folded.Potentials!.Index().Where(entry => entry.Item is not null).Select(entry => (entry.Index, entry.Item!))];

        public long At(ReadOnlySpan<int> state)
        {
            long utility = _maxUtility;
            foreach ((int variable, long[] regrets) in _tracked)
                utility -= regrets[state[variable]];
            return utility;
        }
    }
}
