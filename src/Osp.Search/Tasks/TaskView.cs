using Osp.Model;
using Osp.Model.Packing;
using Osp.Runtime;
using Osp.Search.Memory;
using Osp.Search.MultiCost;

namespace Osp.Search.Tasks;

/// <summary>
/// The task as one search sees it, with the situation's start, utilities, costs and goal in place of the original ones. It does not change while
/// a search runs, so any thread may read it. A planner has one and refreshes it between searches, so that a warm solve allocates nothing.
/// </summary>
/// <remarks>A <em>state</em> here is <see cref="Words"/> words: the packed variables and fluents, and then the <see cref="Labels"/>.</remarks>
internal sealed class TaskView
{
    private readonly OspTask _task;
    private readonly Situation _situation;
    private readonly ulong[] _start;
    private readonly Lock _lock = new();
    private OspTask? _relaxed;
    private H2Mutexes? _mutexes;
    private Entanglement? _entanglement;
    private MutexGroupIndex? _groups;

    public TaskView(OspTask task, Situation situation, ReadOnlySpan<ulong> masks, ReadOnlySpan<long> deltaCosts, MemoryAccount memory)
    {
        (_task, _situation, Layout) = (task, situation, new StateLayout(task.Structure));
        Rules = new PackedRules(task.Structure, Layout);
        Costs = new CostModel(task, situation);
        Labels = new Labels(task, situation, Costs, Rules, Layout.Words);
        Paths = new PathValue(task, situation, Costs, Labels);
        Table = new OperatorTable(task, Layout, situation, Costs, Rules, masks, deltaCosts, memory);
        _start = new ulong[MostWords];
    }

    public TaskStructure Structure => _task.Structure;

    public ImmutableArray<Variable> Variables => _task.Variables;

    /// <summary>For their preconditions and effects. What they cost now is in <see cref="Costs"/> and <see cref="Labels"/>.</summary>
    public ImmutableArray<GroundOperator> Operators => _task.Operators;

    public ImmutableArray<ImmutableArray<Fact>> MutexGroups => _task.Traits.MutexGroups;

    public FactNumbering Facts => _situation.Facts;

    public StateLayout Layout { get; }

    public PackedRules Rules { get; }

    public CostModel Costs { get; }

    public Labels Labels { get; }

    public PathValue Paths { get; }

    public OperatorTable Table { get; }

    public int Words => Layout.Words + Labels.Count;

    /// <summary>The most <see cref="Words"/> that any search of the task has.</summary>
    public int MostWords => Layout.Words + Labels.Capacity;

    /// <summary>Whether a plan's utility is that of its facts, and only the main cost limits it.</summary>
    public bool HasOneCost => Labels.Count == 0 && Costs.Weight == 0;

    public ReadOnlySpan<ulong> Start => _start.AsSpan(0, Words);

    public ImmutableArray<Fact> Goal => _situation.Goal;

    /// <summary>The utility of each fact, by its number.</summary>
    public ReadOnlySpan<long> Utilities => _situation.Utilities;

    public long ConstantUtility => _situation.ConstantUtility;

    /// <summary>The paper's M: the utility of every variable at its best.</summary>
    public long MaxUtility => Table.MaxUtility;

    /// <summary>Rises with every change but those of the start and the bounds.</summary>
    public long Revision { get; private set; }

    /// <summary>
    /// The task with the main cost alone, and with its comparisons free to change at no cost. Every plan is a plan of it too, and
    /// is worth no less there but for its gains. Its first operators are the <see cref="AllowedOperators"/>.
    /// </summary>
    public OspTask Relaxed
    {
        get
        {
            lock (_lock)
                return _relaxed ??= Relax();
        }
    }

    /// <summary>The one table of h² mutexes, which each user completes; null if the task is too large for it.</summary>
    public H2Mutexes? Mutexes
    {
        get
        {
            lock (_lock)
                return _mutexes ??= H2Mutexes.Fits(Facts) ? new H2Mutexes(Relaxed, Facts) : null;
        }
    }

    /// <remarks>Threads that ask at once may each make one, and all are alike.</remarks>
    public MutexGroupIndex Groups => Volatile.Read(ref _groups) ?? Interlocked.CompareExchange(ref _groups, new MutexGroupIndex(MutexGroups, Facts), null) ?? _groups;

    public Entanglement Entanglement => _entanglement ??= new Entanglement(Structure);

    /// <summary>Only between searches. It is quick when no more than the start state or a bound has changed.</summary>
    public void Refresh(in Purpose purpose)
    {
        if (Costs.Refresh(purpose))
        {
            Labels.Refresh();
            Table.Refresh();
            Revision++;
        }

        Span<ulong> start = _start.AsSpan(0, Words);
        Layout.Pack(_situation.Start, start);
        Rules.Initialize(start[..Layout.Words], _situation.Fluents);
        Labels.WriteStart(start);
        Paths.Refresh(start);
        (_relaxed, _mutexes) = (null, null);
    }

    public bool IsAllowed(int action) => !_situation.IsForbidden(action);

    public IEnumerable<int> AllowedOperators() => _situation.AllowedOperators();

    /// <summary>What the user is told that an operator costs, whichever the main cost is.</summary>
    public long OwnCost(int action) => _situation.CostOf(action);

    /// <summary>The bound on the sum of <see cref="OwnCost"/>, or <see cref="OspTask.NoBound"/>.</summary>
    public long OwnBound => _situation.Bound;

    public long PenaltyOf(int action) => _situation.PenaltyOf(action);

    public ReadOnlySpan<long> UtilitiesOf(int variable) => _situation.UtilitiesOf(variable);

    public UtilityRange RangeOf(int variable) => OperatorTable.RangeOf(UtilitiesOf(variable));

    public int StartValue(int variable) => new FactReader(Layout.Fields[variable], 0).Read(Start);

    /// <summary>Whether a plan may end in a state, the main cost aside.</summary>
    public bool IsGoal(ReadOnlySpan<ulong> state) => Table.MeetsGoal(state) && Labels.AllowEnd(state);

    /// <summary>The utility of a plan that ends in a state at some main cost.</summary>
    public long UtilityOf(ReadOnlySpan<ulong> state, long cost) => Paths.Net(Table.WorthOf(state).Utility, state, cost);

    /// <summary>Writes the state after an operator into other memory; false if the operator does not apply, the main cost aside.</summary>
    public bool TryApply(int action, ReadOnlySpan<ulong> state, Span<ulong> successor) =>
        IsAllowed(action) && Table.MeetsPreconditions(action, state) && TryApplyEnabled(action, state, successor);

    /// <summary>The same for an allowed operator whose preconditions are known to hold.</summary>
    public bool TryApplyEnabled(int action, ReadOnlySpan<ulong> state, Span<ulong> successor)
    {
        if (Labels.Count > 0 && !Labels.TryApply(action, state, successor))
            return false;
        Table.Apply(action, state, successor);
        return true;
    }

    private OspTask Relax()
    {
        if (_situation.IsOriginal && Costs.Main == new MainCost(CostSource.Cost) && HasOneCost)
            return _task;
        int[] start = new int[Variables.Length];
        Layout.Unpack(Start, start);
        IEnumerable<GroundOperator> operators = AllowedOperators().Select(index => new GroundOperator(Operators[index].Name, Operators[index].Preconditions, Operators[index].Effects, Costs[index]));
        Scale costScale = Costs.Main is { Source: CostSource.Cost, Shift: 0 } ? _situation.CostScale : default;
        return new OspTask(
            FreeVariables.In(new TaskStructure(Variables, [.. operators], Structure.Axioms), Structure.IsComparison),
            [.. start],
            _situation.Rewards(),
            Math.Max(0, Costs.Bound),
            Goal,
            new TaskTraits(costScale, _situation.UtilityScale, _situation.IsClassical, MutexGroups));
    }
}
