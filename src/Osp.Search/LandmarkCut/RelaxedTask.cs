using Osp.Model;
using Osp.Search.MultiCost;
using Osp.Search.Tasks;

namespace Osp.Search.LandmarkCut;

/// <summary>The <see cref="DeleteRelaxation"/> with rules for collecting and for the goal, and without those that cannot help to reach the goal.</summary>
/// <remarks>
/// An operator is the <em>payer</em> of all its rules, and an axiom is free.
/// The rules of operators and axioms come first, then the collecting rules, then the one that reaches <see cref="Goal"/>.
/// </remarks>
internal sealed class RelaxedTask
{
    /// <summary>A fact of every state, the precondition of rules that have no other.</summary>
    public const int Always = 0;

    /// <summary>The fact that stands for the whole goal.</summary>
    public const int Goal = 1;

    private const int FirstOwnFact = Goal + 1;

    private readonly ImmutableArray<Variable> _variables;
    private readonly DeleteRelaxation _relaxation;

    public RelaxedTask(FoldedTask folded, CancellationToken cancellation)
    {
        McfTask task = folded.Task;
        _variables = task.Structure.Variables;
        var numbering = new FactNumbering(_variables);
        FirstFacts = [.. Enumerable.Range(0, _variables.Length).Select(variable => FirstOwnFact + numbering.First(variable))];
        FactCount = FirstOwnFact + numbering.Count;

        IEnumerable<Fact> collected = folded.FinalCosts.SelectMany((costs, variable) => (costs ?? []).Select((_, value) => new Fact(variable, value)));
        _relaxation = new DeleteRelaxation(task.Structure, numbering);
        foreach (Pause _ in _relaxation.Build(action => folded.SecondaryCostOf(action) <= folded.Bound, [.. task.Goal, .. collected]))
            cancellation.ThrowIfCancellationRequested();

        var rules = new RuleList();
        int free = task.Structure.Operators.Length;
        foreach (Rule rule in _relaxation.Rules)
        {
            foreach (int fact in _relaxation.Facts[rule.First..rule.FirstEffect])
                rules.Preconditions.Add(FirstOwnFact + fact);
            foreach (int fact in _relaxation.Facts[rule.FirstEffect..rule.End])
                rules.Effects.Add(FirstOwnFact + fact);
            rules.End(rule.Operator < 0 ? free : rule.Operator);
        }

        int actionRules = rules.Payers.Count;
        List<long> primaryCosts = [.. task.PrimaryCosts, 0];
        Choices = [.. folded.FinalCosts.Index().Where(entry => entry.Item is not null).Select(entry => ChoicesOf(entry.Index, entry.Item!))];
        foreach ((int Fact, long Cost)[] choices in Choices)
        {
            foreach ((int fact, long cost) in choices)
            {
                rules.Preconditions.Add(fact);
                rules.End(primaryCosts.Count, FactCount);
                primaryCosts.Add(cost);
            }

            FactCount++;
        }

        HardGoal = [.. task.Goal.Select(FactOf).Where(fact => fact != Always)];
        foreach (int fact in HardGoal.Concat(Enumerable.Range(FactCount - Choices.Length, Choices.Length)))
            rules.Preconditions.Add(fact);
        rules.End(free, Goal);

        RuleList relevant = rules.Relevant(FactCount, cancellation);
        Preconditions = relevant.Preconditions.Build();
        Effects = relevant.Effects.Build();
        Payers = [.. relevant.Payers];
        ActionRuleCount = Payers.Length - (rules.Payers.Count - actionRules);
        PrimaryCosts = [.. primaryCosts];
        SecondaryCosts = Array.ConvertAll(Payers, payer => payer < free ? folded.SecondaryCostOf(payer) : 0);
    }

    public int FactCount { get; }

    /// <summary>For each variable, the fact of its value 0; the other values follow.</summary>
    public int[] FirstFacts { get; }

    /// <summary>The number of rules that come from operators and axioms.</summary>
    public int ActionRuleCount { get; }

    public IndexLists Preconditions { get; }

    public IndexLists Effects { get; }

    public int[] Payers { get; }

    /// <summary>By payer.</summary>
    public long[] PrimaryCosts { get; }

    /// <summary>By rule.</summary>
    public long[] SecondaryCosts { get; }

    public int[] HardGoal { get; }

    /// <summary>For each collected variable, the facts to collect it from, by rising cost. The last is <see cref="Always"/>.</summary>
    public (int Fact, long Cost)[][] Choices { get; }

    public int[] PreconditionCounts(int rules) => [.. Enumerable.Range(0, rules).Select(rule => Preconditions[rule].Length)];

    private int FactOf(Fact fact) => _relaxation.IsGranted(fact) ? Always : FirstFacts[fact.Variable] + fact.Value;

    private (int Fact, long Cost)[] ChoicesOf(int variable, long[] costs)
    {
        // A variable always has some value, so its dearest cost is on offer in every state.
        long fallback = _variables[variable].IsDerived ? costs[0] : costs.Max();
        return [.. costs.Select((cost, value) => (Fact: FactOf(new Fact(variable, value)), Cost: cost)).Where(choice => choice.Cost < fallback).OrderBy(choice => choice.Cost), (Always, fallback)];
    }

    private sealed class RuleList
    {
        public IndexLists.Builder Preconditions { get; } = new();

        public IndexLists.Builder Effects { get; } = new();

        public List<int> Payers { get; } = [];

        public void End(int payer, params ReadOnlySpan<int> effects)
        {
            if (Preconditions.Pending == 0)
                Preconditions.Add(Always);
            Preconditions.EndList();
            Effects.EndList(effects);
            Payers.Add(payer);
        }

        public RuleList Relevant(int facts, CancellationToken cancellation)
        {
            IndexLists preconditions = Preconditions.Build(), effects = Effects.Build(), achievers = effects.Invert(facts, effects.Count);
            bool[] neededFacts = new bool[facts], neededRules = new bool[Payers.Count];
            neededFacts[Goal] = true;
            for (Stack<int> open = new([Goal]); open.TryPop(out int fact);)
            {
                cancellation.ThrowIfCancellationRequested();
                foreach (int rule in achievers[fact])
                {
                    if (neededRules[rule])
                        continue;
                    neededRules[rule] = true;
                    foreach (int precondition in preconditions[rule])
                    {
                        if (!neededFacts[precondition])
                            open.Push(precondition);
                        neededFacts[precondition] = true;
                    }
                }
            }

            var relevant = new RuleList();
            for (int rule = 0; rule < neededRules.Length; rule++)
            {
                if (!neededRules[rule])
                    continue;
                foreach (int fact in preconditions[rule])
                    relevant.Preconditions.Add(fact);
                foreach (int fact in effects[rule])
                {
                    if (neededFacts[fact])
                        relevant.Effects.Add(fact);
                }

                relevant.End(Payers[rule]);
            }

            return relevant;
        }
    }
}
