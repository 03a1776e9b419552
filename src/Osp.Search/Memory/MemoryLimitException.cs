namespace Osp.Search.Memory;

/// <summary>An allocation would pass the memory limit. The planner catches this and reports its best plan.</summary>
internal sealed class MemoryLimitException() : Exception("The planner's memory limit is reached.");
