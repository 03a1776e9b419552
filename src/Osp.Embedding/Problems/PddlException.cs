namespace OspCompiled;

/// <summary>A problem could not be read or grounded: it has a mistake, uses what is not supported, or is past a limit.</summary>
public sealed class PddlException : Exception
{
    internal PddlException(ImmutableArray<PddlMessage> messages)
        : base(string.Join('\n', messages.Where(message => message.IsError))) => Messages = messages;

    /// <summary>The errors, and the warnings beside them.</summary>
    public ImmutableArray<PddlMessage> Messages { get; }
}
