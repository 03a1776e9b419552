using Osp.Model;
using Osp.Search.Symbolic.Diagrams;

namespace Osp.Search.Symbolic;

internal enum SearchDirection
{
    Forward,
    Backward,
}

/// <summary>The operators within the bound, grouped by cost. A group's relation is built when it is first needed.</summary>
internal sealed class TransitionRelations
{
    private readonly OspTask _task;
    private readonly StateEncoding _encoding;
    private readonly MddManager _mdds;
    private readonly Action _checkpoint;
    private readonly int[][] _operators;
    private readonly int?[] _relations;

    public TransitionRelations(OspTask task, StateEncoding encoding, MddManager mdds, Action checkpoint)
    {
        (_task, _encoding, _mdds, _checkpoint) = (task, encoding, mdds, checkpoint);
        Dictionary<long, List<int>> groups = new() { [0] = [] };
        for (int index = 0; index < task.Operators.Length; index++)
        {
            long cost = task.Operators[index].Cost;
            if (cost <= task.Bound && !groups.TryAdd(cost, [index]))
                groups[cost].Add(index);
        }

        Costs = [.. groups.Keys];
        Array.Sort(Costs);
        _operators = Array.ConvertAll(Costs, cost => groups[cost].ToArray());
        _relations = new int?[2 * Costs.Length];
    }

    /// <summary>Each group's cost, rising. Group 0 has the free operators, even if there are none.</summary>
    public long[] Costs { get; }

    public int[] Operators(int group) => _operators[group];

    public int Relation(int group, SearchDirection direction) => _relations[(2 * group) + (int)direction] ??= Build(group, direction);

    private int Build(int group, SearchDirection direction)
    {
        List<LevelUpdate[]> rules = [];
        foreach (int index in _operators[group])
        {
            _checkpoint();
            _encoding.AddRules(_task.Operators[index], rules);
        }

        if (direction == SearchDirection.Backward)
            rules = rules.ConvertAll(static rule => Array.ConvertAll(rule, static update => update.Reversed));
        return _mdds.Relations.Add(rules);
    }
}
