namespace Osp.OrTools.Structure;

/// <summary>An operator that the model counts: one that is of some use and is no move.</summary>
/// <param name="action">Its index in the task.</param>
/// <param name="changes">What it may change.</param>
/// <param name="needs">Its preconditions on variables that are no movers, by their numbers.</param>
internal sealed class Job(int action, Change[] changes, int[] needs)
{
    public int Action => action;

    public Change[] Changes => changes;

    public int[] Needs => needs;

    /// <summary>See <see cref="TaskSurvey.OnlySpends"/>.</summary>
    public required bool OnlySpends { get; init; }

    /// <summary>Whether no plan has it twice, or counting it once loses nothing but costs.</summary>
    public required bool CountsOnce { get; init; }

    /// <summary>Where it happens: a stop of each mover that it needs.</summary>
    public List<Stop> Stops { get; } = [];
}

/// <summary>A node of a mover's circuit: a value of the mover, at the first time that it is needed there for some purpose.</summary>
/// <param name="mover">Whose stop it is.</param>
/// <param name="place">The value.</param>
internal sealed class Stop(Mover mover, int place)
{
    public Mover Mover => mover;

    public int Place => place;

    public List<Job> Jobs { get; } = [];

    /// <summary>The facts that moves set when they pass here.</summary>
    public List<int> Marks { get; } = [];

    /// <summary>Whether it stands for the first time of its one job, so that what holds before and after that job holds here.</summary>
    public bool IsTimed { get; init; }

    /// <summary>Whether a move must lead here, even if the mover is at this place already.</summary>
    public bool NeedsArrival { get; init; }
}
