namespace Osp.Search.Symbolic.Diagrams;

/// <summary>What a rule asks of one level and does to it. A rule is a list of these by rising level, and keeps all other levels.</summary>
/// <param name="Level">The level.</param>
/// <param name="Sources">The values that it accepts, as bits.</param>
/// <param name="Targets">The values that it may give, as bits; <see cref="Keep"/> to leave the value.</param>
internal readonly record struct LevelUpdate(int Level, uint Sources, uint Targets)
{
    public const uint Keep = 0;

    public LevelUpdate Reversed => Targets == Keep ? this : new LevelUpdate(Level, Targets, Sources);
}
