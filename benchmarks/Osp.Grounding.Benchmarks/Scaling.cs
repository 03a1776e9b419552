using Osp.Pddl;
using Osp.Pddl.Diagnostics;
using Osp.Pddl.Lifted;
using Osp.Pddl.Text;

namespace Osp.Grounding.Benchmarks;

/// <summary>A van on a ring of stops. The file and the ground task both grow in step with the stops, while the actions' parameters grow with their square.</summary>
internal static class Scaling
{
    private static readonly SourceFile Domain = new("domain.pddl", """
        (define (domain ring)
          (:types stop parcel)
          (:predicates (van ?s - stop) (road ?a ?b - stop) (lies ?p - parcel ?s - stop) (aboard ?p - parcel) (due ?p - parcel ?s - stop) (done ?p - parcel))
          (:action drive :parameters (?a ?b - stop) :precondition (and (van ?a) (road ?a ?b)) :effect (and (not (van ?a)) (van ?b)))
          (:action collect :parameters (?p - parcel ?s - stop) :precondition (and (van ?s) (lies ?p ?s)) :effect (and (not (lies ?p ?s)) (aboard ?p)))
          (:action deliver :parameters (?p - parcel ?s - stop) :precondition (and (van ?s) (aboard ?p) (due ?p ?s)) :effect (and (not (aboard ?p)) (done ?p))))
        """);

    public static void Run()
    {
        Console.WriteLine($"objects\tfile_kb\t{Measurement.Header}");
        foreach (int objects in (int[])[2_000, 20_000, 200_000])
        {
            SourceFile problem = Problem(objects / 2);

            // The first runs let the JIT settle.
            for (long start = Environment.TickCount64; Environment.TickCount64 - start < 1000;)
                Measurement.Of(_ => [Domain, problem]);
            Console.WriteLine($"{objects}\t{problem.Text.Length >> 10}\t{Measurement.Of(_ => [Domain, problem])}");
        }
    }

    public static void RunWarm()
    {
        const int Repeats = 2000;
        LiftedProblem problem = new PddlReader(Limits.Default, new DiagnosticBag()).ReadTask(Domain, Problem(10))!;
        int Ground() => Enumerable.Range(0, Repeats).Sum(_ => Translator.Translate(problem, TranslateOptions.Default, new DiagnosticBag())!.Task.Operators.Length);
        for (long start = Environment.TickCount64; Environment.TickCount64 - start < 2000;)
            Ground();
        Stage<int> warm = Measurement.Time(Ground);
        Console.WriteLine($"{warm.Result / Repeats} operators: {warm.Milliseconds * 1000 / Repeats:F0} microseconds and {warm.Megabytes * 1024 / Repeats:F0} KB for each grounding");
    }

    private static SourceFile Problem(int stops)
    {
        string Each(Func<int, string> write) => string.Join('\n', Enumerable.Range(0, stops).Select(write));
        return new SourceFile("problem.pddl", $"""
            (define (problem round) (:domain ring)
              (:objects {Each(index => $"s{index} - stop p{index} - parcel")})
              (:init (van s0) {Each(index => $"(road s{index} s{(index + 1) % stops}) (lies p{index} s{index}) (due p{index} s{(index + 3) % stops})")})
              (:utility {Each(index => $"(= (done p{index}) {1 + (index % 7)})")})
              (:bound 12))
            """);
    }
}
