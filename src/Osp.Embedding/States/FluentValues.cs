using Osp.Model.Numeric;
using Osp.Pddl.Numerics;

namespace OspCompiled;

/// <summary>A state's numbers, as its differences from the problem's start: most terms, such as distances, never change. Null is no value.</summary>
internal sealed class FluentValues(ProblemFacts facts)
{
    // Only its numbering is used.
    private readonly KeySet _terms = new(facts.Terms);
    private readonly Dictionary<int, Rational?> _changes = [];

    public Rational? this[int term]
    {
        get => _changes.TryGetValue(term, out Rational? value) ? value : StartOf(term);
        set
        {
            if (value == StartOf(term))
                _changes.Remove(term);
            else
                _changes[term] = value;
        }
    }

    /// <summary>The terms that differ from the start, with their values.</summary>
    public Dictionary<int, Rational?>.Enumerator GetEnumerator() => _changes.GetEnumerator();

    /// <summary>The term's number, or -1.</summary>
    public int Find(ReadOnlySpan<int> key) => _terms.Find(key);

    public int Intern(ReadOnlySpan<int> key) => _terms.Intern(key);

    public ReadOnlySpan<int> KeyOf(int term) => _terms.KeyOf(term);

    public Rational? StartOf(int term) => facts.StartOf(term) is { } start ? Fractions.Of(start) : (Rational?)null;

    /// <summary>A cost as the problem writes it, which may have more digits than a fraction holds; null if it has changed or has no value.</summary>
    public decimal? AsWritten(int term) => _changes.ContainsKey(term) ? null : facts.StartOf(term);

    public void Reset() => _changes.Clear();

    public void CopyFrom(FluentValues source)
    {
        _changes.Clear();
        foreach (var (term, value) in source._changes)
            _changes[term < facts.Terms.Count ? term : Intern(source.KeyOf(term))] = value;
    }
}
