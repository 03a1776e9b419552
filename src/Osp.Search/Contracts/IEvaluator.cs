namespace Osp.Search.Contracts;

/// <summary>An admissible heuristic that is asked for one state at a time, and on one thread.</summary>
internal interface IEvaluator
{
    /// <summary>The value of a state through which no plan leads.</summary>
    public const long NoPlan = long.MinValue;

    /// <summary>At least the utility of every plan through a state, reached at some main cost, that keeps within a bound on that cost.</summary>
    long UpperBound(ReadOnlySpan<ulong> state, long cost, long bound);
}
