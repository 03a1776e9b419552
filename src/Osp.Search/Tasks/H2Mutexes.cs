using System.Numerics;
using System.Runtime.CompilerServices;
using Osp.Model;

namespace Osp.Search.Tasks;

/// <summary>The pairs of facts that may hold together in a reachable state, by h² (Haslum and Geffner 2000). All other pairs are mutexes.</summary>
/// <remarks>A conditional effect is taken both to fire and not to, and a derived fact to hold beside any other. Both only add pairs.</remarks>
internal sealed class H2Mutexes
{
    /// <summary>The table is quadratic in the facts.</summary>
    private const int MaxFacts = 8192;

    private const int OperatorsAtOnce = 256;

    private readonly Lock _lock = new();
    private readonly OspTask _task;
    private readonly FactNumbering _facts;
    private readonly ulong[][] _partners;
    private readonly ulong[] _reached;
    private readonly ulong[] _after;
    private int _nextOperator;
    private bool _hasChanged;
    private bool _isComplete;

    public H2Mutexes(OspTask task, FactNumbering facts)
    {
        if (!Fits(facts))
            throw new ArgumentException("The task has too many facts.", nameof(task));
        (_task, _facts) = (task, facts);
        _reached = new ulong[(facts.Count + 63) / 64];
        _after = new ulong[_reached.Length];
        _partners = new ulong[facts.Count][];
        for (int variable = 0; variable < task.Variables.Length; variable++)
        {
            for (int fact = facts.First(variable); fact < facts.End(variable); fact++)
            {
                if (task.Variables[variable].IsDerived || fact == facts.First(variable) + task.InitialState[variable])
                    Add(_reached, fact);
            }
        }

        // No operator sets a derived variable, so a derived fact that starts beside all reached facts stays beside them.
        for (int fact = 0; fact < _partners.Length; fact++)
            _partners[fact] = Contains(_reached, fact) ? [.. _reached] : new ulong[_reached.Length];
    }

    public static bool Fits(FactNumbering facts) => facts.Count <= MaxFacts;

    /// <summary>Finds the pairs, which must not be read until this is through. Threads that call it share the work, and later calls have none.</summary>
    public IEnumerable<Pause> Compute()
    {
        while (!TryComplete())
            yield return Pause.Here;
    }

    /// <summary>Whether both may hold; for one fact twice, whether it may.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MayHold(Fact first, Fact second) => Contains(_partners[_facts.Number(first)], _facts.Number(second));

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
    private static bool Contains(ulong[] facts, int fact) => (facts[fact >> 6] >> fact & 1) != 0;

    private bool TryComplete()
    {
        lock (_lock)
        {
            if (_isComplete)
                return true;
            for (int end = Math.Min(_nextOperator + OperatorsAtOnce, _task.Operators.Length); _nextOperator < end; _nextOperator++)
                _hasChanged |= _task.Operators[_nextOperator].Cost <= _task.Bound && Apply(_task.Operators[_nextOperator]);
            if (_nextOperator == _task.Operators.Length)
                (_isComplete, _nextOperator, _hasChanged) = (!_hasChanged, 0, false);
            return _isComplete;
        }
    }

    private bool Apply(GroundOperator action)
    {
        ulong[] after = _after;
        _reached.CopyTo(after, 0);
        foreach (Fact precondition in action.Preconditions)
        {
            int fact = _facts.Number(precondition);
            if (!Contains(after, fact))
                return false;
            ulong[] partners = _partners[fact];
            for (int word = 0; word < after.Length; word++)
                after[word] &= partners[word];
        }

        foreach (Effect effect in action.Effects)
        {
            for (int fact = _facts.First(effect.Fact.Variable); effect.Conditions.IsEmpty && fact < _facts.End(effect.Fact.Variable); fact++)
                after[fact >> 6] &= ~(1UL << fact);
        }

        foreach (Effect effect in action.Effects)
            Add(after, _facts.Number(effect.Fact));

        bool changed = false;
        foreach (Effect effect in action.Effects)
        {
            int fact = _facts.Number(effect.Fact);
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
