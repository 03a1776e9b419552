using Osp.Pddl.Diagnostics;
using Osp.Pddl.Text;
using Osp.Testing;

namespace Osp.Pddl.Tests.Reading;

/// <summary>Each mistake gives one diagnostic, at its place, that names it.</summary>
internal sealed class DiagnosticTests
{
    [TestCase("(cold stone)", "(cold sto\u0001ne)", "OSP0004", "\u0001", "U+0001")]
    [TestCase("(cold stone)", "\u001B[32m(cold stone)", "OSP0004", "\u001B", "colour code")]
    [TestCase(":precondition (cold ?o)", ":precondition (cold ?o) (hot ?o)", "OSP0008", "(hot ?o)", "(and ...)")]
    [TestCase("(not (cold ?o))", "(not (cold ?o) (hot ?o))", "OSP0008", "not", "1 argument, not 2")]
    [TestCase("(and (hot ?o) (not", "(or (hot ?o) (not", "OSP0008", "(or (hot ?o) (not (cold ?o)) (increase (total-cost) 3))", "a fact")]
    [TestCase("(= (baked rye) 6)", "(baked rye 6)", "OSP0008", "(baked rye 6)", "a utility")]
    [TestCase("(fits ?l ?o))", "(not (preference p (hot ?o))))", "OSP0008", "preference", "'and' and 'forall'")]
    [TestCase("(fits ?l ?o))", "(< (total-time) 3))", "OSP0008", "total-time", "':metric'")]
    [TestCase("(fits ?l ?o))", "(< ?l 3))", "OSP0008", "?l", "a number")]
    [TestCase("(:use-cost-metric)", "(:metric maximise (total-cost))", "OSP0008", "maximise", "'maximize'")]
    [TestCase("(:bound 9)", "(:bound)", "OSP0008", ":bound", "(:bound NUMBER)")]
    [TestCase("(:bound 9)", "(:bonud 9)", "OSP0009", ":bonud", "':bound'?")]
    [TestCase(":precondition (cold", ":preconditions (cold", "OSP0009", ":preconditions", "':precondition'?")]
    [TestCase("(:bound 9)", "(:bound 9,5)", "OSP0010", "9,5", "no commas")]
    [TestCase("(:bound 9)", "(:bound nan)", "OSP0010", "nan", "Expected a number")]
    [TestCase("(:bound 9)", "(:bound 9223372036854775808)", "OSP0010", "9223372036854775808", "64 bits")]
    [TestCase("(:bound 9)", "(:bound 8.99999999999999999999999999999999)", "OSP0010", "8.99999999999999999999999999999999", "exactly")]
    [TestCase("(:bound 9)", "(:bound 1e-40)", "OSP0010", "1e-40", "exactly")]
    [TestCase("tin - oven", "tin - ovne", "OSP0011", "ovne", "'oven'?")]
    [TestCase("(baked rye)", "(bakd rye)", "OSP0012", "bakd", "'baked'?")]
    [TestCase("(minutes rye)", "(minute rye)", "OSP0062", "minute", "'minutes'?")]
    [TestCase("(increase (total-cost) 3)", "(increase (totalcost) 3)", "OSP0013", "totalcost", "'total-cost'?")]
    [TestCase("(baked cake)", "(baked caek)", "OSP0014", "caek", "'cake'?")]
    [TestCase(":precondition (cold ?o)", ":precondition (cold o)", "OSP0014", "o", "'?o'?")]
    [TestCase(":precondition (cold ?o)", ":precondition (and (exists (?x) (hot ?x)) (cold ?x))", "OSP0015", "?x", "not declared")]
    [TestCase("(fits ?l ?o))", "(fits ?l))", "OSP0016", "(fits ?l)", "takes 2 arguments, not 1")]
    [TestCase("(:action heat", "(:action bake", "OSP0061", "bake", "line 6")]
    [TestCase("(?o - oven)", "(?o ?O - oven)", "OSP0017", "?O", "twice")]
    [TestCase("(:bound 9)", "(:bound 9) (:BOUND 8)", "OSP0017", ":BOUND", "line 7")]
    [TestCase("(:types loaf oven)", "(:types loaf - food food - loaf oven)", "OSP0018", "loaf", "'food'")]
    [TestCase("(total-cost) 3", "(total-cost) -3", "OSP0019", "-3", "negative")]
    [TestCase("(minutes rye) 4", "(minutes rye) \u22124", "OSP0019", "\u22124", "(minutes rye)")]
    [TestCase("(:bound 9)", "(:bound -0.5)", "OSP0020", "-0.5", "bound")]
    [TestCase("(cold tin)", "(cold tin) (not (cold TIN))", "OSP0021", "(cold TIN)", "(cold tin)")]
    [TestCase("(= (minutes bun) 2)", "(= (minutes bun) 2) (= (minutes bun) 3)", "OSP0021", "(= (minutes bun) 3)", "2 and 3")]
    [TestCase("(:action heat", "(:derived (baked ?l) (dough ?l)) (:action heat", "OSP0022", "baked", "effect")]
    [TestCase("(:action heat", "(:derived (fits ?l ?o) (hot ?o)) (:action heat", "OSP0022", "fits", ":init", 3)]
    [TestCase("(:action heat", "(:durative-action heat", "OSP0030", ":durative-action", "durative")]
    [TestCase("(cold tin)", "(at 10 (cold tin))", "OSP0030", "at", "timed initial")]
    [TestCase("(increase (total-cost) 3)", "(decrease (total-cost) 3)", "OSP0031", "decrease", "only be increased")]
    [TestCase("(baked ?l) (not", "(increase (minutes ?l) 1) (assign (minutes ?l) 2) (not", "OSP0026", "(assign (minutes ?l) 2)", "add up")]
    [TestCase("(:action heat", "(:derived (not (hot ?o)) (cold ?o)) (:action heat", "OSP0027", "(not (hot ?o))", "negation")]
    [TestCase("(fits ?l ?o))", "(minutes ?l))", "OSP0012", "minutes", "a function, not a predicate")]
    [TestCase("(fits ?l ?o))", "(fits ?l tin))", "OSP0060", "tin", "':constants'")]
    [TestCase("(:bound 9)", "(:goal (preference p (hot tin)))", "OSP0063", ":goal", "no effect")]
    [TestCase("(:bound 9)", "(:constraints (always (cold tin)))", "OSP0032", ":constraints", "PDDL3")]
    [TestCase("(:use-cost-metric)", "(:metric maximize (total-cost))", "OSP0025", ":metric", "two objectives")]
    [TestCase("(:use-cost-metric)", "(:goal (preference warm (hot tin))) (:metric minimize (is-violated wram))", "OSP0024", "wram", "'warm'?")]
    [TestCase("(baked ?l) (not", "(oneof (baked ?l) (and)) (not", "OSP0034", "oneof", "uncertainty")]
    [TestCase("(minutes ?l - loaf))", "(minutes ?l - loaf) - number (best) - loaf)", "OSP0034", "loaf", "object fluents")]
    [TestCase(":strips", ":strip", "OSP0051", ":strip", "':strips'?")]
    [TestCase("(:domain bakery)", "(:domain dairy)", "OSP0052", "dairy", "'bakery'")]
    [TestCase("(:use-cost-metric)", "", "OSP0053", "morning", "every action costs 1")]
    [TestCase("(= (baked bun) 5)", "(= (baked bun) 5) (= (BAKED bun) 7)", "OSP0055", "(= (BAKED bun) 7)", "largest")]
    [TestCase("(:utility (= (baked rye) 6) (= (baked bun) 5) (= (baked cake) 8))", "(:goal (hot tin))", "OSP0056", ":goal", "bound")]
    [TestCase("(:utility (= (baked rye) 6) (= (baked bun) 5) (= (baked cake) 8))", "", "OSP0057", "morning", "empty plan")]
    [TestCase("(cold tin)", "(cold rye)", "OSP0058", "rye", "'oven'")]
    [TestCase("(cold tin)", "(= (total-cost) 2)", "OSP0059", "2", "starts at 2")]
    public void One_mistake(string right, string wrong, string id, string marked, string said, int times = 1)
    {
        var found = Read.Diagnostics(Bakery.Plain.With(right, wrong));
        Assert.That(found.Select(diagnostic => (diagnostic.Kind.Id, diagnostic.Marked())), Is.EqualTo(Enumerable.Repeat((id, marked), times)));
        Assert.That(found[0].Message, Does.Contain(said));
    }

    [TestCase("(= (minutes cake) 5))", "(= (minutes cake) 5)", 3, 3)]
    [TestCase("(fits bun stone)", "(fits bun stone", 4, 22)]
    [TestCase("(= (baked bun) 5)", "(= (baked bun) 5", 6, 31)]
    [TestCase("(:use-cost-metric))", "(:use-cost-metric)", 1, 1)]
    [TestCase("(fits ?l ?o))", "(fits ?l ?o)", 10, 19)]
    [TestCase("(not (cold ?o))", "(not (cold ?o)", 8, 27)]
    public void An_unclosed_parenthesis_is_shown_where_it_opens(string right, string wrong, int line, int column) =>
        AssertOnly(Bakery.Plain.With(right, wrong), Catalogue.UnclosedParenthesis, line, column);

    [TestCase("(:use-cost-metric))", "(:use-cost-metric)))", 8, 22)]
    [TestCase("(:bound 9)", "(:bound 9))", 7, 13)]
    [TestCase("(cold tin)", "(cold tin))", 3, 33)]
    [TestCase(":precondition (cold ?o)", ":precondition (cold ?o))", 7, 28)]
    public void An_extra_parenthesis_is_shown_where_it_closes_too_much(string right, string wrong, int line, int column) =>
        AssertOnly(Bakery.Plain.With(right, wrong), Catalogue.ExtraParenthesis, line, column);

    [Test]
    public void Independent_mistakes_in_both_files_come_in_one_run()
    {
        Bakery task = Bakery.Plain.With("(hot ?o) (not", "(hut ?o) (not").With("(dough ?l) (fits", "(dough ?x) (fits").With("(dough bun)", "(dough bum)").WithBound("-1");
        Assert.That(Read.Diagnostics(task).Select(Read.Marked), Is.EqualTo(new[] { "hut", "?x", "bum", "-1" }));
    }

    [Test]
    public void A_flood_of_one_mistake_does_not_hide_another()
    {
        var found = Read.Diagnostics(Bakery.Plain.WithInit(string.Concat(Enumerable.Repeat("(hot nowhere)", 1000))).WithBound("-1"));
        Assert.That(found, Has.Count.EqualTo(DiagnosticBag.MaxOfOneKind + 1));
        Assert.That(found[^1].Kind, Is.EqualTo(Catalogue.NegativeBound));
    }

    [Test]
    public void No_name_is_offered_when_none_is_near() =>
        Assert.That(Read.Diagnostics(Bakery.Plain.WithInit("(hot chimney)")).Single().Message, Is.EqualTo("The object 'chimney' is not declared."));

    [Test]
    public void The_caret_sits_under_the_place_after_a_tab() => Assert.That(
        DiagnosticRenderer.Render(Read.Diagnostics(Bakery.Plain.With("  (:bound 9)", "\t(:bound -12) ; \u001B[2J")).Single()),
        Is.EqualTo("problem.pddl(7,10): error OSP0020: The bound cannot be negative, but is -12.\n    7 |     (:bound -12) ; \uFFFD[2J\n      |             ^~~"));

    [Test]
    public void A_long_line_is_cut_around_the_place()
    {
        string padding = string.Concat(Enumerable.Repeat("(cold tin) ", 500));
        var (source, marker) = DiagnosticRenderer.Excerpt(Read.Diagnostics(Bakery.Plain.WithInit($"{padding}(cold tun) {padding}")).Single().Span)!.Value;
        Assert.That(source, Has.Length.LessThan(200));
        Assert.That(source[marker.IndexOf('^')..], Does.StartWith("tun)"));
    }

    private static void AssertOnly(Bakery task, DiagnosticKind kind, int line, int column) =>
        Assert.That(Read.Diagnostics(task).Select(found => (found.Kind, found.Span.Position)), Is.EqualTo(new[] { (kind, new LinePosition(line, column)) }));
}
