using Osp.Model;
using Osp.Search.Engine;
using Osp.Search.Tasks;

namespace Osp.Search.Patterns;

/// <summary>The operators within the budget, by what they change, and the variables that an abstraction can follow.</summary>
internal sealed class TaskIndex
{
    public TaskIndex(SearchContext context, H2Mutexes? pairs = null)
    {
        Pairs = pairs;
        OspTask task = context.Task;
        FirstFact = context.Situation.FirstFact;
        Achievers = new List<int>?[FirstFact[^1]];
        MutexGroups = new List<int>?[FirstFact[^1]];
        IsFollowed = new bool[task.Variables.Length];
        for (int variable = 0; variable < IsFollowed.Length; variable++)
            IsFollowed[variable] = !task.Variables[variable].IsDerived;
        for (int index = 0; index < task.Operators.Length; index++)
        {
            if (context.Situation.IsForbidden(index) || task.Operators[index].Cost > context.Incumbent.Bound || pairs?.MayAllHold(task.Operators[index].Preconditions) == false)
                continue;
            foreach (Effect effect in task.Operators[index].Effects)
            {
                (Achievers[Number(effect.Fact)] ??= []).Add(index);
                IsFollowed[effect.Fact.Variable] &= effect.Conditions.IsEmpty;
            }
        }

        for (int group = 0; group < task.Traits.MutexGroups.Length; group++)
        {
            foreach (Fact fact in task.Traits.MutexGroups[group])
                (MutexGroups[Number(fact)] ??= []).Add(group);
        }
    }

    public H2Mutexes? Pairs { get; }

    public int[] FirstFact { get; }

    /// <summary>For each fact, the operators that set it.</summary>
    public List<int>?[] Achievers { get; }

    /// <summary>For each fact, the task's mutex groups that hold it.</summary>
    public List<int>?[] MutexGroups { get; }

    /// <summary>False for a variable that an axiom or a conditional effect sets. It is in no pattern, and counts at its best value.</summary>
    public bool[] IsFollowed { get; }

    public int Number(Fact fact) => FirstFact[fact.Variable] + fact.Value;
}
