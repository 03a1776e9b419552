using System.Collections;
using Osp.Model;

namespace Osp.Cli.Solving;

/// <summary>A plan's steps as <c>(action argument ...)</c>, each made as it is read: the text of a long plan may not fit in memory.</summary>
internal sealed class StepNames(OspTask task, IReadOnlyList<int> plan) : IReadOnlyCollection<string>
{
    public int Count => plan.Count;

    public IEnumerator<string> GetEnumerator()
    {
        for (int step = 0; step < plan.Count; step++)
            yield return task.Operators[plan[step]].Name.ToString();
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
