using Osp.Pddl.Collections;

namespace Osp.Pddl.Grounding;

/// <summary>Collects an operator's effects and gives them sorted by literal, without those that can change nothing.</summary>
internal sealed class EffectList
{
    private static readonly Comparer<AtomEffect> Order = Comparer<AtomEffect>.Create(Compare);

    private readonly List<AtomEffect> _effects = [];
    private readonly IntList _conditions = new();
    private AtomEffect[] _work = new AtomEffect[16];

    public int Count => _effects.Count;

    public void Clear() => _effects.Clear();

    public void Add(int literal, int[] conditions) => _effects.Add(new AtomEffect(literal, conditions));

    public AtomEffect[] Under(int[] preconditions)
    {
        if (_work.Length < _effects.Count)
            _work = new AtomEffect[_effects.Count * 2];
        int count = 0;
        foreach (AtomEffect effect in _effects)
        {
            if (effect.IsDelete && (preconditions.Has(effect.Literal) || effect.Conditions.Has(effect.Literal)))
                continue;
            if (!effect.IsConditional)
                _work[count++] = effect;
            else if (!Literals.Clash(effect.Conditions, preconditions))
                _work[count++] = Shorten(effect, preconditions);
        }

        Sort(count);
        int kept = 0;
        for (int start = 0, end = 0; start < count; start = end)
        {
            while (end < count && _work[end].Atom == _work[start].Atom)
                end++;
            kept = KeepEffectsOnAtom(start, end, kept, preconditions);
        }

        return _work.AsSpan(0, kept).ToArray();
    }

    private static int Compare(AtomEffect first, AtomEffect second) =>
        first.Literal != second.Literal ? first.Literal - second.Literal : first.Conditions.AsSpan().SequenceCompareTo(second.Conditions);

    private void Sort(int count)
    {
        if (count > 24)
        {
            Array.Sort(_work, 0, count, Order);
            return;
        }

        // Most operators have a few effects, and a call through a comparer for each pair would dominate their grounding.
        for (int next = 1; next < count; next++)
        {
            AtomEffect effect = _work[next];
            int place = next;
            for (; place > 0 && Compare(_work[place - 1], effect) > 0; place--)
                _work[place] = _work[place - 1];
            _work[place] = effect;
        }
    }

    /// <summary>Drops the conditions that the preconditions imply. A delete need not ask for its own atom either.</summary>
    private AtomEffect Shorten(AtomEffect effect, int[] preconditions)
    {
        _conditions.Clear();
        foreach (int literal in effect.Conditions)
        {
            if (!preconditions.Has(literal) && !(effect.IsDelete && literal == Literals.Negate(effect.Literal)))
                _conditions.Add(literal);
        }

        return _conditions.Count == effect.Conditions.Length ? effect : new AtomEffect(effect.Literal, _conditions.ToArray());
    }

    private int KeepEffectsOnAtom(int start, int end, int kept, int[] preconditions)
    {
        if (!_work[start].IsDelete && !_work[start].IsConditional)
            end = start + 1;
        bool mayDelete = _work[end - 1].IsDelete;
        for (int index = start; index < end; index++)
        {
            AtomEffect effect = _work[index];
            bool isIdle = !mayDelete && (preconditions.Has(effect.Literal) || effect.Conditions.Has(effect.Literal));
            bool isRepeat = kept > 0 && _work[kept - 1].Literal == effect.Literal && (!_work[kept - 1].IsConditional || Compare(_work[kept - 1], effect) == 0);
            if (!isIdle && !isRepeat)
                _work[kept++] = effect;
        }

        return kept;
    }
}
