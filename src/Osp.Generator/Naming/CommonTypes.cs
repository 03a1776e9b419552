using Osp.Pddl.Diagnostics;
using Osp.Pddl.Text;

namespace Osp.Generator.Naming;

/// <summary>Warns of a generated type that makes a name ambiguous which most programs use through their implicit usings.</summary>
internal static class CommonTypes
{
    private static readonly HashSet<string> Names =
        ["Action", "Array", "Console", "DateTime", "Directory", "Environment", "Exception", "File", "Guid", "Math", "Path", "Random", "Stream", "String", "Task", "Thread", "Timer", "TimeSpan", "Type"];

    public static void Check(string name, SourceSpan place, DiagnosticBag diagnostics)
    {
        if (Names.Contains(name))
        {
            diagnostics.Report(Catalogue.HidesCommonType, place,
                $"The generated type {name} makes .NET's {name} ambiguous wherever its namespace is imported. To give it another name, add {name} to the property OspReservedNames.");
        }
    }
}
