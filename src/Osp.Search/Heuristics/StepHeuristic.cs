using Osp.Search.Engine;

namespace Osp.Search.Heuristics;

/// <summary>The <see cref="StepBound"/> on unpacked states, for ordering nodes by it.</summary>
internal sealed unsafe class StepHeuristic(SearchContext context) : IOspHeuristic
{
    public long UpperBound(ReadOnlySpan<int> state, long budget)
    {
        long potential = context.Situation.ConstantUtility;
        for (int variable = 0; variable < state.Length; variable++)
            potential += context.Operators.Facts[context.Situation.FirstFact[variable] + state[variable]].Potential;
        return Math.Min(context.Operators.MaxUtility, potential + context.Operators.StepBound.Gain(budget));
    }
}
