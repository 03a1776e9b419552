using System.Runtime.InteropServices;
using Osp.Model;
using Osp.Search.Contracts;
using Osp.Search.Memory;
using Osp.Search.Tasks;

namespace Osp.Search.Decomposition;

/// <summary>A plan for one part.</summary>
/// <param name="Uses">What it takes of each shared budget.</param>
/// <param name="Utility">What it adds to the utility of the start state, penalties included.</param>
/// <param name="Steps">Its operators, in a <see cref="StepTree"/>.</param>
internal readonly record struct PartPlan(long[] Uses, long Utility, int Steps);

/// <summary>Lists the Pareto front of a part by a label-correcting search: a state keeps each path that no other beats in every budget and in its gains.</summary>
internal sealed class PartSearch(SearchScope scope, BudgetLedger ledger, StepTree paths, int[] shared) : IDisposable
{
    /// <summary>The words of a node. Its use of each of the part's budgets follows, and then its state.</summary>
    private const int Path = 0, NextAlike = 1, IsBeaten = 2, Gain = 3, Header = 4;

    /// <summary>A part with more nodes is better left to a search that has bounds. This also limits the index, which the memory account does not see.</summary>
    private const int MostNodes = 1 << 20;

    private readonly TaskView _view = scope.View;
    private readonly Dictionary<ulong, int> _latestByHash = [];
    private NativeArray<long> _nodes = new(scope.Memory);
    private int[] _budgets = [];
    private int _count;
    private int _width;

    /// <summary>The operators tried and the paths compared.</summary>
    public long Touched { get; private set; }

    /// <summary>Whether a part was too large, or its gains were, so that its front is not complete.</summary>
    public bool HasFailed { get; private set; }

    public IEnumerable<Pause> List(TaskPart part, int[] budgets, List<PartPlan> front)
    {
        (_budgets, _count, _width) = (budgets, 0, Header + budgets.Length + _view.Layout.Words);
        AddStart();
        long atStart = UtilityOf(part, 0), pause = Touched;
        for (int node = 0; node < _count && !HasFailed; node++)
        {
            if (Node(node)[IsBeaten] != 0)
                continue;
            if (MeetsGoal(part, node))
                Enter(front, node, UtilityOf(part, node) - atStart);
            foreach (int action in part.Actions)
            {
                Touched++;
                if (_view.Table.MeetsPreconditions(action, StateOf(node)))
                    Extend(node, action);
                if (Touched < pause)
                    continue;
                pause = Touched + 4096;
                yield return Pause.Here;
            }
        }
    }

    public void Dispose() => _nodes.Free();

    private static bool IsWithin(ReadOnlySpan<long> uses, ReadOnlySpan<long> others)
    {
        for (int budget = 0; budget < uses.Length; budget++)
        {
            if (uses[budget] > others[budget])
                return false;
        }

        return true;
    }

    private Span<long> Node(int node) => MemoryMarshal.CreateSpan(ref _nodes[(long)node * _width], _width);

    private Span<long> UsesOf(int node) => Node(node).Slice(Header, _budgets.Length);

    private Span<ulong> StateOf(int node) => MemoryMarshal.Cast<long, ulong>(Node(node)[(Header + _budgets.Length)..]);

    private int ValueOf(int variable, int node) => new FactReader(_view.Layout.Fields[variable], 0).Read(StateOf(node));

    private bool MeetsGoal(TaskPart part, int node) => part.Goal.TrueForAll(fact => ValueOf(fact.Variable, node) == fact.Value);

    private long UtilityOf(TaskPart part, int node)
    {
        long utility = 0;
        foreach (int variable in part.Variables)
            utility += _view.UtilitiesOf(variable)[ValueOf(variable, node)];
        Touched += part.Variables.Count;
        return utility;
    }

    private void AddStart()
    {
        _latestByHash.Clear();
        _nodes.Reserve(_width);
        Node(0).Clear();
        _view.Start[.._view.Layout.Words].CopyTo(StateOf(0));
        TryKeep();
        Node(0)[Path] = StepTree.Empty;
    }

    private void Extend(int parent, int action)
    {
        _nodes.Reserve((_count + 1L) * _width);
        Span<long> from = Node(parent), to = Node(_count);
        for (int index = 0; index < _budgets.Length; index++)
        {
            long amount = ledger.Amount(action, _budgets[index]);
            if (amount > ledger.Rooms[_budgets[index]] - from[Header + index])
                return;
            to[Header + index] = from[Header + index] + amount;
        }

        (to[IsBeaten], to[Gain]) = (0, from[Gain] + ledger.Gain(action));
        _view.Table.Apply(action, StateOf(parent), StateOf(_count));
        Touched += 8 + _width + _view.Structure.Axioms.Length;
        HasFailed |= Math.Abs(to[Gain]) > OspTask.MaxMagnitude / 2 || _count >= MostNodes;
        if (!HasFailed && TryKeep())
            to[Path] = paths.Append((int)from[Path], action);
    }

    /// <summary>Keeps the node that was written after the last one, unless its state has a path as good.</summary>
    private bool TryKeep()
    {
        Span<ulong> state = StateOf(_count);
        ulong hash = 0;
        foreach (ulong word in state)
            hash = (hash ^ word ^ (hash >> 29)) * 0x9E3779B97F4A7C15;
        long latest = _latestByHash.TryGetValue(hash, out int known) ? known : -1, gain = Node(_count)[Gain];
        for (ref long link = ref latest; link >= 0; Touched += 2)
        {
            int other = (int)link;
            bool isSame = state.SequenceEqual(StateOf(other));
            if (isSame && Node(other)[Gain] >= gain && IsWithin(UsesOf(other), UsesOf(_count)))
                return false;
            if (isSame && gain >= Node(other)[Gain] && IsWithin(UsesOf(_count), UsesOf(other)))
                (Node(other)[IsBeaten], link) = (1, Node(other)[NextAlike]);
            else
                link = ref Node(other)[NextAlike];
        }

        Node(_count)[NextAlike] = latest;
        _latestByHash[hash] = _count++;
        return true;
    }

    private void Enter(List<PartPlan> front, int node, long utilityOfFacts)
    {
        HasFailed |= Math.Abs(utilityOfFacts) > OspTask.MaxMagnitude / 2;
        var plan = new PartPlan(new long[shared.Length], utilityOfFacts + Node(node)[Gain], (int)Node(node)[Path]);
        for (int index = 0; index < _budgets.Length; index++)
        {
            if (Array.BinarySearch(shared, _budgets[index]) is >= 0 and int place)
                plan.Uses[place] = UsesOf(node)[index];
        }

        Touched += front.Count;
        if (front.Exists(other => other.Utility >= plan.Utility && IsWithin(other.Uses, plan.Uses)))
            return;
        front.RemoveAll(other => plan.Utility >= other.Utility && IsWithin(plan.Uses, other.Uses));
        front.Add(plan);
    }
}
