using Osp.Model;
using Osp.Search.MultiCost;

namespace Osp.Search.LandmarkCut;

/// <summary>The delete relaxation as numbered facts and rules, without those that cannot help to reach the goal.</summary>
/// <remarks>
/// An operator gives a rule for its plain effects and one for each conditional effect; it is the <em>payer</em> of them all.
/// An axiom is a free rule, and a derived variable is taken to be false whenever that is asked for.
/// The rules of operators and axioms come first, then the collecting rules, then the one that reaches <see cref="Goal"/>.
/// </remarks>
internal sealed class RelaxedTask
{
    /// <summary>A fact of every state, the precondition of rules that have no other.</summary>
    public const int Always = 0;

    /// <summary>The fact that stands for the whole goal.</summary>
    public const int Goal = 1;

    private readonly ImmutableArray<Variable> _variables;

    public RelaxedTask(FoldedTask folded, CancellationToken cancellation)
    {
        McfTask task = folded.Task;
        _variables = task.Structure.Variables;
        FirstFacts = new int[_variables.Length];
        FactCount = Goal + 1;
        foreach ((int index, Variable variable) in _variables.Index())
        {
            FirstFacts[index] = FactCount;
            FactCount += variable.Size;
        }

        var rules = new Rules();
        foreach ((int index, GroundOperator action) in task.Structure.Operators.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            if (folded.SecondaryCostOf(index) <= folded.Bound)
                AddOperator(rules, index, action);
        }

        int free = task.Structure.Operators.Length;
        foreach (Axiom axiom in task.Structure.Axioms)
        {
            Require(rules, axiom.Conditions);
            rules.End(free, FactOf(new Fact(axiom.Head, 1)));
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

        Rules relevant = rules.Relevant(FactCount, cancellation);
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

    private int FactOf(Fact fact) => fact.Value == 0 && _variables[fact.Variable].IsDerived ? Always : FirstFacts[fact.Variable] + fact.Value;

    private (int Fact, long Cost)[] ChoicesOf(int variable, long[] costs)
    {
        // A variable always has some value, so its dearest cost is on offer in every state.
        long fallback = _variables[variable].IsDerived ? costs[0] : costs.Max();
        return [.. costs.Select((cost, value) => (Fact: FactOf(new Fact(variable, value)), Cost: cost)).Where(choice => choice.Cost < fallback).OrderBy(choice => choice.Cost), (Always, fallback)];
    }

    private void AddOperator(Rules rules, int payer, GroundOperator action)
    {
        Require(rules, action.Preconditions);
        foreach (Effect effect in action.Effects)
        {
            if (effect.Conditions.IsEmpty)
                rules.Effects.Add(FactOf(effect.Fact));
        }

        rules.End(payer);
        foreach (Effect effect in action.Effects)
        {
            if (effect.Conditions.IsEmpty)
                continue;
            Require(rules, action.Preconditions);
            Require(rules, effect.Conditions);
            rules.End(payer, FactOf(effect.Fact));
        }
    }

    private void Require(Rules rules, ImmutableArray<Fact> facts)
    {
        foreach (Fact fact in facts)
        {
            if (FactOf(fact) is not Always and var number)
                rules.Preconditions.Add(number);
        }
    }

    private sealed class Rules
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

        public Rules Relevant(int facts, CancellationToken cancellation)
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

            var relevant = new Rules();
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
