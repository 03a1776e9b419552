using Osp.Model;
using Osp.Model.Packing;

namespace Osp.Generator.Emit.Rules;

/// <summary>Statements that one or more operators share, and the <see cref="Derivation"/> that follows them, or -1.</summary>
internal sealed record Routine(string[] Statements, int Derivation, List<int> Operators);

/// <summary>Sets some derived variables again: it clears their bits, and goes through runs of axioms.</summary>
internal sealed record Derivation(string[] Clearing, (string[] Statements, bool Repeats)[] Runs);

/// <summary>The conditional effects, arithmetic and axioms of a task as statements, for <see cref="RulesEmitter"/>.</summary>
internal sealed class RulePlan
{
    /// <summary>The compiler refuses an expression that nests too deeply.</summary>
    private const int LongestLine = 4000;

    /// <summary>Axioms may be written once for each part that operators reach, up to this many or twice their number. Past that, one routine runs them all.</summary>
    private const int SpareAxioms = 2000;

    private readonly TaskStructure _structure;
    private readonly StateLayout _layout;
    private readonly AxiomPlan _axioms;
    private readonly ArithmeticText _text;
    private readonly Dictionary<string, Routine> _effects = [], _penalties = [];
    private readonly Dictionary<string, int> _derivationByChange = [], _derivationByHeads = [];
    private long _size, _axiomCount;

    private RulePlan(TaskStructure structure, StateLayout layout) => (_structure, _layout, _axioms, _text) = (structure, layout, new AxiomPlan(structure), new ArithmeticText(structure));

    public List<Routine> Effects { get; } = [];

    public List<Routine> Penalties { get; } = [];

    public List<Derivation> Derivations { get; } = [];

    public bool UsesFractions => _text.UsesFractions;

    public bool IsEmpty => Effects.Count + Penalties.Count == 0;

    /// <summary>Null past <see cref="TaskEmitter.CodeBudget"/> statements.</summary>
    public static RulePlan? Of(TaskStructure structure, StateLayout layout, CancellationToken cancellation)
    {
        var (plan, arithmetic) = (new RulePlan(structure, layout), new ArithmeticPlan(structure, layout));
        for (int index = 0; index < structure.Operators.Length && plan._size <= TaskEmitter.CodeBudget; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            plan.Add(index, arithmetic.For(structure.Operators[index]));
        }

        return plan._size <= TaskEmitter.CodeBudget ? plan : null;
    }

    /// <summary>The masks already hold each variable's last plain effect, which also undoes all that came before it.</summary>
    private static IEnumerable<Effect> BeyondMasks(GroundOperator action)
    {
        HashSet<int> settled = [];
        return action.Effects.Reverse().Where(effect => !(effect.Conditions.IsEmpty && settled.Add(effect.Fact.Variable)) && !settled.Contains(effect.Fact.Variable)).Reverse();
    }

    private void Add(int index, OperatorArithmetic arithmetic)
    {
        GroundOperator action = _structure.Operators[index];
        int derivation = DerivationFor([.. action.Effects.Select(effect => effect.Fact.Variable), .. arithmetic.Comparisons.Select(comparison => comparison.Source.Variable)]);
        string[] statements =
        [
            .. BeyondMasks(action).Select(effect => Rule(effect.Conditions, effect.Fact)),
            .. arithmetic.Updates.Select(_text.Update),
            .. arithmetic.Comparisons.Select(_text.Compare),
        ];
        Share(_effects, Effects, index, statements, derivation);
        Share(_penalties, Penalties, index, [.. arithmetic.Penalties.Select(_text.Charge)], -1);
    }

    private void Share(Dictionary<string, Routine> known, List<Routine> routines, int action, string[] statements, int derivation)
    {
        if (statements.Length == 0 && derivation < 0)
            return;
        string key = $"{derivation}\n{string.Join("\n", statements)}";
        if (!known.TryGetValue(key, out Routine? routine))
        {
            routines.Add(known[key] = routine = new Routine(statements, derivation, []));

            // A method costs about as much to compile as a few statements.
            _size += 3;
            Count(statements);
        }

        routine.Operators.Add(action);
    }

    private int DerivationFor(SortedSet<int> changed)
    {
        string key = string.Join(" ", changed);
        if (!_derivationByChange.TryGetValue(key, out int derivation))
            _derivationByChange[key] = derivation = _axioms.ReachedFrom(changed) is { Count: > 0 } heads ? DerivationOf(heads) : -1;
        return derivation;
    }

    private int DerivationOf(SortedSet<int> heads)
    {
        string key = string.Join(" ", heads);
        if (_derivationByHeads.TryGetValue(key, out int known))
            return known;
        if (_axiomCount > Math.Max(SpareAxioms, 2 * _structure.Axioms.Length) && heads.Count < _axioms.Heads.Count)
            return DerivationOf(_axioms.Heads);

        string[] clearing = [.. TestsOf([.. heads.Select(head => new Fact(head, 0))]).Select(Bits.Assign)];
        Derivations.Add(new Derivation(clearing, [.. _axioms.RunsFor(heads).Select(run => (StatementsOf(run.Axioms).ToArray(), run.Repeats))]));
        foreach (var (statements, _) in Derivations[Derivations.Count - 1].Runs)
        {
            _axiomCount += statements.Length;
            Count(statements);
        }

        return _derivationByHeads[key] = Derivations.Count - 1;
    }

    /// <summary>Axioms read <c>s</c>, which catches up with <c>t</c> only where they need it to. If they read <c>t</c>, the processor would make each wait for the one before.</summary>
    private IEnumerable<string> StatementsOf(List<Axiom> axioms)
    {
        HashSet<int> unseen = [];
        foreach (Axiom axiom in axioms)
        {
            int[] words = [.. axiom.Conditions.Where(fact => unseen.Contains(fact.Variable)).Select(fact => _layout.Fields[fact.Variable].Word).Distinct()];
            unseen.RemoveWhere(head => words.Contains(_layout.Fields[head].Word));
            unseen.Add(axiom.Head);
            yield return string.Concat(words.Select(word => $"{Bits.Word("s.", word)} = {Bits.Word("t.", word)};\n")) + Rule(axiom.Conditions, new Fact(axiom.Head, 1));
        }
    }

    private void Count(string[] statements)
    {
        foreach (string line in statements.SelectMany(statement => statement.Split('\n')))
            _size += line.Length > LongestLine ? TaskEmitter.CodeBudget + 1 : 1 + (line.Length / 200);
    }

    private string Rule(ImmutableArray<Fact> conditions, Fact result) =>
        $"{Bits.AssignIf(TestsOf(conditions), _layout.TestOf(result))} // {StateEmitter.NameOf(_structure.Variables[result.Variable], result.Value)}";

    private List<WordTest> TestsOf(ImmutableArray<Fact> facts)
    {
        List<WordTest> tests = [];
        _layout.AppendTests(facts.AsSpan(), tests);
        return tests;
    }
}
