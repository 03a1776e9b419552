using System.ComponentModel;

namespace Osp.Runtime;

/// <summary>
/// Conditional effects, arithmetic and axioms as code. A generated task struct implements this too if it has any, and they fit
/// the size budget; otherwise they are interpreted. It is not for use by hand.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface ICompiledRules
{
    /// <summary>Finishes a successor to which the operator's masks have been applied.</summary>
    /// <param name="action">The operator.</param>
    /// <param name="state">The first word of the state before it.</param>
    /// <param name="successor">The first word of the successor, which must not overlap that state.</param>
    void Complete(int action, ref ulong state, ref ulong successor);

    /// <summary>The part of an operator's penalty that depends on the state before it.</summary>
    long VariablePenalty(int action, ref ulong state);
}
