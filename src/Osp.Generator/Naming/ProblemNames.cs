using Osp.Pddl.Lifted;

namespace Osp.Generator.Naming;

/// <summary>Where a problem's code goes.</summary>
/// <param name="Namespace">The namespace of its class.</param>
/// <param name="Class">Its class.</param>
/// <param name="DomainNamespace">The namespace of its domain's types.</param>
/// <param name="FileName">The start of the names of its generated files.</param>
internal sealed record ProblemNames(string Namespace, string Class, string DomainNamespace, string FileName)
{
    /// <summary>The <c>ICompiledTask</c> inside a problem's class.</summary>
    public const string TaskStruct = "CompiledTask";

    /// <summary>The members that every problem's class has.</summary>
    public static readonly string[] Members = ["Problem", "Solve", "SolveAsync", "CreatePlanner", "ProblemData", TaskStruct];

    /// <summary>A namespace with one of these names would hide something from the user's own code.</summary>
    private static readonly string[] ReservedNamespaces = ["System", "Microsoft", "Program", "Osp", "OspCompiled"];

    /// <summary>The task struct's name for <see cref="System.Reflection.Assembly.GetType(string)"/>.</summary>
    public string TaskTypeName => $"{Namespace.Replace("@", "")}.{Class}+{TaskStruct}";

    /// <summary>What goes before the name of one of the domain's types, in the problem's files.</summary>
    public string DomainQualifier => DomainNamespace == Namespace ? "" : $"global::{DomainNamespace}.";

    /// <summary>The names that a problem gets in a project where it is alone.</summary>
    public static ProblemNames For(LiftedProblem problem, string rootNamespace)
    {
        string domain = OfDomains([problem.Domain.Name])[0], outer = Within(Identifier.Namespace(rootNamespace), domain);
        string type = Scope(new DomainNames(problem.Domain, []).TypeNames).Assign([problem.Name], "Problem")[0];
        return new ProblemNames(outer, type, outer, $"{domain}.{type}");
    }

    public static ImmutableArray<string> OfDomains(IEnumerable<string> names) => new NameScope(ReservedNamespaces).Assign(names, "Domain");

    public static string Within(string rootNamespace, string name) => rootNamespace.Length == 0 ? name : $"{rootNamespace}.{name}";

    /// <summary>The scope in which the problems of one domain are named.</summary>
    public static NameScope Scope(IEnumerable<string> domainTypes) => new([.. domainTypes, .. Members]);
}
