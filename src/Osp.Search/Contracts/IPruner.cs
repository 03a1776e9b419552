using Osp.Search.Storage;

namespace Osp.Search.Contracts;

/// <summary>Knowledge that lets the engine drop states without losing every best plan, such as a bound or a dominance relation. Threads share it.</summary>
internal interface IPruner
{
    /// <summary>Whether it would drop so many parents, were move pruning not relying on them, that operators should be tried in every order.</summary>
    bool WantsEveryOrder { get; }

    IStateFilter CreateFilter();
}

/// <summary>One thread's way to apply an <see cref="IPruner"/>. It may let any state pass, and should rest while it costs more than it saves.</summary>
internal interface IStateFilter : IDisposable
{
    /// <summary>Removes states that are about to be expanded. Unless it is a bound, it must heed <see cref="ParentBatch.AreReliedOn"/>.</summary>
    /// <param name="parents">The states.</param>
    /// <param name="cutoff">What a better plan must do.</param>
    /// <param name="branching">The successors that a parent has on average.</param>
    void FilterParents(ParentBatch parents, Cutoff cutoff, int branching);

    /// <summary>Removes states that are about to be stored. Most of them are duplicates.</summary>
    void FilterSuccessors(SuccessorBatch successors, Cutoff cutoff);
}
