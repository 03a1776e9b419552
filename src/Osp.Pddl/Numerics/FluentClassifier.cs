using Osp.Pddl.Grounding;

namespace Osp.Pddl.Numerics;

/// <summary>Decides which gauges are resources and which fluents are fields of the state, and takes the resources' guards out of the conditions.</summary>
internal sealed class FluentClassifier
{
    private readonly AtomTask _task;
    private readonly NumericTask _numbers;
    private readonly ILookup<int, AtomUpdate> _updates;

    private FluentClassifier(AtomTask task, NumericTask numbers)
    {
        (_task, _numbers) = (task, numbers);
        foreach (AtomOperator action in task.Operators)
            Settle(action.Numbers!);
        _updates = task.Operators.SelectMany(action => action.Numbers!.Updates).ToLookup(update => update.Term);
        FieldReasons = new string?[numbers.Terms.Count];
    }

    public List<Gauge> Resources { get; private set; } = [];

    /// <summary>For each term, why the state must hold it, as a clause; null if it need not.</summary>
    public string?[] FieldReasons { get; }

    /// <summary>Whether a resource relies on waits that are free only because the task has no bound.</summary>
    public bool NeedsNoBound { get; private set; }

    public static FluentClassifier Run(AtomTask task, NumericTask numbers, TranslateOptions options)
    {
        FluentClassifier classifier = new(task, numbers);
        classifier.SimplifyWishes();
        List<Gauge> gauges = new GaugeFinder(task, numbers).Find();
        classifier.Classify(gauges, options);
        classifier.RemoveGuards(gauges);
        return classifier;
    }

    /// <summary>Applies what simplification has found out about the conditions. One is irrelevant only if the fluent is.</summary>
    private void Settle(OperatorNumbers numbers)
    {
        _task.Meter.Poll();
        if (Array.Exists(numbers.Updates, update => update.IsConditional))
        {
            numbers.Updates = AtomUpdate.Merge(numbers.Updates
                .Select(update => update with { Condition = _task.Settle(update.Condition) })
                .Where(update => update.Condition != Circuit.False));
        }
    }

    /// <summary>A formula that has shrunk to one literal needs no derived variable.</summary>
    private void SimplifyWishes()
    {
        ILookup<int, AtomAxiom> rules = _task.Axioms.Where(axiom => axiom.Head >= _task.Table.Count).ToLookup(axiom => axiom.Head);
        HashSet<int> replaced = [];
        for (int index = 0; index < _numbers.Wishes.Count; index++)
        {
            AtomWish wish = _numbers.Wishes[index];
            if (!Circuit.IsGate(wish.Literal) && rules[Literals.AtomOf(wish.Literal)].ToList() is [{ Conditions: [var literal] } only])
            {
                _numbers.Wishes[index] = wish with { Literal = literal ^ (wish.Literal & 1) };
                replaced.Add(only.Head);
            }
        }

        if (replaced.Count == 0)
            return;
        IEnumerable<int> read = _task.Operators
            .SelectMany(action => action.Preconditions.Concat(action.Effects.SelectMany(effect => effect.Conditions)).Concat(action.Numbers!.Updates.Select(update => update.Condition)))
            .Concat(_task.Axioms.SelectMany(axiom => axiom.Conditions)).Concat(_task.Goal ?? []).Concat(_numbers.Wishes.Select(wish => wish.Literal));
        replaced.ExceptWith(read.Select(Literals.AtomOf));
        _task.Axioms.RemoveAll(axiom => replaced.Contains(axiom.Head));
        foreach (int atom in replaced)
            _task.Atoms[atom].Role = AtomRole.Irrelevant;
    }

    private void Classify(List<Gauge> gauges, TranslateOptions options)
    {
        foreach (AtomUpdate update in (_numbers.Metric?.Summands ?? []).SelectMany(summand => _updates[summand.Term]))
            MakeFields(update.Change, "what an action adds to the metric depends on it");
        foreach (Gauge gauge in gauges.Where(gauge => gauge.Obstacle is not null))
            MakeFields(gauge.Form, gauge.Obstacle!);

        // Each proof leans on the other resources, so the last round must find nothing to change.
        Resources = gauges.FindAll(gauge => gauge.Obstacle is null);
        Dictionary<Gauge, string> firstFailures = [];
        for (bool changed = true; changed;)
        {
            Resources.RemoveAll(gauge => Array.TrueForAll(gauge.Form.Summands, summand => FieldReasons[summand.Term] is not null));
            ResourceProof proof = new(_task, _numbers, Resources, FieldReasons, options);
            changed = false;
            foreach (Gauge gauge in Resources)
            {
                if (proof.FindObstacle(gauge) is not { } obstacle)
                    continue;
                changed = true;
                if (firstFailures.TryGetValue(gauge, out string? first))
                {
                    MakeFields(gauge.Form, first);
                    continue;
                }

                firstFailures[gauge] = obstacle;
                gauge.Reverse();
            }

            if (!changed)
                NeedsNoBound = proof.NumberWaits();
        }
    }

    private void MakeFields(LinearForm form, string reason)
    {
        for (Stack<(LinearForm Form, string Reason)> open = new([(form, reason)]); open.Count > 0;)
        {
            (form, reason) = open.Pop();
            foreach (Summand summand in form.Summands.Where(summand => FieldReasons[summand.Term] is null))
            {
                FieldReasons[summand.Term] = reason;
                foreach (LinearForm operand in _numbers.Terms[summand.Term].Operands)
                    open.Push((operand, reason));
                foreach (AtomUpdate update in _updates[summand.Term].Where(update => !update.Value.IsConstant))
                    open.Push((update.Value, $"a change of {_numbers.Terms.NameOf(summand.Term)} depends on it"));
            }
        }
    }

    private void RemoveGuards(List<Gauge> gauges)
    {
        HashSet<int> kept = [];
        foreach (Gauge gauge in gauges.Except(Resources))
        {
            _numbers.Terms.Pin(gauge.Limits);
            kept.UnionWith(gauge.Comparisons.Keys);
        }

        foreach (int atom in _numbers.Comparisons.Keys.Where(atom => !kept.Contains(atom)))
            _task.Atoms[atom].Role = AtomRole.Irrelevant;
        HashSet<AtomOperator> impossible = [.. Resources.SelectMany(gauge => gauge.Uses).Where(pair => pair.Value.AtLeast > pair.Value.AtMost).Select(pair => pair.Key)];
        _task.Operators.RemoveAll(impossible.Contains);
        foreach (AtomOperator action in _task.Operators)
            action.Preconditions = Array.FindAll(action.Preconditions, IsKept);
        _task.Goal = _task.Goal is null ? null : Array.FindAll(_task.Goal, IsKept);

        bool IsKept(int literal) => !_task.Atoms[Literals.AtomOf(literal)].IsComparison || kept.Contains(Literals.AtomOf(literal));
    }
}
