namespace Osp.Testing;

/// <summary>A small task that tests edit. As it stands, the best plan heats the stone oven and bakes rye and bun: utility 11 at cost 9.</summary>
public sealed record Bakery(string Domain, string Problem)
{
    public static Bakery Plain { get; } = new(
        """
        (define (domain bakery)
          (:requirements :strips :typing :action-costs)
          (:types loaf oven)
          (:predicates (cold ?o - oven) (hot ?o - oven) (dough ?l - loaf) (baked ?l - loaf) (fits ?l - loaf ?o - oven))
          (:functions (total-cost) (minutes ?l - loaf))
          (:action heat :parameters (?o - oven)
            :precondition (cold ?o)
            :effect (and (hot ?o) (not (cold ?o)) (increase (total-cost) 3)))
          (:action bake :parameters (?l - loaf ?o - oven)
            :precondition (and (hot ?o) (dough ?l) (fits ?l ?o))
            :effect (and (baked ?l) (not (dough ?l)) (increase (total-cost) (minutes ?l)))))

        """,
        """
        (define (problem morning) (:domain bakery)
          (:objects rye bun cake - loaf stone tin - oven)
          (:init (cold stone) (cold tin) (dough rye) (dough bun) (dough cake)
            (fits rye stone) (fits bun stone) (fits cake tin)
            (= (minutes rye) 4) (= (minutes bun) 2) (= (minutes cake) 5))
          (:utility (= (baked rye) 6) (= (baked bun) 5) (= (baked cake) 8))
          (:bound 9)
          (:use-cost-metric))

        """);

    /// <summary>Replaces text wherever it occurs, which must be somewhere.</summary>
    public Bakery With(string old, string replacement) =>
        Domain.Contains(old, StringComparison.Ordinal) || Problem.Contains(old, StringComparison.Ordinal)
            ? Map(text => text.Replace(old, replacement, StringComparison.Ordinal))
            : throw new ArgumentException($"The task does not contain '{old}'.", nameof(old));

    public Bakery Map(Func<string, string> edit) => new(edit(Domain), edit(Problem));

    /// <summary>Adds sections to the domain.</summary>
    public Bakery WithSections(string sections) => With("(:action heat", $"{sections}\n  (:action heat");

    public Bakery WithPredicates(string predicates) => With("(:predicates", $"(:predicates {predicates}");

    public Bakery WithInit(string facts) => With("(:init", $"(:init {facts}");

    public Bakery WithUtility(string utilities) => With("(:utility", $"(:utility {utilities}");

    public Bakery WithGoal(string goal) => With("(:bound", $"(:goal {goal})\n  (:bound");

    public Bakery WithBound(string bound) => With("(:bound 9)", $"(:bound {bound})");

    public Bakery WithoutUtility() => With("(:utility (= (baked rye) 6) (= (baked bun) 5) (= (baked cake) 8))", "");
}
