using Osp.Search.Memory;
using Osp.Search.Storage;
using Osp.Search.Tasks;

namespace Osp.Search.Contracts;

/// <summary>All that the engine and the techniques are given: the task to read, and the places through which they work together.</summary>
internal sealed class SearchScope(StateSpace space)
{
    public StateSpace Space => space;

    public TaskView View { get; } = space.View;

    public MemoryAccount Memory => space.Memory;

    public Incumbent Incumbent { get; } = new(space.View);

    public Blackboard Board { get; } = new();

    public Legacy Legacy { get; } = new();

    public RunControl Control { get; } = new();
}
