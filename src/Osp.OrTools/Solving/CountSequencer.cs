using Osp.OrTools.Modelling;
using Osp.OrTools.Structure;
using Osp.Search.Tasks;

namespace Osp.OrTools.Solving;

/// <summary>
/// Looks for an order of a solution's jobs where there is no tour to follow. It is a depth-first search that takes without choice a job that
/// is in no other's way, and turns back as soon as the jobs that are left could not reach the solution's last state even without deletes.
/// </summary>
internal sealed class CountSequencer
{
    /// <summary>A longer solution is left alone, which bounds the recursion.</summary>
    private const int MostSteps = 2000;

    /// <summary>The jobs that it may look at in all: a few hundredths of a second.</summary>
    private const long MostWork = 5_000_000;

    private readonly TaskView _view;
    private readonly Job[] _jobs;
    private readonly int[] _left;
    private readonly int[] _wanted;
    private readonly long _claimed;

    /// <summary>For each fact, the steps still to come that need it; that use it up, and the last state if that has it; and that may set it.</summary>
    private readonly int[] _needs, _takes, _gives;

    /// <summary>For each variable, the steps still to come that may change it from any value.</summary>
    private readonly int[] _overwrites;
    private readonly int[] _reachedIn;
    private readonly HashSet<ulong> _failed = [];
    private readonly List<int> _plan = [];
    private int _round;
    private long _work;

    private CountSequencer(PlanModel model, long[] solution)
    {
        (_view, _claimed) = (model.Shape.View, model.Utility.ValueIn(solution));
        int facts = _view.Facts.Count;
        (_needs, _takes, _gives, _reachedIn, _overwrites) = (new int[facts], new int[facts], new int[facts], new int[facts], new int[_view.Variables.Length]);
        _jobs = [.. model.Shape.Jobs.Where(job => model.Counts.CountIn(job, solution) > 0)];
        _left = new int[_jobs.Length];
        for (int index = 0; index < _jobs.Length; index++)
            Owe(index, model.Counts.CountIn(_jobs[index], solution));
        bool Matters(int fact, int variable) => _view.Utilities[fact] > _view.RangeOf(variable).Worst || _view.Goal.Any(goal => _view.Facts.Number(goal) == fact);
        _wanted = [.. Enumerable.Range(0, _view.Variables.Length).Where(model.Shape.Graphs.IsRead)
            .SelectMany(variable => Enumerable.Range(_view.Facts.First(variable), _view.Variables[variable].Size).Where(fact => Programme.Holds(model.Final[fact], solution) && Matters(fact, variable)))];
        foreach (int fact in _wanted)
            _takes[fact]++;
    }

    /// <summary>A plan with the utility that the solution claims, if it finds one.</summary>
    public static int[]? Order(PlanModel model, long[] solution) =>
        new CountSequencer(model, solution) is var sequencer && sequencer._left.Sum(count => (long)count) <= MostSteps && sequencer.Search(sequencer._view.Start.ToArray(), 0, 0) ? [.. sequencer._plan] : null;

    /// <summary>The same whatever the order of the steps. Two sets of steps that share it only make the search miss an order.</summary>
    private static ulong Signature(int job) => ((ulong)job + 1) * 0x9E3779B97F4A7C15 is var mixed ? (mixed ^ (mixed >> 31)) * 0xD6E8FEB86659FD93 : 0;

    private bool Search(ulong[] state, long cost, ulong signature)
    {
        if (cost <= _view.Costs.Bound && _view.IsGoal(state) && _view.UtilityOf(state, cost) >= _claimed)
            return true;
        if (_work > MostWork || !_failed.Add(signature) || !MayFinish(state))
            return false;
        ulong[] after = new ulong[state.Length];
        int[] options = [.. Enumerable.Range(0, _jobs.Length).Where(index => _left[index] > 0 && _view.TryApply(_jobs[index].Action, state, after) && !Wastes(_jobs[index], state))];
        int harmless = Array.FindIndex(options, index => Hindered(index, state) == 0);
        foreach (int index in harmless >= 0 ? [options[harmless]] : options.OrderBy(index => Hindered(index, state)).ToArray())
        {
            _view.TryApply(_jobs[index].Action, state, after);
            Owe(index, -1);
            _plan.Add(_jobs[index].Action);
            if (Search(after, checked(cost + _view.Costs[_jobs[index].Action]), signature + Signature(index)))
                return true;
            _plan.RemoveAt(_plan.Count - 1);
            Owe(index, 1);
        }

        return false;
    }

    private int FactIn(ulong[] state, int variable) => new FactReader(_view.Layout.Fields[variable], _view.Facts.First(variable)).Read(state);

    private void Owe(int index, int times)
    {
        _left[index] += times;
        foreach (int need in _jobs[index].Needs)
            _needs[need] += times;
        foreach (Change change in _jobs[index].Changes)
        {
            _gives[change.To] += times;
            if (change is { IsCertain: true, From: >= 0 })
                _takes[change.From] += times;
            else
                _overwrites[change.Variable] += times;
        }
    }

    /// <summary>Whether a job would set a fact that holds already, although each time that it is set is needed.</summary>
    private bool Wastes(Job job, ulong[] state) => Array.Exists(job.Changes, change => FactIn(state, change.Variable) == change.To && _takes[change.To] > _gives[change.To]);

    /// <summary>The other steps that might have to come before a job, as they need what it ends or would undo what it sets.</summary>
    private int Hindered(int index, ulong[] state)
    {
        int steps = _view.Operators[_jobs[index].Action].Numeric.Uses.Length;
        foreach (Change change in _jobs[index].Changes)
        {
            int now = FactIn(state, change.Variable);
            bool isFromAnywhere = change is not { IsCertain: true, From: >= 0 };
            steps += now == change.To ? _takes[now] : _needs[now] - (_jobs[index].Needs.Contains(now) ? _left[index] : 0);
            steps += _overwrites[change.Variable] == _gives[change.To] && isFromAnywhere ? 0 : _overwrites[change.Variable] - (isFromAnywhere ? _left[index] : 0);
        }

        return steps;
    }

    private bool MayFinish(ulong[] state)
    {
        _round++;
        for (int variable = 0; variable < _overwrites.Length; variable++)
        {
            _reachedIn[FactIn(state, variable)] = _round;
            if (_view.Variables[variable].IsDerived)
                _reachedIn.AsSpan(_view.Facts.First(variable), _view.Variables[variable].Size).Fill(_round);
        }

        List<Job> waiting = [.. _jobs.Where((_, index) => _left[index] > 0)];
        _work += _jobs.Length + (_overwrites.Length / 4);
        do
            _work += waiting.Count;
        while (waiting.RemoveAll(TryReach) > 0);
        return Array.TrueForAll(_wanted, fact => _reachedIn[fact] == _round);
    }

    private bool TryReach(Job job)
    {
        foreach (int need in job.Needs)
        {
            if (_reachedIn[need] != _round)
                return false;
        }

        foreach (Change change in job.Changes)
            _reachedIn[change.To] = _round;
        return true;
    }
}
