namespace Osp.Model.Packing;

/// <summary>Grows a <see cref="SuccessorTree"/> greedily, branching only where that spares enough tests.</summary>
internal sealed class SuccessorTreeBuilder(TaskStructure structure, StateLayout layout)
{
    /// <summary>Mask tests need no jump, so a branch, which may be mispredicted, must spare about this many of them.</summary>
    private const double BranchPrice = 3;

    private const int MaxDepth = 12;

    /// <summary>Keeps the tree linear in the task where a variable has thousands of values.</summary>
    private const long MaxChildrenPerOperator = 32;

    private readonly bool[] _settled = new bool[structure.Variables.Length];
    private readonly List<int>?[] _asking = new List<int>?[structure.Variables.Length];
    private readonly int[] _takenBy = new int[structure.Operators.Length];
    private readonly List<WordTest> _tests = [];
    private Fact[] _open = [];
    private int _nodes;

    public SuccessorTree Build() => Build([.. Enumerable.Range(0, structure.Operators.Length)], 0);

    private SuccessorTree Build(List<int> operators, int depth)
    {
        int node = ++_nodes;
        List<(int Variable, List<int> Operators)> groups = depth < MaxDepth && operators.Count > BranchPrice ? Group(operators, node) : [];
        List<Candidate> candidates = [];
        foreach (int index in operators)
        {
            if (_takenBy[index] != node)
                candidates.Add(new Candidate(index, OpenTests(structure.Operators[index])));
        }

        var branches = new Branch[groups.Count];
        for (int group = 0; group < branches.Length; group++)
            branches[group] = Split(groups[group].Variable, groups[group].Operators, depth);
        return new SuccessorTree([.. candidates], branches);
    }

    private List<(int Variable, List<int> Operators)> Group(List<int> operators, int node)
    {
        List<int> variables = [];
        foreach (int index in operators)
        {
            foreach (Fact fact in structure.Operators[index].Preconditions)
            {
                if (_settled[fact.Variable])
                    continue;
                if (_asking[fact.Variable] is null)
                    variables.Add(fact.Variable);
                (_asking[fact.Variable] ??= []).Add(index);
            }
        }

        // Savings only fall as operators are taken, so a stale one is an upper bound and is refreshed when it comes out on top.
        SortedSet<Choice> choices = [];
        foreach (int variable in variables)
            Offer(choices, variable);
        List<(int, List<int>)> groups = [];
        while (choices.Count > 0)
        {
            Choice best = choices.Min!;
            choices.Remove(best);
            List<int> asking = _asking[best.Variable]!;
            if (asking.RemoveAll(index => _takenBy[index] == node) > 0)
            {
                Offer(choices, best.Variable);
                continue;
            }

            foreach (int index in asking)
                _takenBy[index] = node;
            groups.Add((best.Variable, asking));
        }

        foreach (int variable in variables)
            _asking[variable] = null;
        return groups;
    }

    private void Offer(SortedSet<Choice> choices, int variable)
    {
        (int count, int size) = (_asking[variable]!.Count, structure.Variables[variable].Size);
        double saving = count * (1 - (1.0 / size));
        if (saving >= BranchPrice && size <= MaxChildrenPerOperator * count)
            choices.Add(new Choice(saving, variable));
    }

    private Branch Split(int variable, List<int> operators, int depth)
    {
        var byValue = new List<int>?[structure.Variables[variable].Size];
        foreach (int index in operators)
            (byValue[structure.Operators[index].PreconditionOn(variable)] ??= []).Add(index);
        var children = new SuccessorTree?[byValue.Length];
        _settled[variable] = true;
        for (int value = 0; value < children.Length; value++)
            children[value] = byValue[value] is { } part ? Build(part, depth + 1) : null;
        _settled[variable] = false;
        return new Branch(variable, children);
    }

    private WordTest[] OpenTests(GroundOperator action)
    {
        if (_open.Length < action.Preconditions.Length)
            _open = new Fact[action.Preconditions.Length];
        int count = 0;
        foreach (Fact fact in action.Preconditions)
        {
            if (!_settled[fact.Variable])
                _open[count++] = fact;
        }

        _tests.Clear();
        layout.AppendTests(_open.AsSpan(0, count), _tests);
        return [.. _tests];
    }

    private sealed record Choice(double Saving, int Variable) : IComparable<Choice>
    {
        public int CompareTo(Choice? other) => Saving != other!.Saving ? other.Saving.CompareTo(Saving) : Variable.CompareTo(other.Variable);
    }
}
