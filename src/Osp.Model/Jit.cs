using System.Runtime.CompilerServices;
using Osp.Model;

namespace Osp.Model;

internal static class Jit
{
    /// <summary>The <see cref="MethodImplOptions"/> value of that name, which .NET Standard lacks: compile fully at the first call.</summary>
    public const MethodImplOptions AggressiveOptimization = (MethodImplOptions)512;
}
