using Osp.Model.Numeric;
using Osp.Pddl.Grounding;

namespace Osp.Pddl.Numerics;

/// <summary>Groups the comparisons that a task still reads into gauges, and notes what rules each out as a resource whatever its guards say.</summary>
internal sealed class GaugeFinder(AtomTask task, NumericTask numbers)
{
    private readonly Dictionary<LinearForm, Gauge> _byForm = [];
    private readonly Dictionary<int, Gauge> _byAtom = [];
    private readonly List<Gauge> _gauges = [];

    public static string Describe(AtomTask task, AtomOperator action) => $"action '{task.Table.Problem.Domain.Actions[action.Action].Name}'";

    public List<Gauge> Find()
    {
        foreach (AtomOperator action in task.Operators)
        {
            task.Meter.Poll();
            NoteGuards(action, action.Preconditions);
            IEnumerable<int> conditions = action.Effects.SelectMany(effect => effect.Conditions).Concat(action.Numbers!.Updates.Select(update => update.Condition));
            RuleOut(conditions, $"an effect of {Describe(task, action)} depends on it");
        }

        NoteGuards(null, task.Goal ?? []);
        RuleOut(numbers.Wishes.Select(wish => wish.Literal), "a preference or a utility reads it");
        RuleOut(task.Axioms.SelectMany(axiom => axiom.Conditions), "a rule, a preference or a disjunction reads it");
        ILookup<int, Gauge> byTerm = _gauges.SelectMany(gauge => gauge.Form.Summands, (gauge, summand) => (gauge, summand.Term)).ToLookup(pair => pair.Term, pair => pair.gauge);
        foreach (AtomOperator action in task.Operators)
        {
            task.Meter.Poll();
            ILookup<int, AtomUpdate> updates = action.Numbers!.Updates.ToLookup(update => update.Term);
            foreach (Gauge gauge in updates.SelectMany(group => byTerm[group.Key]).Distinct().Where(gauge => gauge.Obstacle is null))
                NoteChange(gauge, action, updates);
        }

        _gauges.ForEach(Measure);
        return _gauges;
    }

    private Gauge? GaugeOf(int literal)
    {
        int atom = Literals.AtomOf(literal);
        if (Circuit.IsGate(literal) || !task.Atoms[atom].IsComparison)
            return null;
        if (_byAtom.TryGetValue(atom, out Gauge? gauge))
            return gauge;
        LinearForm form = numbers.Comparisons[atom].Form with { Constant = default };
        if (!_byForm.TryGetValue(form, out gauge))
        {
            bool isLinear = Array.TrueForAll(form.Summands, summand => numbers.Terms[summand.Term].Operands.Length == 0);
            _gauges.Add(_byForm[form] = gauge = new Gauge(form) { Obstacle = isLinear ? null : "a condition on it is not linear" });
        }

        gauge.Comparisons.Add(atom, numbers.Comparisons[atom]);
        return _byAtom[atom] = gauge;
    }

    private void NoteGuards(AtomOperator? action, int[] literals)
    {
        foreach (int literal in literals)
        {
            if (GaugeOf(literal) is not { } gauge)
                continue;
            gauge.Guards.Add((action, literal));
            if (Literals.IsNegative(literal) && numbers.Comparisons[Literals.AtomOf(literal)].Signs == Signs.Zero)
                gauge.Obstacle ??= $"{(action is null ? "the goal" : Describe(task, action))} rules out a single value";
        }
    }

    private void RuleOut(IEnumerable<int> literals, string obstacle)
    {
        foreach (Gauge gauge in literals.Select(GaugeOf).OfType<Gauge>())
            gauge.Obstacle ??= obstacle;
    }

    private void NoteChange(Gauge gauge, AtomOperator action, ILookup<int, AtomUpdate> updates)
    {
        task.Meter.Step(gauge.Form.Summands.Length);
        if (Array.Exists(gauge.Form.Summands, summand => updates[summand.Term].Any(update => update.IsConditional)))
        {
            gauge.Obstacle = $"{Describe(task, action)} changes it under too many conditions";
            return;
        }

        LinearForm change = LinearForm.Sum(gauge.Form.Summands.SelectMany(summand => updates[summand.Term].Select(update => update.Change.Times(summand.Factor))));
        if (!change.IsConstant && LinearForm.Sum(gauge.Form, change) is { IsConstant: true } result)
            gauge.Changes.Add((action, result.Constant, Sets: true));
        else if (!change.IsConstant)
            gauge.Obstacle = $"{Describe(task, action)} changes it by an amount that depends on the state";
        else if (change.Constant.Sign != 0)
            gauge.Changes.Add((action, change.Constant, Sets: false));
    }

    private void Measure(Gauge gauge)
    {
        Summand[][] limits = [.. gauge.Comparisons.Values.Select(comparison => comparison.Limits)];
        gauge.Limits = gauge.Changes.Exists(change => change.Sets) ? [] : limits.Aggregate((shared, next) => [.. shared.Intersect(next)]);
        numbers.Terms.Pin(limits.SelectMany(some => some).Except(gauge.Limits));
        try
        {
            if (gauge.Obstacle is null)
                gauge.Measure(numbers.Terms);
        }
        catch (OverflowException)
        {
            gauge.Obstacle = "its numbers have no common unit that fits 62 bits";
        }
    }
}
