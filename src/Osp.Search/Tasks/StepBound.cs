using System.Runtime.CompilerServices;
using Osp.Model;

namespace Osp.Search.Tasks;

/// <summary>The most that a budget can add to a state's potential, at the best gain per main cost of any operator, net of the penalty on that cost.</summary>
/// <remarks>
/// A fact's potential is the best utility that free operators alone could bring its variable to, preconditions on other
/// variables aside. So it is at least the fact's utility, no free operator raises it, and a plan of cost b raises it by at
/// most b times the best ratio. Potential plus <see cref="Gain"/> is therefore an admissible bound.
/// </remarks>
internal readonly struct StepBound(double ratio, long cheapestGain)
{
    /// <summary>The best gain per cost.</summary>
    public double Ratio => ratio;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Gain(long budget) =>
        budget < cheapestGain ? 0 : double.ConvertToIntegerNative<long>(double.MinNative(budget * ratio, OspTask.MaxMagnitude));

    /// <summary>Fills in each fact's potential, and returns the bound that goes with them.</summary>
    public static StepBound Compute(OspTask task, Situation situation, CostModel costs, Span<long> potentials, Span<long> lowest)
    {
        ComputePotentials(task, situation, costs, potentials, lowest);
        (double ratio, long cheapest) = (0, long.MaxValue);
        for (int index = 0; index < task.Operators.Length; index++)
        {
            GroundOperator action = task.Operators[index];
            if (costs[index] == 0 || situation.IsForbidden(index))
                continue;
            double gain = MostGain(action, situation.Facts, potentials, lowest);
            if (gain > 0)
                (ratio, cheapest) = (Math.Max(ratio, gain / costs[index]), Math.Min(cheapest, costs[index]));
        }

        // Rounding must never bring the bound below its exact value.
        return new StepBound(Math.Max(0, (ratio * (1 + 1e-12)) - costs.Weight), cheapest);
    }

    private static double MostGain(GroundOperator action, FactNumbering facts, Span<long> potentials, Span<long> lowest)
    {
        // The sums saturate: no step gains more than all utilities together.
        (long gain, long loss) = (0, 0);
        for (int index = 0; index < action.Effects.Length; index++)
        {
            Fact fact = action.Effects[index].Fact;
            int old = action.PreconditionOn(fact.Variable);
            long change = potentials[facts.Number(fact)] - (old < 0 ? lowest[fact.Variable] : potentials[facts.First(fact.Variable) + old]);
            if (change > 0)
                gain = Math.Min(gain + change, OspTask.MaxMagnitude);
            else if (change < 0 && AlwaysTakesEffect(action, index))
                loss = Math.Min(loss - change, OspTask.MaxMagnitude);
        }

        return gain == OspTask.MaxMagnitude ? gain : gain - loss;
    }

    private static bool AlwaysTakesEffect(GroundOperator action, int index)
    {
        for (int later = index + 1; later < action.Effects.Length; later++)
        {
            if (action.Effects[later].Fact.Variable == action.Effects[index].Fact.Variable)
                return false;
        }

        // An earlier effect on the variable is counted only when it gains, which errs upwards.
        return action.Effects[index].Conditions.IsEmpty;
    }

    private static void ComputePotentials(OspTask task, Situation situation, CostModel costs, Span<long> potentials, Span<long> lowest)
    {
        FactNumbering facts = situation.Facts;
        situation.Utilities.CopyTo(potentials);
        for (int variable = 0; variable < lowest.Length; variable++)
        {
            Span<long> values = potentials[facts.First(variable)..facts.End(variable)];
            if (task.Variables[variable].IsDerived)
                values.Fill(Math.Max(values[0], values[1]));
            lowest[variable] = OperatorTable.RangeOf(values).Worst;
        }

        for (bool changed = true; changed;)
        {
            changed = false;
            for (int index = 0; index < task.Operators.Length; index++)
            {
                GroundOperator action = task.Operators[index];
                if (costs[index] != 0 || situation.IsForbidden(index))
                    continue;
                foreach (Effect effect in action.Effects)
                {
                    int variable = effect.Fact.Variable;
                    Span<long> values = potentials[facts.First(variable)..facts.End(variable)];
                    long reached = values[effect.Fact.Value];
                    if (reached <= lowest[variable])
                        continue;
                    int old = action.PreconditionOn(variable);
                    foreach (ref long value in old < 0 ? values : values.Slice(old, 1))
                    {
                        changed |= value < reached;
                        value = Math.Max(value, reached);
                    }

                    lowest[variable] = old < 0 ? reached : lowest[variable];
                }
            }
        }

        for (int variable = 0; variable < lowest.Length; variable++)
            lowest[variable] = OperatorTable.RangeOf(potentials[facts.First(variable)..facts.End(variable)]).Worst;
    }
}
