using Osp.Model.Numeric;
using Osp.Pddl.Grounding;

namespace Osp.Pddl.Numerics;

/// <summary>
/// Shows that more of a gauge is never worse: whatever step a state takes, the same state with higher levels can match.
/// Only a guard that asks for a low level can prevent that. Such a step must either be one that the higher level has no use for,
/// such as filling a tank, or follow a free step that lowers the level just far enough, such as waiting for a shop to open.
/// </summary>
internal sealed class ResourceProof(AtomTask task, NumericTask numbers, List<Gauge> resources, string?[] fieldReasons, TranslateOptions options)
{
    private readonly ILookup<AtomOperator, Gauge> _touched =
        resources.SelectMany(gauge => gauge.Uses.Keys, (gauge, action) => (gauge, action)).ToLookup(pair => pair.action, pair => pair.gauge);

    private readonly List<(Gauge Gauge, AtomOperator Action)> _waits = [];

    /// <summary>Why the gauge is no resource in its present direction, as a clause; null if it is one.</summary>
    public string? FindObstacle(Gauge gauge)
    {
        const string TwoSides = "so neither more nor less of it is always better";
        if (HasCeiling(gauge.AtEnd))
            return $"the goal limits it from {Side(gauge)} and it is also limited from the other side, {TwoSides}";
        ILookup<long, AtomOperator> waits = gauge.Uses.Where(pair => IsWait(gauge, pair.Key, pair.Value)).ToLookup(pair => pair.Value.Change, pair => pair.Key);
        foreach (KeyValuePair<AtomOperator, ResourceUse> pair in gauge.Uses)
        {
            task.Meter.Poll();
            (AtomOperator action, ResourceUse use) = (pair.Key, pair.Value);
            if (!HasCeiling(use) || use.AtLeast > use.AtMost || IsNeedless(gauge, action, use))
                continue;
            bool hasOneCeiling = _touched[action].All(other => other == gauge || !HasCeiling(other.Uses[action]));
            if (!hasOneCeiling || waits[use.AtMost].FirstOrDefault(wait => AppliesWherever(wait, action, gauge)) is not { } match)
                return $"{GaugeFinder.Describe(task, action)} limits it from {Side(gauge)} and it is also limited from the other side, {TwoSides}";
            _waits.Add((gauge, match));
        }

        return null;
    }

    /// <summary>Gives each wait that the proofs rely on the number of its threshold, and says whether any of them has a cost.</summary>
    public bool NumberWaits()
    {
        int number = 0;
        foreach (var threshold in _waits.GroupBy(wait => (wait.Gauge, wait.Gauge.Uses[wait.Action].Change)))
        {
            number++;
            foreach ((_, AtomOperator action) in threshold)
                action.Numbers!.Wait = number;
        }

        return _waits.Exists(wait => task.Costs[wait.Action.Cost] != 0);
    }

    private static string Side(Gauge gauge) => gauge.Sign > 0 ? "above" : "below";

    private static bool HasCeiling(ResourceUse use) => use.AtMost != long.MaxValue;

    private static bool AppliesWherever(AtomOperator wait, AtomOperator action, Gauge gauge) =>
        Array.TrueForAll(wait.Preconditions, literal => action.Preconditions.Has(literal) || gauge.Comparisons.ContainsKey(Literals.AtomOf(literal)));

    /// <summary>Whether a level too high for the step is already as good as the step's result.</summary>
    private bool IsNeedless(Gauge gauge, AtomOperator action, ResourceUse use) =>
        (use.Sets ? use.Change <= use.AtMost + 1 : use.Change <= 1)
        && KeepsState(action)
        && _touched[action].All(other => other == gauge || other.Uses[action] is { Sets: false, Change: <= 0 })
        && Array.TrueForAll(action.Numbers!.Updates, update => numbers.Terms[update.Term].Worth.Sign is var worth
            && (worth == 0 || (update is { Adds: true, Value.IsConstant: true } && update.Value.Constant.Sign != worth)));

    /// <summary>Whether the step does nothing but set the level, applies at every higher one, and costs nothing that counts.</summary>
    private bool IsWait(Gauge gauge, AtomOperator action, ResourceUse use) =>
        use.Sets && !HasCeiling(use) && use.AtLeast <= use.Change + 1
        && !options.KeepIrrelevant
        && (task.Costs[action.Cost] == 0 || (task.Table.Problem is { Bound: null, IsClassical: false } && !options.MayChangeBound))
        && KeepsState(action)
        && _touched[action].All(other => other == gauge || other.Uses[action] is { Sets: false, Change: 0 })
        && Array.TrueForAll(action.Numbers!.Updates, update => numbers.Terms[update.Term] is { Worth.Sign: 0, Kind: not TermKind.Violations });

    private bool KeepsState(AtomOperator action) =>
        Array.TrueForAll(action.Effects, effect => task.Atoms[effect.Atom].Role == AtomRole.Irrelevant)
        && Array.TrueForAll(action.Numbers!.Updates, update => fieldReasons[update.Term] is null);
}
