using Osp.Model;
using Osp.Search.Tasks;

namespace Osp.Search.Pdbs;

/// <summary>The operators within the bound, by what they change, and the variables that an abstraction can follow.</summary>
internal sealed class AchieverIndex
{
    public AchieverIndex(TaskView view, long bound, H2Mutexes? mutexes = null)
    {
        (Mutexes, Facts) = (mutexes, view.Facts);
        Achievers = new List<int>?[Facts.Count];
        IsFollowed = new bool[view.Variables.Length];
        for (int variable = 0; variable < IsFollowed.Length; variable++)
            IsFollowed[variable] = !view.Variables[variable].IsDerived;

        for (int action = 0; action < view.Operators.Length; action++)
        {
            if (!view.IsAllowed(action) || view.Costs[action] > bound || mutexes?.MayAllHold(view.Operators[action].Preconditions) == false)
                continue;
            foreach (Effect effect in view.Operators[action].Effects)
            {
                (Achievers[Facts.Number(effect.Fact)] ??= []).Add(action);
                IsFollowed[effect.Fact.Variable] &= effect.Conditions.IsEmpty;
            }
        }
    }

    public H2Mutexes? Mutexes { get; }

    public FactNumbering Facts { get; }

    /// <summary>For each fact, the operators that set it.</summary>
    public List<int>?[] Achievers { get; }

    /// <summary>False for a variable that an axiom or a conditional effect sets. It is in no pattern, and counts at its best value.</summary>
    public bool[] IsFollowed { get; }
}
