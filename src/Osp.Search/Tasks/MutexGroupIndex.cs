using System.Runtime.InteropServices;
using Osp.Model;

namespace Osp.Search.Tasks;

/// <summary>The task's mutex groups by their facts, and what they add to an operator's preconditions.</summary>
internal sealed class MutexGroupIndex
{
    private readonly FactNumbering _facts;
    private readonly List<int>?[] _groups;

    public MutexGroupIndex(ImmutableArray<ImmutableArray<Fact>> groups, FactNumbering facts)
    {
        (_facts, _groups) = (facts, new List<int>?[facts.Count]);
        for (int group = 0; group < groups.Length; group++)
        {
            foreach (Fact fact in groups[group])
                (_groups[facts.Number(fact)] ??= []).Add(group);
        }
    }

    /// <summary>The numbers of the groups that hold a fact.</summary>
    public ReadOnlySpan<int> Of(Fact fact) => CollectionsMarshal.AsSpan(_groups[_facts.Number(fact)]);

    /// <summary>The value that a variable has wherever an operator applies: its precondition, or the only one that the others allow. Otherwise -1.</summary>
    public int ValueBefore(GroundOperator action, int variable)
    {
        int only = action.PreconditionOn(variable);
        if (only >= 0)
            return only;
        for (int value = 0; value < _facts.End(variable) - _facts.First(variable); value++)
        {
            if (IsExcluded(new Fact(variable, value), action.Preconditions))
                continue;
            if (only >= 0)
                return -1;
            only = value;
        }

        return only;
    }

    private bool IsExcluded(Fact fact, ImmutableArray<Fact> others)
    {
        foreach (int group in Of(fact))
        {
            foreach (Fact other in others)
            {
                if (Of(other).IndexOf(group) >= 0)
                    return true;
            }
        }

        return false;
    }
}
