namespace Osp.Cli.Tests.Paper;

/// <summary>A scratch folder with a domain of lamps, each of which has its own price for lighting.</summary>
public abstract class LampTaskFixture
{
    private const string DomainText = """
        (define (domain lamps)
          (:requirements :adl :action-costs :derived-predicates)
          (:types lamp)
          (:predicates (lit ?l - lamp) (fresh ?l - lamp) (bright))
          (:functions (price ?l - lamp) (total-cost))
          (:derived (bright) (forall (?l - lamp) (lit ?l)))
          (:action light :parameters (?l - lamp)
            :effect (and (lit ?l) (not (fresh ?l)) (increase (total-cost) (price ?l)))))
        """;

    protected string Folder { get; private set; } = "";

    protected string Domain => Path.Combine(Folder, "domain.pddl");

    [SetUp]
    public void CreateFolder()
    {
        Folder = Directory.CreateTempSubdirectory("osp lamps ").FullName;
        File.WriteAllText(Domain, DomainText);
    }

    [TearDown]
    public void DeleteFolder() => Directory.Delete(Folder, recursive: true);

    protected static (int ExitCode, string Output, string Error) Run(params string[] arguments)
    {
        using StringWriter output = new(), error = new();
        return (Tool.Run(arguments, output, error), output.ToString(), error.ToString());
    }

    /// <summary>Writes a problem in which lamp <c>lN</c> costs N.5 to light.</summary>
    protected string Problem(int lamps, string sections)
    {
        IEnumerable<int> all = Enumerable.Range(1, lamps);
        string path = Path.Combine(Folder, "hall.pddl");
        File.WriteAllText(path, $"""
            (define (problem hall) (:domain lamps)
              (:objects {string.Join(' ', all.Select(lamp => $"l{lamp}"))} - lamp)
              (:init {string.Join(' ', all.Select(lamp => $"(fresh l{lamp}) (= (price l{lamp}) {lamp}.5)"))}) ; a comment (
              {sections}
              (:metric minimize (total-cost)))
            """);
        return path;
    }
}
