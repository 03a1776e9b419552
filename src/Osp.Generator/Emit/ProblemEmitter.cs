using Osp.Generator.Naming;
using Osp.Model.Packing;
using Osp.Pddl;
using Osp.Pddl.Lifted;
using static Osp.Generator.Emit.ApiWriter;

namespace Osp.Generator.Emit;

/// <summary>Writes a problem's class: the methods that solve it, its objects, and its facts as data.</summary>
internal sealed class ProblemEmitter(CodeWriter code, Translation translation, ProblemNames names)
{
    private const string Options = "global::Osp.Search.SolveOptions? options = null";
    private const string Token = "global::System.Threading.CancellationToken cancellationToken = default";

    private readonly LiftedProblem _problem = translation.Problem;
    private readonly ApiWriter _api = new(code, translation.Problem.Domain, names.DomainNamespace == names.Namespace ? "" : $"global::{names.DomainNamespace}.");

    public void Emit()
    {
        using (_api.Type($"The problem {Code(_problem.Name)} of the domain {Code(_problem.Domain.Name)}.", $"public static partial class {names.Class}"))
        {
            _api.Member("The problem, for its states and for look-ups by name.", $"public static {Library}PlanningProblem Problem {{ get; }} = {_api.Instance}.Problem<{ProblemNames.TaskStruct}>(ProblemData);");
            EmitObjects();
            Forward("Finds an optimal plan, or the best one within the limits.", $"{Library}PlanResult", "Solve", $"{Options}, {Token}", "options, cancellationToken");
            Forward("Solves on the thread pool.", $"global::System.Threading.Tasks.Task<{Library}PlanResult>", "SolveAsync", $"{Options}, {Token}", "options, cancellationToken");
            Forward("Creates a planner for solving again and again as the situation changes.", $"{Library}Replanner", "CreatePlanner", Options, "options");

            var data = new DataWriter();
            new LiftedWriter(data).Write(_problem);
            AtomMap.Of(translation).Write(data);
            _api.Separate();
            code.Summary("The problem as it was written, and what grounding assumed of it.");
            DataEmitter.Emit(code, "ProblemData", data);
        }
    }

    private void Forward(string summary, string type, string method, string parameters, string arguments)
    {
        _api.Member(summary, $"public static {type} {method}({parameters}) =>");
        code.Line($"    Problem.{method}({arguments});");
    }

    private void EmitObjects()
    {
        string[] members = [.. ProblemNames.Members, DomainNames.Data];
        ImmutableArray<ObjectType> localTypes = _api.Names.Intersections(_problem.Objects, _api.Names.Types, NameScope.ForMembersOf(names.Class, [.. members, .. _api.Names.TypeNames]));
        foreach (ObjectType type in localTypes)
            ObjectTypeEmitter.Emit(code, _api, _problem.Domain, type);
        _api.Objects(_problem.Objects, NameScope.ForMembersOf(names.Class, [.. members, .. localTypes.Select(type => type.Name)]), localTypes, "Problem.Objects");
    }
}
