using System.ComponentModel;
using Osp.Model;

namespace Osp.Runtime;

/// <summary>
/// What the search asks of a task. It takes the task as a struct type argument, so these calls are direct and
/// <see cref="Words"/> is a constant. Generated code implements this; it is not for use by hand.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IPackedTask
{
    /// <summary>The 64-bit words in a packed state.</summary>
    int Words { get; }

    /// <summary>For each operator and word: the bits that it keeps, then the bits that it sets.</summary>
    ReadOnlySpan<ulong> EffectMasks { get; }

    /// <summary>For each operator: the utility that it loses minus the utility that it gains.</summary>
    ReadOnlySpan<long> StateDeltaCosts { get; }

    /// <summary>Lists the operators that are applicable in a state, and returns their number.</summary>
    /// <param name="state">The first word of a packed state.</param>
    /// <param name="operators">The first of one more slots than there are operators.</param>
    int Applicable(ref ulong state, ref int operators);
}

/// <summary>A task whose successor code the generator wrote.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface ICompiledTask : IPackedTask
{
    /// <summary>The task as data, for heuristics and for the names in plans.</summary>
    OspTask Model { get; }
}
