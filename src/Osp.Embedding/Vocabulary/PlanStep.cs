using System.ComponentModel;
using System.Text.Json.Serialization;
using Osp.Pddl.Lifted;
using OspCompiled.CompilerServices;

namespace OspCompiled;

/// <summary>An action applied to objects, such as <c>(fly kite base cliff)</c>. The generator derives a class from this for each action.</summary>
public class PlanStep : IEquatable<PlanStep>
{
    /// <summary>For System.Text.Json. A problem finds the step by its names, and <see cref="PlanningProblem.GetStep(PlanStep)"/> gives it its generated class.</summary>
    [JsonConstructor]
    [EditorBrowsable(EditorBrowsableState.Never)]
    public PlanStep(string action, ImmutableArray<PddlObject> arguments)
    {
        (Action, Arguments) = (PddlObject.Lower(action), arguments.IsDefault ? throw new ArgumentNullException(nameof(arguments)) : arguments);
        PddlObject.ThrowIfMissing(arguments.AsSpan(), Action);
    }

    /// <summary>For generated code.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected PlanStep(GeneratedDomain domain, int action, ImmutableArray<PddlObject> arguments)
        : this(domain.Schema.Lifted, action, arguments)
    {
    }

    internal PlanStep(LiftedDomain domain, int action, ImmutableArray<PddlObject> arguments)
        : this(domain.Actions[action].Name, arguments) => (Declaration, Index) = (domain.Actions[action], action);

    /// <summary>The action's name in PDDL.</summary>
    public string Action { get; }

    /// <summary>The objects, in order.</summary>
    public ImmutableArray<PddlObject> Arguments { get; }

    /// <summary>Null in a step of no domain.</summary>
    internal LiftedAction? Declaration { get; }

    internal int Index { get; }

    /// <summary>Whether two steps read the same in PDDL.</summary>
    public static bool operator ==(PlanStep? left, PlanStep? right) => left is null ? right is null : left.Equals(right);

    /// <summary>Whether two steps read differently in PDDL.</summary>
    public static bool operator !=(PlanStep? left, PlanStep? right) => !(left == right);

    /// <inheritdoc/>
    public bool Equals(PlanStep? other) => other is not null && Action == other.Action && Arguments.AsSpan().SequenceEqual(other.Arguments.AsSpan());

    /// <inheritdoc/>
    public sealed override bool Equals(object? obj) => Equals(obj as PlanStep);

    /// <inheritdoc/>
    public sealed override int GetHashCode() => PddlObject.Hash(Action, Arguments.AsSpan());

    /// <summary>The step as a plan file writes it.</summary>
    public sealed override string ToString() => PddlObject.Print(Action, Arguments.AsSpan());
}
