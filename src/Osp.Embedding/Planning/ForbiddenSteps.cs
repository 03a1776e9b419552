namespace OspCompiled;

/// <summary>The steps that a planner may not use: single ones, whole actions, and those that the application's filter rejects.</summary>
internal sealed class ForbiddenSteps(ProblemScope scope, StepTable table)
{
    private readonly KeySet _steps = new(table.Keys);
    private readonly bool[] _actions = new bool[scope.Schema.Lifted.Actions.Length];

    /// <summary>Rises with each change. A filter can change its answers unseen.</summary>
    public long Version { get; private set; }

    public Func<PlanStep, bool>? Filter
    {
        get;
        set => (field, Version) = (value, Version + 1);
    }

    public bool Contains(PlanStep step)
    {
        ArgumentNullException.ThrowIfNull(step);
        ReadOnlySpan<int> key = scope.FillStep(stackalloc int[step.Arguments.Length + 1], step);

        // The filter may match on generated classes, which a step from elsewhere lacks.
        return _actions[key[0]] || _steps.Contains(key) || Filter?.Invoke(table.Find(key) ?? scope.StepOf(key)) == false;
    }

    public bool Contains(int action)
    {
        int id = table.Ids[action];
        return _steps[id] || _actions[table.Keys[id][0]] || Filter?.Invoke(table.StepOf(action)) == false;
    }

    public void Set(PlanStep step, bool isForbidden)
    {
        ArgumentNullException.ThrowIfNull(step);
        Version += _steps.Set(_steps.Intern(scope.FillStep(stackalloc int[step.Arguments.Length + 1], step)), isForbidden) ? 1 : 0;
    }

    public void Set(string action, bool isForbidden)
    {
        foreach (int namesake in scope.Schema.NamesakesOf(scope.Schema.Actions[action]))
            _actions[namesake] = isForbidden;
        Version++;
    }

    public void Clear()
    {
        _steps.Clear();
        _actions.AsSpan().Clear();
        Filter = null;
    }
}
