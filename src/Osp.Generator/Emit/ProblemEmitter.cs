using Osp.Generator.Naming;
using Osp.Model.Packing;
using Osp.Pddl;
using Osp.Pddl.Lifted;
using static Osp.Generator.Emit.ApiWriter;

namespace Osp.Generator.Emit;

/// <summary>Writes a problem's class: the methods that solve it, its objects, and its facts as data.</summary>
internal sealed class ProblemEmitter(CodeWriter code, Translation translation, ProblemNames names, ApiOptions options)
{
    private const string Options = "global::Osp.Search.SolveOptions? options = null";
    private const string Token = "global::System.Threading.CancellationToken cancellationToken = default";

    private readonly LiftedProblem _problem = translation.Problem;
    private readonly ApiWriter _api = new(code, translation.Problem.Domain, options, names.DomainQualifier);

    /// <summary>The member of the task struct, in the search file, that completes what <see cref="EmitLoader"/> declares.</summary>
    public static string LoaderBody(ProblemNames names) =>
        $"static partial void Load(ref {Library}PlanningProblem? problem) => problem = {names.DomainQualifier}{DomainNames.Data}.Instance.Problem<{ProblemNames.TaskStruct}>(ProblemData);";

    public void Emit()
    {
        using (_api.Type($"The problem {Code(_problem.Name)} of the domain {Code(_problem.Domain.Name)}.", $"{_api.Accessibility} static partial class {names.Class}"))
        {
            _api.Member("The problem, for its states and for look-ups by name.", $"public static {Library}PlanningProblem Problem {{ get; }} = {ProblemNames.TaskStruct}.Load();");
            EmitObjects();
            Forward("Finds an optimal plan, or the best one within the limits.", $"{Library}PlanResult", "Solve", $"{Options}, {Token}", "options, cancellationToken");
            Forward("Solves on the thread pool.", $"global::System.Threading.Tasks.Task<{Library}PlanResult>", "SolveAsync", $"{Options}, {Token}", "options, cancellationToken");
            Forward("Creates a planner for solving again and again as the situation changes.", $"{Library}Replanner", "CreatePlanner", Options, "options");
            EmitLoader();
        }
    }

    /// <summary>A partial method, so that this file compiles without the search code, which an editor may leave out.</summary>
    private void EmitLoader()
    {
        _api.Separate();
        using (code.Block($"internal readonly partial struct {ProblemNames.TaskStruct}"))
        {
            using (code.Block($"internal static {Library}PlanningProblem Load()"))
            {
                code.Line($"{Library}PlanningProblem? problem = null;");
                code.Line("Load(ref problem);");
                code.Line("return problem!;");
            }

            code.Line();
            code.Line("// Its body is with the search code, which only a build needs.");
            code.Line($"static partial void Load(ref {Library}PlanningProblem? problem);");
            code.Line();
            var data = new DataWriter();
            new LiftedWriter(data).Write(_problem);
            if (Mentions.IsNumeric(_problem))
                NumberMapCodec.Write(translation.Numbers, data);
            AtomMap.Of(translation).Write(data);
            DataEmitter.Emit(code, "ProblemData", "The problem as it was written, and what grounding assumed of it.", data);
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
