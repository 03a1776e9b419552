namespace Osp.Model.Packing;

/// <summary>
/// The versions of the data in generated code. A library keeps the data that it was built with and may run on a later runtime,
/// so every version stays readable. A change to what is written, or to <see cref="StateLayout"/>, needs a new one.
/// </summary>
internal static class DataFormat
{
    /// <summary>Data that states no version.</summary>
    public const int First = 1;

    /// <summary>Adds numeric fluents, preferences and metrics.</summary>
    public const int Numeric = 2;

    public const int Current = Numeric;
}
