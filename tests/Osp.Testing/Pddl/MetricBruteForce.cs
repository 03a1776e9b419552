using Osp.Model.Numeric;
using Osp.Pddl.Lifted;
using Osp.Pddl.Numerics;
using Osp.Pddl.Validation;

namespace Osp.Testing;

/// <summary>The oracle for PDDL with numbers: tries every plan with the lifted interpreter, and merges only those that agree in all that the metric can read.</summary>
internal static class MetricBruteForce
{
    /// <summary>The best metric, or utility where that is the objective, which is null if there is no plan. False when it takes more states than allowed.</summary>
    public static bool TrySolve(LiftedProblem problem, int maxStates, out Rational? best)
    {
        LiftedInterpreter interpreter = new(problem);
        Quantity[] read = [.. problem.Metric?.Value.Descendants() ?? []];
        bool countsCost = problem.Bound is not null || read.Any(part => part is Quantity.Call { Function: LiftedFunction.TotalCost });
        bool countsSteps = read.Any(part => part is Quantity.StepCount);
        bool isUtility = problem.Metric is null || (problem.Metric.IsPlainCost && !problem.IsClassical);
        HashSet<string> named = [.. read.OfType<Quantity.Violations>().Select(violations => violations.Name)];
        HashSet<(LiftedState State, Rational Cost, int Steps, string Violations)> seen = [(interpreter.Initial, 0, 0, "")];
        best = null;
        for (var open = new Queue<(LiftedState State, Rational Cost, int Steps, string Violations)>(seen); open.TryDequeue(out var node);)
        {
            string[] violations = node.Violations.Split(' ', StringSplitOptions.RemoveEmptyEntries);
            PlanTotals totals = new(node.Cost, node.Steps, violations.Concat(interpreter.Violations(node.State)).CountBy(name => name).ToDictionary());
            Rational? value = isUtility ? Fractions.Of(interpreter.Utility(node.State)) : interpreter.Metric(node.State, totals);
            if (value is not null && interpreter.IsGoal(node.State) && (best is null || (isUtility || problem.Metric!.Maximizes ? value > best : value < best)))
                best = value;
            foreach ((GroundAction step, _, _) in interpreter.Successors(node.State))
            {
                Transition transition = interpreter.Apply(node.State, step);
                Rational cost = countsCost ? node.Cost + Fractions.Of(transition.PlainCost) + transition.ComputedCost : 0;
                string violated = string.Join(' ', violations.Concat(interpreter.Violations(node.State, step).Where(named.Contains)).Order(StringComparer.Ordinal));
                var next = (transition.Next!, cost, countsSteps ? node.Steps + 1 : 0, violated);
                if ((problem.Bound is not { } bound || cost <= Fractions.Of(bound)) && seen.Add(next))
                    open.Enqueue(next);
            }

            if (seen.Count > maxStates)
                return false;
        }

        return true;
    }
}
