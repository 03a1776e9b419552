namespace Osp.Model.Numeric;

/// <summary>
/// A whole number of which more is never worse, such as a battery, or the time left on a clock. It is kept out of the packed state:
/// the search holds it in a label, and of two paths to one state drops the one that is no better in any label.
/// </summary>
/// <remarks>A resource that no operator raises is a budget, which is the paper's secondary cost.</remarks>
/// <param name="Name">The fluent that the user knows it by.</param>
/// <param name="Start">Its level in the initial state, at most <see cref="OspTask.MaxMagnitude"/> in size, as all its numbers are.</param>
/// <param name="AtEnd">The least level at which a plan may end, or <see cref="long.MinValue"/>.</param>
internal sealed record Resource(GroundName Name, long Start, long AtEnd = long.MinValue);

/// <summary>What one operator asks of a resource and does to it.</summary>
/// <param name="Resource">An index into the task's resources.</param>
/// <param name="Change">What it adds to the level, negative where it uses some up; or, with <paramref name="Sets"/>, the new level.</param>
/// <param name="AtLeast">The least level at which it applies.</param>
/// <param name="AtMost">
/// The highest level at which it applies. Whoever sets this must have proven that more is still never worse, in this sense: from a
/// higher level, each step can be matched by itself, by nothing, or by one free step with such a limit and then itself. That free step
/// must lead to packed states that are only ever reached at one level, or its own parent would be taken to dominate it.
/// </param>
/// <param name="Sets">Whether it assigns the level.</param>
internal readonly record struct ResourceUse(int Resource, long Change, long AtLeast = long.MinValue, long AtMost = long.MaxValue, bool Sets = false)
{
    public bool Allows(long level) => level >= AtLeast && level <= AtMost;

    /// <exception cref="OverflowException">The level passes <see cref="OspTask.MaxMagnitude"/>.</exception>
    public long After(long level) => Sets ? Change : Magnitudes.Checked(level + Change);
}
