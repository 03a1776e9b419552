using Osp.Pddl.Collections;

namespace Osp.Pddl.Simplification;

/// <summary>Forward chaining in linear time. Add the clauses, then draw the reached nodes one by one, reaching more on the way if need be.</summary>
/// <param name="nodeCount">One more than the largest node.</param>
/// <param name="uses">An empty list to work in until the first node is drawn.</param>
internal sealed class HornClauses(int nodeCount, IntList uses)
{
    private readonly bool[] _isReached = new bool[nodeCount];
    private readonly IntList _agenda = new();

    // For each clause, the number of its premises still missing and then its head.
    private readonly IntList _clauses = new();
    private Multimap? _watchers;

    public bool this[int node] => _isReached[node];

    /// <summary>Reaches the head once the body and the guard, if there is one, are reached.</summary>
    public void Add(int head, ReadOnlySpan<int> body, int guard = -1)
    {
        int size = body.Length + (guard >= 0 ? 1 : 0);
        if (size == 0)
        {
            Reach(head);
            return;
        }

        // A clause with one premise needs no counter: its use is the complement of its head.
        int use = size == 1 ? ~head : _clauses.Count;
        foreach (int node in body)
            uses.Add(node, use);
        if (guard >= 0)
            uses.Add(guard, use);
        if (size > 1)
            _clauses.Add(size, head);
    }

    public void Reach(int node)
    {
        if (!_isReached[node])
            _agenda.Add(node);
        _isReached[node] = true;
    }

    public bool TryDraw(out int node)
    {
        node = _agenda.Count > 0 ? _agenda.Pop() : -1;
        if (node < 0)
            return false;
        _watchers ??= new Multimap(_isReached.Length, uses);
        foreach (int use in _watchers[node])
        {
            if (use < 0)
                Reach(~use);
            else if (--_clauses[use] == 0)
                Reach(_clauses[use + 1]);
        }

        return true;
    }
}
