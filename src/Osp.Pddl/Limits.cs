using System.Runtime.ExceptionServices;

namespace Osp.Pddl;

/// <summary>The sizes past which a task is refused, so that no input exhausts its host's stack or memory.</summary>
internal sealed record Limits(
    int MaxFileBytes = 64 << 20,
    int MaxNestingDepth = 200,
    int MaxOperators = 3_000_000,
    int MaxFacts = 2_000_000)
{
    /// <summary>No setting raises the nesting limit past this.</summary>
    public const int NestingCeiling = 10_000;

    /// <summary>No setting raises the file size limit past this many megabytes: a string holds little more.</summary>
    public const int FileMegabytesCeiling = 1000;

    public const string RaiseFileSize = "Raise it with --max-file-size, the MSBuild property OspMaxFileSize or the option MaxFileSize.";
    public const string RaiseDepth = "Raise it with --max-depth, the MSBuild property OspMaxDepth or the option MaxDepth.";
    public const string RaiseOperators = "Raise it with --max-operators, the MSBuild property OspMaxOperators or the option MaxOperators.";
    public const string RaiseFacts = "Raise it with --max-facts, the MSBuild property OspMaxFacts or the option MaxFacts.";

    private const int StackBytesPerLevel = 4096;

    public static Limits Default { get; } = new();

    /// <summary>The nesting limit in force.</summary>
    public int Depth => Math.Min(MaxNestingDepth, NestingCeiling);

    /// <summary>A stack on which any stage can recurse over a formula of that depth.</summary>
    public int StackBytes => (4 << 20) + (Depth * StackBytesPerLevel);

    /// <summary>Runs work that recurses over formulas: in place, or on a larger stack where the nesting limit was raised.</summary>
    public T WithStack<T>(Func<T> work)
    {
        if (Depth <= Default.Depth)
            return work();

        T result = default!;
        ExceptionDispatchInfo? failure = null;
        var thread = new Thread(Run, StackBytes) { IsBackground = true };
        thread.Start();
        thread.Join();
        failure?.Throw();
        return result;

        void Run()
        {
            try
            {
                result = work();
            }
            catch (Exception error)
            {
                failure = ExceptionDispatchInfo.Capture(error);
            }
        }
    }
}
