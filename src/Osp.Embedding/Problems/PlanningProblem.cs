using Osp.Model;
using Osp.Pddl;
using Osp.Pddl.Diagnostics;
using Osp.Pddl.Lifted;
using Osp.Pddl.Text;
using Osp.Search;

namespace OspCompiled;

/// <summary>A grounded problem: one that was compiled, built or read from text. It never changes, and any number of threads may use it.</summary>
public sealed class PlanningProblem
{
    private readonly Func<SolveOptions?, Planner> _createEngine;
    private readonly Func<OspTask> _getTask;
    private readonly Lazy<ProblemFacts> _facts;
    private StepTable? _steps;

    internal PlanningProblem(ProblemScope scope, NumberMap numbers, Func<OspTask> getTask, Func<SolveOptions?, Planner> createEngine, Func<AtomMap> readMap, ImmutableArray<PddlMessage> warnings)
    {
        (Scope, Numbers, _getTask, _createEngine, Warnings) = (scope, numbers, getTask, createEngine, warnings);
        _facts = new Lazy<ProblemFacts>(() => new ProblemFacts(scope, numbers, readMap()));
    }

    /// <summary>The problem's name in PDDL.</summary>
    public string Name => Scope.Lifted.Name;

    /// <summary>The domain's constants, then the problem's objects.</summary>
    public ImmutableArray<PddlObject> Objects => Scope.Objects;

    /// <summary>What is legal and probably not meant. Those of a compiled problem were warnings of its build, and are not here.</summary>
    public ImmutableArray<PddlMessage> Warnings { get; }

    /// <summary>The problem over finite-domain variables, for <see cref="Planner"/>, a reformulation or a heuristic of your own.</summary>
    public OspTask GroundTask => _getTask();

    /// <summary><see cref="NumberMap.Plain"/> itself for a problem whose only numbers are costs and utilities.</summary>
    internal NumberMap Numbers { get; }

    internal ProblemScope Scope { get; }

    internal ProblemFacts Facts => _facts.Value;

    /// <summary>Reads and grounds a domain and a problem, given as PDDL text in either order.</summary>
    /// <exception cref="PddlException">The text has a mistake, or the problem is past a limit.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static PlanningProblem Parse(string domain, string problem, GroundingOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(domain);
        ArgumentNullException.ThrowIfNull(problem);
        return Read(SourceDecoder.FromText("domain", domain), SourceDecoder.FromText("problem", problem), options ?? GroundingOptions.Default, new DiagnosticBag(), cancellationToken);
    }

    /// <summary>Reads and grounds a domain file and a problem file, which may be one file or come in either order.</summary>
    /// <exception cref="PddlException">A file cannot be read or has a mistake, or the problem is past a limit.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static PlanningProblem Load(string domainPath, string problemPath, GroundingOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(domainPath);
        ArgumentNullException.ThrowIfNull(problemPath);
        options ??= GroundingOptions.Default;
        var diagnostics = new DiagnosticBag();
        return Read(SourceLoader.Load(domainPath, options.Limits, diagnostics), SourceLoader.Load(problemPath, options.Limits, diagnostics), options, diagnostics, cancellationToken);
    }

    /// <summary>The object of a name, in any letter case.</summary>
    /// <exception cref="ArgumentException">There is none, or a builder gave the name to several.</exception>
    public PddlObject GetObject(string name) => Scope.Index.Find(PddlObject.Lower(name), [0]);

    /// <summary>An atom from names, for a problem that has no generated code.</summary>
    /// <exception cref="ArgumentException">A name is unknown, or the number or a type of the arguments is wrong.</exception>
    public Atom GetAtom(string predicate, params ReadOnlySpan<string> arguments)
    {
        int index = Scope.Schema.Predicate(predicate, arguments.Length);
        return Scope.CheckedAtomOf(Scope.KeyOf(index, Scope.Schema.Lifted.Predicates[index].Parameters, arguments));
    }

    /// <summary>A numeric function's term from names, for a problem that has no generated code.</summary>
    /// <exception cref="ArgumentException">A name is unknown, or the number or a type of the arguments is wrong.</exception>
    public FluentTerm GetFluent(string function, params ReadOnlySpan<string> arguments)
    {
        int index = Scope.Schema.Function(function, arguments.Length);
        return Scope.CheckedTermOf(Scope.KeyOf(index, Scope.Schema.ParametersOf(index), arguments));
    }

    /// <summary>A step from names, for a problem that has no generated code.</summary>
    /// <exception cref="ArgumentException">A name is unknown, or the number or a type of the arguments is wrong.</exception>
    public PlanStep GetStep(string action, params ReadOnlySpan<string> arguments)
    {
        int index = Scope.Schema.Action(action, arguments.Length);
        return Scope.CheckedStepOf(Scope.KeyOf(index, Scope.Schema.Lifted.Actions[index].Parameters, arguments));
    }

    /// <summary>This problem's own step, of its generated class, for one that was read from JSON or comes from another problem.</summary>
    /// <exception cref="ArgumentException">A name is unknown, or the number or a type of the arguments is wrong.</exception>
    public PlanStep GetStep(PlanStep step)
    {
        ArgumentNullException.ThrowIfNull(step);
        return Scope.CheckedStepOf(Scope.FillStep(new int[step.Arguments.Length + 1], step));
    }

    /// <summary>A new copy of the initial state.</summary>
    public WorldState CreateState() => new(Facts);

    /// <summary>Creates a planner for solving again and again as the situation changes. Dispose it to free its native memory.</summary>
    public Replanner CreatePlanner(SolveOptions? options = null) => new(this, options ?? SolveOptions.Default);

    /// <summary>Finds an optimal plan. A limit or the token ends the search early, with the best plan so far and no exception.</summary>
    public PlanResult Solve(SolveOptions? options = null, CancellationToken cancellationToken = default)
    {
        using Planner engine = CreateEngine(options);
        var reader = new ResultReader(this, engine, Numbers.HasComputedCosts ? new Circumstances(this, engine.Task) : null);
        engine.Options = reader.Relay(engine.Options);
        reader.Prepare();
        engine.Solve(cancellationToken);
        Telemetry.Report("solve", this, engine);
        return reader.ToResult(action => Scope.StepOf(Scope.StepKeyOf(engine.Task.Operators[action].Name)));
    }

    /// <summary>Runs <see cref="Solve"/> on the thread pool.</summary>
    public Task<PlanResult> SolveAsync(SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        Task.Run(() => Solve(options, cancellationToken), CancellationToken.None);

    internal static PlanningProblem Ground(ProblemScope scope, GroundingOptions options, DiagnosticBag diagnostics, CancellationToken cancellation)
    {
        TranslateOptions translate = Variation.Options(scope.Schema.Lifted, options.Limits, options.VaryStart, options.VaryUtilities);
        Translation translation = translate.Limits.WithStack(() => Translator.Translate(scope.Lifted, translate, diagnostics, cancellation))
            ?? throw new PddlException(PddlMessage.Of(diagnostics));
        return Of(scope, translation, PddlMessage.Of(diagnostics));
    }

    /// <summary>A problem on the table engine. Forbidding is exact only if the translation allowed for it.</summary>
    internal static PlanningProblem Of(Translation translation) =>
        Of(new ProblemScope(new DomainSchema(translation.Problem.Domain), translation.Problem), translation, []);

    internal Planner CreateEngine(SolveOptions? options) => _createEngine(options);

    internal StepTable StepsOf(OspTask task) => Volatile.Read(ref _steps) ?? Interlocked.CompareExchange(ref _steps, new StepTable(Scope, task), null) ?? _steps;

    private static PlanningProblem Of(ProblemScope scope, Translation translation, ImmutableArray<PddlMessage> warnings) =>
        new(scope, Mentions.IsNumeric(scope.Lifted) ? translation.Numbers : NumberMap.Plain, () => translation.Task, options => Planner.Create(translation.Task, options), () => AtomMap.Of(translation), warnings);

    private static PlanningProblem Read(SourceFile? first, SourceFile? second, GroundingOptions options, DiagnosticBag diagnostics, CancellationToken cancellation)
    {
        LiftedProblem problem = (first is null || second is null ? null : new PddlReader(options.Limits, diagnostics, cancellation).ReadTask(first, second))
            ?? throw new PddlException(PddlMessage.Of(diagnostics));
        return Ground(new ProblemScope(new DomainSchema(problem.Domain), problem), options, diagnostics, cancellation);
    }
}
