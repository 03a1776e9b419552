namespace Osp.Cli.Shell;

/// <summary>Fast Downward's exit codes. An interrupt counts as running out of time.</summary>
internal static class ExitCode
{
    public const int Success = 0;
    public const int PlanButOutOfMemory = 1;
    public const int PlanButOutOfTime = 2;
    public const int PlanButOutOfBoth = 3;
    public const int Unsolvable = 11;
    public const int TranslationOutOfMemory = 20;
    public const int TranslationOutOfTime = 21;
    public const int SearchOutOfMemory = 22;
    public const int SearchOutOfTime = 23;
    public const int SearchOutOfBoth = 24;
    public const int BadInput = 31;
    public const int Fault = 32;
    public const int Unsupported = 34;
    public const int Usage = 36;

    /// <summary>From <c>osp validate</c> only.</summary>
    public const int InvalidPlan = 1;
}
