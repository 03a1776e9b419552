using Osp.Model;
using Osp.Search.Heuristics;
using Osp.Search.MultiCost;

namespace Osp.Search.Reformulations;

/// <summary>An oversubscription task as a multiple-cost-function task with the same optimal plans.</summary>
/// <remarks>
/// A fact's regret is its variable's best utility less its own. The primary cost pays regret in one of two ways:
/// a <em>collected</em> variable's is paid once, at the end; a <em>tracked</em> variable's as operators change it.
/// The only secondary cost is the original cost, under the original bound.
/// </remarks>
public sealed class Reformulation
{
    private readonly Normalization _normalized;
    private readonly CollectingChain _chain;
    private readonly Lazy<McfTask> _task;

    private Reformulation(OspTask source, long[]?[] regrets, Normalization normalized)
    {
        if (source.Structure.Numerics is not { Resources.IsEmpty: true, Fluents.IsEmpty: true } || source.Operators.Any(action => action.Numeric is not { Penalty: 0, VariablePenalties.IsEmpty: true }))
            throw new NotSupportedException("The paper's reformulations are defined for utilities and one bound. This task has numeric fluents or a metric.");
        Source = source;
        _normalized = normalized;
        var uncollected = new McfTask(
            normalized.Structure,
            source.InitialState,
            source.Goal,
            normalized.Deltas,
            new SecondaryCost([.. normalized.Structure.Operators.Select(action => action.Cost)], source.Bound));
        Folded = new FoldedTask(uncollected, [.. regrets.Select((regret, variable) => normalized.Tracked[variable] is null ? regret : null)], normalized.Tracked);
        _chain = new CollectingChain(Folded);
        _task = new Lazy<McfTask>(_chain.Unfold);
    }

    /// <summary>The oversubscription task.</summary>
    public OspTask Source { get; }

    /// <summary>The reformulated task. It has the source's variables and, if any is collected, a last one that counts the collecting steps from 0.</summary>
    public McfTask Task => _task.Value;

    internal FoldedTask Folded { get; }

    /// <summary>The soft-goals reformulation (Definition 2): every variable with utility is collected, in a fixed order. No primary cost is negative.</summary>
    public static Reformulation SoftGoals(OspTask task) => new(task, Regrets(task), Normalization.None(task.Structure));

    /// <summary>
    /// The state-delta reformulation (Definition 3): an operator costs the utility that it loses.
    /// A variable is collected instead when it is derived, or when no few copies of an operator can fix its change.
    /// </summary>
    public static Reformulation StateDelta(OspTask task, CancellationToken cancellation = default)
    {
        long[]?[] regrets = Regrets(task);
        return new Reformulation(task, regrets, Normalization.Of(task.Structure, regrets, cancellation));
    }

    /// <summary>The utility of a plan of <see cref="Task"/> with this primary cost (Theorems 1 and 4).</summary>
    public long UtilityOf(long primaryCost) => checked(new ReformulationHeuristic.Baseline(this).At(Source.InitialState.AsSpan()) - primaryCost);

    /// <summary>The source's operators for a plan of <see cref="Task"/>.</summary>
    public ImmutableArray<int> ToOspPlan(IEnumerable<int> plan) => [.. plan.Select(OriginOf).Where(origin => origin >= 0)];

    /// <summary>The operators of <see cref="Task"/> for a plan of the source, the collecting steps included.</summary>
    /// <exception cref="ArgumentException">A step is not applicable.</exception>
    public ImmutableArray<int> ToMcfPlan(IEnumerable<int> plan)
    {
        List<int> steps = [];
        int[] state = [.. Source.InitialState];
        foreach (int action in plan)
        {
            int copy = _normalized.ApplicableCopy(action, state);
            if (copy < 0)
                throw new ArgumentException($"Step {steps.Count + 1} of the plan is not applicable.", nameof(plan));
            steps.Add(copy);
            Source.Structure.Apply(Source.Operators[action], [.. state], state);
        }

        return [.. steps, .. _chain.StepsFrom(state)];
    }

    /// <summary>
    /// Turns an admissible heuristic for <see cref="Task"/> into one for <see cref="Source"/>: M less the estimate for soft goals
    /// (Definition 4), the state's utility less the estimate for state delta (Definition 5), and never more than M.
    /// </summary>
    /// <returns>A heuristic for one thread at a time.</returns>
    public IOspHeuristic ToOspHeuristic(IMcfHeuristic heuristic) => new ReformulationHeuristic(this, heuristic, _chain.Length > 0);

    /// <summary>The same for a heuristic of <see cref="Folded"/>.</summary>
    internal IOspHeuristic FromFoldedHeuristic(IMcfHeuristic heuristic) => new ReformulationHeuristic(this, heuristic, hasPhase: false);

    /// <summary>The source's operator for one of <see cref="Task"/>; -1 for a collecting step.</summary>
    internal int OriginOf(int action) => action < _normalized.Origins.Length ? _normalized.Origins[action] : -1;

    private static long[]?[] Regrets(OspTask task) => [.. Enumerable.Range(0, task.Variables.Length).Select(variable =>
    {
        long[] utilities = [.. task.UtilitiesOf(variable)];
        long best = utilities.Max();
        return utilities.Min() == best ? null : Array.ConvertAll(utilities, utility => best - utility);
    })];
}
