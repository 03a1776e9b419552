using Osp.Search.Storage;

namespace Osp.Search.Contracts;

/// <summary>An admissible bound that can also rank states, for the searches that look for good plans.</summary>
internal interface IGuide
{
    /// <summary>The table look-ups that one state takes.</summary>
    int Lookups { get; }

    IScorer CreateScorer();
}

/// <summary>One thread's way to apply an <see cref="IGuide"/>.</summary>
internal interface IScorer : IDisposable
{
    /// <summary>Removes the successors that cannot lead to a better plan, and writes a score for each of the others. Lower is better.</summary>
    /// <param name="successors">The states.</param>
    /// <param name="cutoff">What a better plan must do.</param>
    /// <param name="scores">Room for one score for each successor, or empty if none is wanted.</param>
    void Score(SuccessorBatch successors, Cutoff cutoff, Span<int> scores);
}
