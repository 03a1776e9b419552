using System.Numerics;
using System.Runtime.CompilerServices;
using Osp.Model;

namespace Osp.Search.Engine;

/// <summary>The pairs of facts that may hold together in a reachable state, by h² (Haslum and Geffner 2000).</summary>
/// <remarks>A conditional effect is taken both to fire and not to, which only adds pairs. Axioms are not followed, so a task with derived variables does not fit.</remarks>
internal sealed class FactPairs
{
    /// <summary>The table is quadratic in the facts.</summary>
    private const int MaxFacts = 8192;

    private readonly OspTask _task;
    private readonly int[] _firstFact;
    private readonly ulong[][] _partners;
    private readonly ulong[] _reached;
    private readonly ulong[] _after;

    public FactPairs(OspTask task)
    {
        if (!Fits(task))
            throw new ArgumentException("The task has derived variables or too many facts.", nameof(task));
        _task = task;
        _firstFact = new int[task.Variables.Length + 1];
        for (int variable = 0; variable < task.Variables.Length; variable++)
            _firstFact[variable + 1] = _firstFact[variable] + task.Variables[variable].Size;
        _reached = new ulong[(_firstFact[^1] + 63) / 64];
        _after = new ulong[_reached.Length];
        _partners = new ulong[_firstFact[^1]][];
        for (int fact = 0; fact < _partners.Length; fact++)
            _partners[fact] = new ulong[_reached.Length];

        for (int variable = 0; variable < task.Variables.Length; variable++)
            Add(_reached, _firstFact[variable] + task.InitialState[variable]);
        for (int variable = 0; variable < task.Variables.Length; variable++)
            _reached.CopyTo(_partners[_firstFact[variable] + task.InitialState[variable]], 0);
    }

    public static bool Fits(OspTask task)
    {
        long facts = 0;
        foreach (Variable variable in task.Variables)
            facts += variable.Size;
        return facts <= MaxFacts && !task.Variables.Any(static variable => variable.IsDerived);
    }

    /// <summary>Finds the pairs. Until it is through, they must not be used.</summary>
    public IEnumerable<Pause> Compute()
    {
        for (bool changed = true; changed;)
        {
            changed = false;
            for (int index = 0; index < _task.Operators.Length; index++)
            {
                if (index % 256 == 0)
                    yield return Pause.Here;
                changed |= _task.Operators[index].Cost <= _task.Bound && Apply(_task.Operators[index]);
            }
        }
    }

    /// <summary>Whether both may hold; for one fact twice, whether it may.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MayHold(Fact first, Fact second) => (_partners[Index(first)][Index(second) >> 6] >> Index(second) & 1) != 0;

    public bool MayAllHold(ImmutableArray<Fact> facts)
    {
        for (int first = 0; first < facts.Length; first++)
        {
            for (int second = first; second < facts.Length; second++)
            {
                if (!MayHold(facts[first], facts[second]))
                    return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(ulong[] facts, int fact) => facts[fact >> 6] |= 1UL << fact;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Index(Fact fact) => _firstFact[fact.Variable] + fact.Value;

    private bool Apply(GroundOperator action)
    {
        ulong[] after = _after;
        _reached.CopyTo(after, 0);
        foreach (Fact precondition in action.Preconditions)
        {
            int fact = Index(precondition);
            if ((after[fact >> 6] >> fact & 1) == 0)
                return false;
            ulong[] partners = _partners[fact];
            for (int word = 0; word < after.Length; word++)
                after[word] &= partners[word];
        }

        foreach (Effect effect in action.Effects)
        {
            for (int fact = _firstFact[effect.Fact.Variable]; effect.Conditions.IsEmpty && fact < _firstFact[effect.Fact.Variable + 1]; fact++)
                after[fact >> 6] &= ~(1UL << fact);
        }

        foreach (Effect effect in action.Effects)
            Add(after, Index(effect.Fact));

        bool changed = false;
        foreach (Effect effect in action.Effects)
        {
            int fact = Index(effect.Fact);
            Add(_reached, fact);
            ulong[] partners = _partners[fact];
            for (int word = 0; word < after.Length; word++)
            {
                for (ulong added = after[word] & ~partners[word]; added != 0; added &= added - 1)
                {
                    Add(_partners[(word << 6) + BitOperations.TrailingZeroCount(added)], fact);
                    changed = true;
                }

                partners[word] |= after[word];
            }
        }

        return changed;
    }
}
