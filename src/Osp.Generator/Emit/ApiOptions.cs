using Osp.Generator.Pipeline;

namespace Osp.Generator.Emit;

/// <summary>What a project says of its typed API.</summary>
/// <param name="IsInternal">OspAccessibility: whether the generated types are internal.</param>
/// <param name="ReservedNames">OspReservedNames: the names that no generated type may take.</param>
internal sealed record ApiOptions(bool IsInternal = false, EquatableArray<string> ReservedNames = default)
{
    public static ApiOptions Default { get; } = new();

    public string Accessibility => IsInternal ? "internal" : "public";
}
