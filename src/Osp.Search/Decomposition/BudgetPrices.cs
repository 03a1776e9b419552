using Osp.Search.Tasks;

namespace Osp.Search.Decomposition;

/// <summary>
/// Lagrange multipliers for the shared budgets. At any prices, no plan is worth more than the budgets' price plus each part's best profit.
/// The ellipsoid method finds those with the lowest such bound: there are few budgets, and it needs no step size. With one budget it is bisection.
/// </summary>
internal sealed class BudgetPrices(List<PartPlan>[] fronts, long[] rooms)
{
    private const int MostSteps = 4000;

    /// <summary>For a unit of each budget; 0 until they are optimised.</summary>
    public double[] Values { get; } = new double[rooms.Length];

    public long Touched { get; private set; }

    public double Profit(in PartPlan plan) => Profit(plan, Values);

    public IEnumerable<Pause> Optimise()
    {
        // The coordinates are the prices of whole budgets, which together need not pass all that can be gained.
        int size = rooms.Length;
        double radius = 1 + fronts.Sum(front => (double)front.Max(plan => plan.Utility) - front.Min(plan => plan.Utility)), lowest = double.PositiveInfinity;
        (double[] centre, double[] prices, double[] slope, double[,] shape) = (new double[size], new double[size], new double[size], new double[size, size]);
        for (int budget = 0; budget < size; budget++)
            shape[budget, budget] = 4 * radius * radius;
        for (int step = 0; step < MostSteps && size > 0; step++)
        {
            Array.Clear(slope, 0, size);
            int negative = Array.FindIndex(centre, price => price < 0);
            if (negative >= 0)
            {
                slope[negative] = -1;
            }
            else if (Evaluate(centre, prices, slope) is var bound && bound < lowest)
            {
                lowest = bound;
                prices.CopyTo(Values, 0);
            }

            double mostToGain = Cut(centre, shape, slope);
            if (!(mostToGain > (negative < 0 ? 0.01 : 0)))
                break;
            yield return Pause.Here;
        }
    }

    private static double Profit(in PartPlan plan, double[] prices)
    {
        double profit = plan.Utility;
        for (int budget = 0; budget < prices.Length; budget++)
            profit -= prices[budget] * plan.Uses[budget];
        return profit;
    }

    /// <summary>The bound at a point, and a subgradient there.</summary>
    private double Evaluate(double[] point, double[] prices, double[] slope)
    {
        double bound = 0;
        for (int budget = 0; budget < point.Length; budget++)
        {
            prices[budget] = point[budget] / (1.0 + rooms[budget]);
            (slope[budget], bound) = (rooms[budget] / (1.0 + rooms[budget]), bound + (prices[budget] * rooms[budget]));
        }

        foreach (List<PartPlan> front in fronts)
        {
            (PartPlan best, double most) = (default, double.NegativeInfinity);
            foreach (PartPlan plan in front)
                (best, most) = Profit(plan, prices) is var profit && profit > most ? (plan, profit) : (best, most);
            for (int budget = 0; budget < point.Length; budget++)
                slope[budget] -= best.Uses[budget] / (1.0 + rooms[budget]);
            bound += most;
            Touched += front.Count * point.Length;
        }

        return bound;
    }

    /// <summary>Shrinks the ellipsoid around its half that lies downhill. Returns how far the slope falls within it.</summary>
    private double Cut(double[] centre, double[,] shape, double[] slope)
    {
        int size = centre.Length;
        (double[] axis, double square) = (new double[size], 0);
        for (int row = 0; row < size; row++)
        {
            for (int column = 0; column < size; column++)
                axis[row] += shape[row, column] * slope[column];
            square += axis[row] * slope[row];
        }

        Touched += size * size;
        if (!(square > 0))
            return 0;
        double fall = Math.Sqrt(square), stretch = size * size / ((size * size) - 1.0);
        for (int row = 0; row < size; row++)
        {
            centre[row] -= axis[row] / fall / (size + 1);
            for (int column = 0; column < size; column++)
                shape[row, column] = size == 1 ? shape[0, 0] / 4 : stretch * (shape[row, column] - (2 * axis[row] * axis[column] / square / (size + 1)));
        }

        return fall;
    }
}
