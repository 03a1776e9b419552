using Osp.Search;

namespace OspCompiled;

/// <summary>A <see cref="SolveOptions.Progress"/> that also follows an explanation's further searches.</summary>
internal interface IExplanationProgress : IProgress<SearchProgress>
{
    /// <summary>Called before each of them.</summary>
    /// <param name="question">What is asked, in a few words.</param>
    /// <param name="soFar">Gives the answers until now, with the rest undecided. Any thread may call it.</param>
    void Asking(string question, Func<Explanation> soFar);
}
