using System.ComponentModel;
using System.Runtime.CompilerServices;
using Osp.Model;
using Osp.Model.Packing;

namespace Osp.Runtime;

/// <summary>The layout, masks and decision tree of generated code, as data built at run time. Immutable.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct TableTask : IPackedTask
{
    private readonly TreeTable _tree;
    private readonly ulong[] _masks;
    private readonly long[] _deltas;

    /// <summary>Builds the tables of a task.</summary>
    public TableTask(OspTask task)
    {
        var layout = new StateLayout(task.Structure);
        Words = layout.Words;
        _tree = new TreeTable(SuccessorTree.Build(task.Structure, layout), layout);
        _masks = new ulong[task.Operators.Length * 2L * Words];
        _deltas = new long[task.Operators.Length];
        for (int index = 0; index < _deltas.Length; index++)
        {
            OperatorEncoding.WriteMasks(layout, task.Operators[index], _masks.AsSpan(index * 2 * Words, 2 * Words));
            _deltas[index] = OperatorEncoding.StateDeltaCost(task, task.Operators[index]);
        }
    }

    /// <inheritdoc/>
    public int Words { get; }

    /// <inheritdoc/>
    public ReadOnlySpan<ulong> EffectMasks => _masks;

    /// <inheritdoc/>
    public ReadOnlySpan<long> StateDeltaCosts => _deltas;

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Applicable(ref ulong state, ref int operators) => _tree.Applicable(ref state, ref operators);
}
