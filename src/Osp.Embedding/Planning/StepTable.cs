using Osp.Model;

namespace OspCompiled;

/// <summary>The step behind each ground operator, made ahead so that reading a plan allocates nothing. Several operators may share one.</summary>
internal sealed class StepTable
{
    private readonly List<PlanStep> _steps = [];
    private readonly int[] _ids;

    public StepTable(ProblemScope scope, OspTask task)
    {
        _ids = new int[task.Operators.Length];
        for (int action = 0; action < _ids.Length; action++)
        {
            _ids[action] = Keys.Intern(scope.StepKeyOf(task.Operators[action].Name));
            if (_ids[action] == _steps.Count)
                _steps.Add(scope.StepOf(Keys[_ids[action]]));
        }
    }

    public KeyTable Keys { get; } = new();

    /// <summary>For each operator, the number of its step's key.</summary>
    public ReadOnlySpan<int> Ids => _ids;

    public PlanStep? Find(ReadOnlySpan<int> key) => Keys.Find(key) is >= 0 and int id ? _steps[id] : null;

    public PlanStep StepOf(int action) => _steps[_ids[action]];
}
