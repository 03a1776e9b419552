using Osp.Model.Numeric;
using Osp.Pddl.Lifted;
using Osp.Pddl.Numerics;

namespace Osp.Pddl.Validation;

/// <summary>What a metric reads beside the last state.</summary>
/// <param name="Cost">What the plan has added to <c>total-cost</c>.</param>
/// <param name="Steps">Its length.</param>
/// <param name="Violations">By preference name; a name that is missing has none.</param>
internal sealed record PlanTotals(Rational Cost, int Steps, IReadOnlyDictionary<string, int> Violations);

/// <summary>Evaluates numeric expressions exactly. Null stands for a fluent with no value or a division by zero.</summary>
internal sealed class FluentReader(LiftedProblem problem)
{
    private readonly Dictionary<GroundAtom, decimal> _start = problem.FunctionValues.ToDictionary(value => value.Atom, value => value.Value);

    public decimal? StartOf(GroundAtom term) => term.Symbol == LiftedFunction.TotalCost ? problem.InitialCost : _start.TryGetValue(term, out decimal value) ? value : null;

    public Rational? ValueOf(GroundAtom term, LiftedState state) =>
        state.Fluents.TryGetValue(term, out Rational value) ? value : StartOf(term) is { } start ? Fractions.Of(start) : (Rational?)null;

    /// <exception cref="OverflowException">A result cannot be held exactly.</exception>
    public Rational? Evaluate(Quantity quantity, LiftedState state, int[] binding, PlanTotals? totals = null)
    {
        switch (quantity)
        {
            case Quantity.Number number:
                return Fractions.Of(number.Value);
            case Quantity.Call { Function: LiftedFunction.TotalCost } when totals is not null:
                return Fractions.Of(problem.InitialCost) + totals.Cost;
            case Quantity.Call call:
                return ValueOf(ConditionEvaluator.Ground(call.Function, call.Arguments, binding), state);
            case Quantity.Violations violations:
                return new Rational(totals!.Violations.TryGetValue(violations.Name, out int count) ? count : 0);
            case Quantity.Operation operation:
                Rational? result = Evaluate(operation.Operands[0], state, binding, totals);
                for (int index = 1; index < operation.Operands.Length; index++)
                    result = Combine(operation.Kind, result, Evaluate(operation.Operands[index], state, binding, totals));
                return result;
            default:
                return new Rational(totals!.Steps);
        }
    }

    public static Rational? Combine(Arithmetic kind, Rational? left, Rational? right) => kind switch
    {
        Arithmetic.Add => left + right,
        Arithmetic.Subtract => left - right,
        Arithmetic.Multiply => left * right,
        _ => right is { Sign: 0 } ? null : left / right,
    };

    /// <summary>The fluents that some expressions read, each once.</summary>
    public static IEnumerable<GroundAtom> TermsOf(int[] binding, params Quantity[] quantities) =>
        quantities.SelectMany(quantity => quantity.Descendants().Reverse()).OfType<Quantity.Call>().Select(call => ConditionEvaluator.Ground(call.Function, call.Arguments, binding)).Distinct();

    /// <summary>Why expressions have no value.</summary>
    public string WhyUndefined(LiftedState state, int[] binding, params Quantity[] quantities) =>
        TermsOf(binding, quantities).Where(term => ValueOf(term, state) is null).Select(term => $"{new PddlPrinter(problem).FunctionTerm(term)} has no value").FirstOrDefault()
        ?? "it divides by zero";
}
