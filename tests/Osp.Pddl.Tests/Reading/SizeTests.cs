using Osp.Pddl.Diagnostics;
using Osp.Pddl.Text;
using Osp.Testing;

namespace Osp.Pddl.Tests.Reading;

internal sealed class SizeTests
{
    [Test]
    public void Deep_nesting_is_refused_with_the_action_and_the_way_to_raise_the_limit()
    {
        PddlDiagnostic refusal = Read.Diagnostics(Nested(500_000)).Single();
        Assert.That(refusal.Kind, Is.EqualTo(Catalogue.NestedTooDeeply));
        Assert.That(refusal.Message, Does.Contain("'heat'").And.Contain("200").And.Contain("--max-depth").And.Contain("OspMaxDepth"));
    }

    [Test]
    public void A_raised_depth_limit_does_not_overflow_a_small_stack()
    {
        var limits = new Limits(MaxNestingDepth: int.MaxValue);
        IReadOnlyList<PddlDiagnostic>? found = null;
        var thread = new Thread(() => found = Read.Diagnostics(Nested(Limits.NestingCeiling - 3), limits), 256 << 10);
        thread.Start();
        thread.Join();
        Assert.That(found, Is.Empty);
        Assert.That(Read.Diagnostics(Nested(Limits.NestingCeiling - 2), limits).Single().Kind, Is.EqualTo(Catalogue.NestedTooDeeply));
    }

    [Test]
    public void A_file_is_refused_one_byte_past_the_limit()
    {
        string path = Path.GetTempFileName();
        try
        {
            File.WriteAllBytes(path, new byte[5000]);
            var diagnostics = new DiagnosticBag();
            Assert.That(SourceLoader.Load(path, new Limits(MaxFileBytes: 5000), diagnostics), Is.Not.Null);
            Assert.That(SourceLoader.Load(path, new Limits(MaxFileBytes: 4999), diagnostics), Is.Null);
            Assert.That(diagnostics.Items.Single().Message, Does.Contain("--max-file-size"));
        }
        finally
        {
            File.Delete(path);
        }
    }

    [Test]
    public void A_long_chain_of_rules_needs_no_stack()
    {
        const int Length = 30_000;
        Bakery task = Bakery.Plain
            .WithPredicates(Repeat(Length + 1, index => $"(d{index})"))
            .WithSections(Repeat(Length, index => $"(:derived (d{index}) (not (d{index + 1})))"));
        Assert.That(Read.Problem(task).Domain.Predicates[0].Stratum, Is.EqualTo(Length - 1));
    }

    [Test]
    public void A_long_chain_of_types_is_refused() => Assert.That(
        Read.Diagnostics(Bakery.Plain.With("(:types", "(:types " + Repeat(30_000, index => $"t{index} - t{index + 1}"))).Single().Kind,
        Is.EqualTo(Catalogue.NestedTooDeeply));

    [Test]
    public void Ten_times_the_objects_take_about_ten_times_the_memory() =>
        Assert.That(Allocated(30_000) / (double)Allocated(3_000), Is.InRange(5.0, 14.0));

    [Test]
    public void Reading_can_be_cancelled() => Assert.That(
        () => new PddlReader(Limits.Default, new DiagnosticBag(), new CancellationToken(canceled: true)).Parse(new SourceFile("d", Bakery.Plain.Domain)),
        Throws.InstanceOf<OperationCanceledException>());

    private static long Allocated(int loaves)
    {
        Bakery task = Bakery.Plain
            .With("(:objects", "(:objects " + Repeat(loaves, index => $"loaf{index}"))
            .WithInit(Repeat(loaves, index => $"(dough loaf{index}) (= (minutes loaf{index}) 3)"));
        long before = GC.GetAllocatedBytesForCurrentThread();
        Read.Problem(task);
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }

    private static string Repeat(int count, Func<int, string> item) => string.Join(" ", Enumerable.Range(0, count).Select(item));

    private static Bakery Nested(int depth) =>
        Bakery.Plain.With(":precondition (cold ?o)", $":precondition {Repeat(depth, index => index % 2 == 0 ? "(or" : "(and")} (cold ?o){new string(')', depth)}");
}
