using Osp.Model;
using Osp.Model.Numeric;
using Osp.Pddl.Grounding;
using Osp.Pddl.Lifted;

namespace Osp.Pddl.Numerics;

/// <summary>Adds to a term, or assigns it, where a literal holds before the operator; the literal may be <see cref="Circuit.True"/>.</summary>
internal sealed record AtomUpdate(int Term, LinearForm Value, bool Adds, int Condition = Circuit.True)
{
    public bool IsConditional => Condition != Circuit.True;

    /// <summary>What it adds to the term.</summary>
    public LinearForm Change => Adds ? Value : Value.Minus(LinearForm.Of(Term));

    /// <summary>The same updates, with the unconditional additions to each term as one.</summary>
    public static AtomUpdate[] Merge(IEnumerable<AtomUpdate> updates) =>
    [
        .. updates.GroupBy(update => (update.Term, IsPlain: update.Adds && !update.IsConditional))
            .SelectMany(group => group.Key.IsPlain ? [new AtomUpdate(group.Key.Term, LinearForm.Sum(group.Select(update => update.Value)), Adds: true)] : group.AsEnumerable())
            .Where(update => update is not { Adds: true, Value: { IsConstant: true, Constant.Sign: 0 } }),
    ];
}

/// <summary>What an operator of a task with numbers does to them.</summary>
internal sealed class OperatorNumbers(AtomUpdate[] updates)
{
    public AtomUpdate[] Updates { get; set; } = updates;

    /// <summary>The updates that count violations of preferences. Known once the task is encoded, as are the other two.</summary>
    public AtomUpdate[] Violations { get; set; } = [];

    public NumericEffects Effects { get; set; } = NumericEffects.None;

    /// <summary>For an operator that waits until a threshold, that threshold's number from 1; otherwise 0.</summary>
    public int Wait { get; set; }
}

/// <summary>What an auxiliary atom says: that a form, whose first factor is 1, is zero, positive, or either.</summary>
/// <param name="form">Without static terms.</param>
/// <param name="signs">Never <see cref="Signs.Negative"/>, which the atom's negation stands for.</param>
/// <param name="limits">The static terms that went into the form's constant.</param>
internal sealed class AtomComparison(LinearForm form, Signs signs, Summand[] limits)
{
    public LinearForm Form { get; } = form;

    public Signs Signs { get; } = signs;

    /// <summary>The static terms that went into the constant wherever the user wrote this comparison.</summary>
    public Summand[] Limits { get; set; } = limits;
}

/// <summary>An instance of a goal preference, or a formula with a utility.</summary>
/// <param name="Literal">What is wished for: a literal, <see cref="Circuit.True"/> or <see cref="Circuit.False"/>.</param>
/// <param name="Name">For a reward that has no atom to be named after.</param>
/// <param name="Counter">The term that counts the preference's violations; -1 for a utility.</param>
/// <param name="Utility">The utility; null for a preference.</param>
internal sealed record AtomWish(int Literal, GroundName Name, int Counter, FormulaUtility? Utility = null);

/// <summary>The numbers of an <see cref="AtomTask"/>, beside what its operators do to them.</summary>
internal sealed class NumericTask(TermTable terms)
{
    public TermTable Terms { get; } = terms;

    /// <summary>By atom.</summary>
    public Dictionary<int, AtomComparison> Comparisons { get; } = [];

    public List<AtomWish> Wishes { get; } = [];

    /// <summary>The metric, where the search is to optimise it. Each of its terms has its <see cref="GroundTerm.Worth"/>.</summary>
    public LinearForm? Metric { get; set; }

    /// <summary>Whether some cost depends on the state or is no decimal, so that operators' costs do not add up to a plan's.</summary>
    public bool HasComputedCosts { get; set; }

    /// <summary>The literals that hold where an action would change a fluent twice, and the action.</summary>
    public List<(int Literal, Subject Action)> Conflicts { get; } = [];
}
