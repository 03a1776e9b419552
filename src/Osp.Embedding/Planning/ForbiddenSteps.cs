using Osp.Search.Engine;

namespace OspCompiled;

/// <summary>The steps, and the whole actions, that a planner may not use.</summary>
internal sealed class ForbiddenSteps(ProblemScope scope, StepTable table)
{
    private readonly KeySet _steps = new(table.Keys);
    private readonly bool[] _actions = new bool[scope.Schema.Lifted.Actions.Length];

    /// <summary>Rises with each change.</summary>
    public long Version { get; private set; }

    public bool Contains(PlanStep step)
    {
        int action = scope.Schema.ActionOf(step);
        return _actions[action] || _steps.Contains(scope.Fill(stackalloc int[step.Arguments.Length + 1], action, step.Arguments.AsSpan()));
    }

    public void Set(PlanStep step, bool isForbidden)
    {
        int action = scope.Schema.ActionOf(step);
        Version += _steps.Set(_steps.Intern(scope.Fill(stackalloc int[step.Arguments.Length + 1], action, step.Arguments.AsSpan())), isForbidden) ? 1 : 0;
    }

    public void Set(string action, bool isForbidden)
    {
        _actions[scope.Schema.Actions[action]] = isForbidden;
        Version++;
    }

    public void Clear()
    {
        _steps.Clear();
        _actions.AsSpan().Clear();
        Version++;
    }

    public void WriteTo(Situation situation)
    {
        ReadOnlySpan<int> ids = table.Ids;
        for (int action = 0; action < ids.Length; action++)
            situation.SetForbidden(action, _steps[ids[action]] || _actions[table.Keys[ids[action]][0]]);
    }
}
