using Osp.Model;
using Osp.Search.Tasks;

namespace Osp.Search.Tests.Engine;

internal static class RandomEdits
{
    /// <summary>Changes one thing in a planner's situation.</summary>
    public static void Apply(Planner planner, Random random)
    {
        int variable = random.Next(planner.Task.Variables.Length);
        var fact = new Fact(variable, random.Next(planner.Task.Variables[variable].Size));
        switch (random.Next(6))
        {
            case 0:
                planner.Situation.Start[variable] = fact.Value;
                break;
            case 1:
                planner.Situation.Bound = random.Next(14);
                break;
            case 2:
                planner.Situation.SetUtility(fact, random.Next(-5, 15));
                break;
            case 3:
                planner.Situation.SetForbidden(random.Next(planner.Task.Operators.Length), random.Next(3) > 0);
                break;
            case 4:
                planner.Situation.Goal = random.Next(2) == 0 ? [fact] : [];
                break;
            default:
                planner.Situation.ConstantUtility = random.Next(-5, 5);
                break;
        }
    }

    /// <summary>Changes a cost, a penalty or a level.</summary>
    public static void ApplyToNumbers(Planner planner, Random random)
    {
        (Situation situation, int action) = (planner.Situation, random.Next(planner.Task.Operators.Length));
        if (random.Next(3) == 0)
            situation.SetCost(action, random.Next(5));
        else if (situation.Levels.IsEmpty || random.Next(2) == 0)
            situation.SetPenalty(action, random.Next(5));
        else
            situation.Levels[random.Next(situation.Levels.Length)] = random.Next(-1, 6);
    }
}
