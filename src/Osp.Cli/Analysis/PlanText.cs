using System.Collections;
using OspCompiled;

namespace Osp.Cli.Analysis;

/// <summary>The steps of a plan from the library, each made into text as it is read.</summary>
internal sealed class PlanText(ImmutableArray<PlanStep> plan) : IReadOnlyCollection<string>
{
    public int Count => plan.Length;

    public IEnumerator<string> GetEnumerator() => plan.Select(step => step.ToString()).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
