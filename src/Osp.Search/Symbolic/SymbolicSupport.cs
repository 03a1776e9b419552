using Osp.Model;

namespace Osp.Search.Symbolic;

/// <summary>Which tasks symbolic search can take.</summary>
internal static class SymbolicSupport
{
    private const int MaxCases = 1024;
    private const int MaxVariables = 100_000;

    // At 1 KB of frames for each level, this leaves a quarter of a 1 MB stack to the caller.
    private const int MaxLevelsWithoutThreads = 768;

    public static string? WhyNot(OspTask task, SymbolicOptions? options)
    {
        if (task.Variables.Any(static variable => variable.IsDerived))
            return "Symbolic search does not support derived predicates.";
        if (task.Variables.Length > MaxVariables)
            return $"Symbolic search supports at most {MaxVariables} variables.";
        if (options is { UsesThreads: false } && task.Variables.Sum(variable => StateEncoding.LevelsOf(variable.Size, options.Radix)) > MaxLevelsWithoutThreads)
            return $"Without threads, symbolic search supports at most {MaxLevelsWithoutThreads} variables, and a variable of over {options.Radix} values counts as several.";
        foreach (GroundOperator action in task.Operators)
        {
            if (action.Effects.Any(static effect => !effect.Conditions.IsEmpty) && Cases(action) > MaxCases)
                return $"Symbolic search does not support {action.Name}: the conditions of its effects can fall in more than {MaxCases} ways.";
        }

        return null;

        double Cases(GroundOperator action) => action.Effects
            .SelectMany(static effect => effect.Conditions)
            .Distinct()
            .GroupBy(static fact => fact.Variable)
            .Aggregate(1.0, (cases, facts) => cases * Math.Min(facts.Count() + 1, task.Variables[facts.Key].Size));
    }
}
