namespace Osp.Search.Tasks;

/// <summary>What long work yields between its short steps, so that a time slice or a limit can end there.</summary>
internal enum Pause
{
    Here,
}
