using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Osp.Model;
using Osp.Model.Numeric;
using Osp.Model.Packing;

namespace Osp.Runtime;

/// <summary>What masks cannot do on packed states, for both engines: conditional effects, arithmetic and axioms.</summary>
/// <remarks>It interprets them until <see cref="Use"/> gives it code. Any number of threads may share it.</remarks>
internal sealed unsafe class PackedRules
{
    private readonly WordTest[] _tests;
    private readonly Rule[] _rules;
    private readonly int[] _firstEffect;
    private readonly Stratum[] _strata;
    private readonly ulong[] _basicBits;
    private readonly bool[] _feedsDerived;
    private readonly bool[] _isPlain;
    private readonly PackedArithmetic? _arithmetic;
    private volatile ICompiledRules? _code;

    public PackedRules(TaskStructure structure, StateLayout layout)
    {
        List<WordTest> tests = [];
        List<Rule> rules = [];

        void Add(ImmutableArray<Fact> conditions, Fact result)
        {
            int first = tests.Count;
            layout.AppendTests(conditions.AsSpan(), tests);
            rules.Add(new Rule(first, tests.Count, layout.TestOf(result)));
        }

        _firstEffect = new int[structure.Operators.Length + 1];
        for (int index = 0; index < structure.Operators.Length; index++)
        {
            if (!OperatorEncoding.IsPlain(structure.Operators[index]))
            {
                foreach (Effect effect in structure.Operators[index].Effects)
                    Add(effect.Conditions, effect.Fact);
            }

            _firstEffect[index + 1] = rules.Count;
        }

        List<Stratum> strata = [];
        bool[] read = new bool[structure.Variables.Length];
        for (int index = 0; index < structure.Axioms.Length;)
        {
            (int first, bool repeats) = (rules.Count, false);
            int level = structure.Variables[structure.Axioms[index].Head].Stratum;
            for (; index < structure.Axioms.Length && structure.Variables[structure.Axioms[index].Head].Stratum == level; index++)
            {
                Axiom axiom = structure.Axioms[index];
                repeats |= read[axiom.Head];
                foreach (Fact fact in axiom.Conditions)
                    read[fact.Variable] = true;
                Add(axiom.Conditions, new Fact(axiom.Head, 1));
            }

            strata.Add(new Stratum(first, rules.Count, repeats));
        }

        _arithmetic = PackedArithmetic.For(structure, layout);
        (_feedsDerived, _isPlain) = (new bool[structure.Operators.Length], new bool[structure.Operators.Length]);
        for (int index = 0; index < _feedsDerived.Length; index++)
        {
            foreach (PackedComparison comparison in _arithmetic?.ComparisonsOf(index) ?? [])
                _feedsDerived[index] |= read[comparison.Source.Variable];
            foreach (Effect effect in structure.Operators[index].Effects)
                _feedsDerived[index] |= read[effect.Fact.Variable];
            _isPlain[index] = !_feedsDerived[index] && _firstEffect[index] == _firstEffect[index + 1] && structure.Operators[index].Numeric.Updates.IsEmpty;
        }

        _basicBits = new ulong[layout.Words];
        _basicBits.AsSpan().Fill(ulong.MaxValue);
        for (int variable = 0; variable < structure.Variables.Length; variable++)
        {
            WordTest bits = layout.TestOf(new Fact(variable, 0));
            HasDerived |= structure.Variables[variable].IsDerived;
            if (structure.Variables[variable].IsDerived && !structure.IsComparison(variable))
                _basicBits[bits.Word] &= ~bits.Mask;
        }

        (_tests, _rules, _strata) = ([.. tests], [.. rules], [.. strata]);
    }

    public bool HasDerived { get; }

    /// <summary>Whether generated code runs the rules.</summary>
    public bool IsCompiled => _code is not null;

    /// <summary>Runs the code of a struct that was generated for the same task, if it has any. Any thread may call this, also in the middle of a search.</summary>
    public void Use<TTask>(TTask task)
        where TTask : struct, IPackedTask
    {
        if (task is ICompiledRules code)
            _code = code;
    }

    /// <summary>Whether the operator's masks alone give its successor.</summary>
    public bool IsPlain(int action) => _isPlain[action];

    /// <summary>Finishes a successor to which the operator's masks have been applied.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Complete(int action, ulong* state, ulong* successor)
    {
        if (_code is { } code)
            code.Complete(action, ref *state, ref *successor);
        else
            Interpret(action, state, successor);
    }

    /// <summary>The part of an operator's penalty that depends on the state.</summary>
    public long VariablePenalty(int action, ReadOnlySpan<ulong> state) =>
        _code is { } code ? code.VariablePenalty(action, ref MemoryMarshal.GetReference(state)) : _arithmetic?.VariablePenalty(action, state) ?? 0;

    /// <summary>Makes a whole state of one whose basic variables are packed.</summary>
    public void Initialize(Span<ulong> state, ReadOnlySpan<Rational> fluents)
    {
        _arithmetic?.Write(state, fluents);
        fixed (ulong* words = state)
            Derive(words);
    }

    [MethodImpl(Jit.AggressiveOptimization)]
    private void Interpret(int action, ulong* state, ulong* successor)
    {
        for (int index = _firstEffect[action], end = _firstEffect[action + 1]; index < end; index++)
        {
            ref Rule rule = ref _rules[index];
            if (Fires(rule, state))
                successor[rule.Result.Word] = (successor[rule.Result.Word] & ~rule.Result.Mask) | rule.Result.Value;
        }

        _arithmetic?.Update(action, new ReadOnlySpan<ulong>(state, _basicBits.Length), new Span<ulong>(successor, _basicBits.Length));
        if (_feedsDerived[action])
            Derive(successor);
    }

    [MethodImpl(Jit.AggressiveOptimization)]
    private void Derive(ulong* state)
    {
        for (int word = 0; word < _basicBits.Length; word++)
            state[word] &= _basicBits[word];
        foreach (Stratum stratum in _strata)
        {
            bool changed;
            do
            {
                changed = false;
                for (int index = stratum.FirstRule; index < stratum.EndRule; index++)
                {
                    ref Rule rule = ref _rules[index];
                    if ((state[rule.Result.Word] & rule.Result.Value) == 0 && Fires(rule, state))
                    {
                        state[rule.Result.Word] |= rule.Result.Value;
                        changed = true;
                    }
                }
            }
            while (changed && stratum.Repeats);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Fires(in Rule rule, ulong* state)
    {
        for (int index = rule.FirstTest; index < rule.EndTest; index++)
        {
            ref WordTest test = ref _tests[index];
            if ((state[test.Word] & test.Mask) != test.Value)
                return false;
        }

        return true;
    }

    private readonly record struct Rule(int FirstTest, int EndTest, WordTest Result);

    /// <summary>A run of axioms. It repeats to a fixed point only if one of them sets what an earlier one reads.</summary>
    private readonly record struct Stratum(int FirstRule, int EndRule, bool Repeats);
}
