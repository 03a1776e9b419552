using Osp.Pddl.Diagnostics;
using Osp.Pddl.Text;

namespace Osp.Pddl.Grounding;

/// <summary>The part of the input that is being ground, such as <c>action 'fly'</c>.</summary>
internal sealed record Subject(string Kind, string? Name, SourceSpan Span)
{
    public override string ToString() => Name is null ? Kind : $"{Kind} '{Name}'";
}

/// <summary>Unwinds a translation that cannot go on. <see cref="Translator"/> turns it into its diagnostic.</summary>
internal sealed class RefusalException(DiagnosticKind kind, SourceSpan span, string message) : Exception(message)
{
    public DiagnosticKind Kind { get; } = kind;

    public SourceSpan Span { get; } = span;
}

/// <summary>Counts a translation's work and output against the limits, and watches its cancellation token.</summary>
internal sealed class Meter(Limits limits, Subject subject, CancellationToken cancellation)
{
    private const int StepsPerOperator = 50;
    private const int SizePerOperator = 8;
    private const int StepsBetweenPolls = 1 << 14;

    // A low operator limit must not refuse a task that keeps within it.
    private readonly long _maxSteps = StepsPerOperator * Math.Max(limits.MaxOperators, 200_000L);
    private readonly long _maxSize = SizePerOperator * Math.Max(limits.MaxOperators, 200_000L);
    private long _steps;
    private long _nextPoll;
    private long _size;
    private int _facts;

    /// <summary>What a refusal blames.</summary>
    public Subject Subject { get; set; } = subject;

    public int MaxOperators => limits.MaxOperators;

    public void Poll() => cancellation.ThrowIfCancellationRequested();

    /// <summary>Counts work that need not lead to any output, such as the steps of a join.</summary>
    public void Step(int steps = 1)
    {
        _steps += steps;
        if (_steps >= _nextPoll)
            CheckSteps();
    }

    /// <summary>Counts stored conditions and effects.</summary>
    public void Store(int size)
    {
        CheckRoom(size);
        _size += size;
    }

    public bool HasRoom(long size) => _size + size <= _maxSize;

    /// <summary>Refuses early what <see cref="Store"/> would refuse once it is complete.</summary>
    public void CheckRoom(int size)
    {
        if (!HasRoom(size))
            throw TooLarge($"{_maxSize} stored conditions and effects", SizePerOperator);
    }

    /// <summary>Starts the count of <see cref="Store"/> again, for a stage that rewrites the whole task.</summary>
    public void ResetStore() => _size = 0;

    public void AddFact()
    {
        if (++_facts > limits.MaxFacts)
        {
            throw new RefusalException(Catalogue.TooManyFacts, Subject.Span,
                $"Grounding {Subject} passes the limit of {limits.MaxFacts} facts. {Limits.RaiseFacts}");
        }
    }

    public void CheckOperators(int count)
    {
        if (count > limits.MaxOperators)
        {
            throw new RefusalException(Catalogue.TooManyOperators, Subject.Span,
                $"Grounding {Subject} passes the limit of {limits.MaxOperators} operators. {Limits.RaiseOperators}");
        }
    }

    private void CheckSteps()
    {
        Poll();
        if (_steps > _maxSteps)
            throw TooLarge($"{_maxSteps} steps of matching and expansion", StepsPerOperator);
        _nextPoll = _steps + StepsBetweenPolls;
    }

    private RefusalException TooLarge(string limit, int perOperator) => new(Catalogue.GroundingTooLarge, Subject.Span,
        $"Grounding {Subject} passes the limit of {limit}, which is {perOperator} times the operator limit. {Limits.RaiseOperators}");
}
