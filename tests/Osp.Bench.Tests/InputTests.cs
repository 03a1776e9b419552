using Osp.Bench.Experiments;
using Osp.Bench.Shell;
using Osp.Bench.Tasks;
using Osp.Testing;

namespace Osp.Bench.Tests;

/// <summary>Lists, limits and file names as people write them.</summary>
internal sealed class InputTests
{
    [TestCase("task\tutility\t\nx/p.pddl\t5\t\t\n")]
    [TestCase("# tuning set\n\nTASK\tUtility\r\nx/p.pddl\t5\r\n\t\r\n")]
    [TestCase("\"task\"\t\"utility\"\n\"x/p.pddl\"\t\"5\"")]
    [TestCase("note, task, utility\n\"a, \"\"b\"\"\", x/p.pddl, 5")]
    [TestCase("\uFEFFMy tasks;;\nutility;task\n5;.\\x\\p.pddl")]
    [TestCase("task\tutility\nx/p.pddl\t5\nx/p.pddl\t\nx/p.pddl\t5.0")]
    public void An_answer_is_found_however_the_table_is_written(string text)
    {
        using Workspace space = new();
        Assert.That(Answers.Read(space.Write("a.tsv", text), ["x/p.pddl"]).Optimum("x/p.pddl")?.Utility, Is.EqualTo(5));
    }

    [TestCase("task\tutility\nx/p\t5\nx/p\t6", "(3,5): x/p has the utility 6 here, and 5 in line 2")]
    [TestCase("task,utility,Utility\nx/p,5,6", "two columns are named")]
    [TestCase("task;utility\nx/p;1,5", "(2,5): '1,5' in column 'utility' is not a number")]
    [TestCase("task,utility\n\"x/p,5", "(2,1): a quoted cell is not closed")]
    [TestCase("x/p.pddl\t5", "the first line must name the columns")]
    public void A_table_that_could_mean_two_things_is_refused(string text, string message)
    {
        using Workspace space = new();
        Assert.That(() => Answers.Read(space.Write("a.tsv", text), ["x/p"]), Throws.TypeOf<BenchException>().With.Message.Contains(message));
    }

    [Test]
    public void A_check_that_is_not_made_is_told()
    {
        using Workspace space = new();
        Answers answers = Answers.Read(space.Write("a.tsv", "task\tcost\tutilty\n2008/x/p\t1\n2011/x/p\t2"), ["x/p"]);
        Assert.That((answers.Optimum("x/p")?.Cost, answers.Optimum("x/p", "/ipc/2011/x/p")?.Cost), Is.EqualTo((default(decimal?), (decimal?)2)));
        Assert.That(answers.Gaps(["x/p", "y/p"]), Has.One.Contains("several paths for 1 task, such as x/p").And.One.Contains("no row for 1 task, such as y/p"));
        Assert.That(Answers.Misspelt(answers.File).Single(), Does.Contain("'utilty'. Did you mean 'utility'?"));
    }

    [Test]
    public void A_list_may_be_plain_paths()
    {
        using Workspace space = new Workspace().WithTasks("a", "b, c");
        string list = space.Write("list.txt", "# two\ntasks/lamp-25/a.pddl\n\ntasks/lamp-25/b, c.pddl\n");
        Assert.That(new TaskFinder([], TextWriter.Null).Find([list], new()).Select(task => task.Name), Is.EqualTo(["lamp-25/a.pddl", "lamp-25/b, c.pddl"]));
    }

    [TestCase("speed", 28)]
    [TestCase("frontier", 91)]
    [TestCase("smoke", 169)]
    public void A_tracked_list_agrees_with_the_list_of_all_tasks(string name, int count)
    {
        string PathOf(string list) => Path.Combine(Repository.Root, "benchmarks", $"{list}.tsv");
        List<TsvRow> rows = TsvFile.Read(PathOf(name)).Rows;
        Answers all = Answers.Read(PathOf("all"), rows.Select(row => row.Required("task")));
        Assert.That(rows, Has.Count.EqualTo(count));
        Assert.That(rows.Where(row => all.Optimum(row.Required("task"))!.Utility is { } known && known != row.Number("utility")), Is.Empty);
    }

    [TestCase("2.5", 2.5)]
    [TestCase("30m", 1800)]
    [TestCase("1h 30 Min", 5400)]
    [TestCase("500ms", 0.5)]
    [TestCase("1:00:30", 3630)]
    [TestCase("30:00", null)]
    [TestCase("1h30", null)]
    [TestCase("2G", null)]
    [TestCase("-1s", null)]
    [TestCase("1,5s", null)]
    [TestCase("", null)]
    public void A_time_may_have_units(string text, double? seconds) => Assert.That((double?)Quantity.Seconds(text), Is.EqualTo(seconds));

    [TestCase("512", 512)]
    [TestCase("2G", 2048)]
    [TestCase("1.5 GiB", 1536)]
    [TestCase("3500mb", 3500)]
    [TestCase("1.5", null)]
    [TestCase("10K", null)]
    [TestCase("9999999T", null)]
    public void A_size_may_have_a_unit(string text, int? megabytes) => Assert.That(Quantity.Megabytes(text), Is.EqualTo(megabytes));

    [Test]
    public void An_experiment_file_takes_units_too()
    {
        using Workspace space = new();
        ExperimentFile file = ExperimentFile.Read(space.Write("e.json", """{ "version": 1, "timeLimit": "30m", "memoryLimit": "2G", "configurations": [{ "name": "a" }] }"""));
        Assert.That((file.TimeLimit, file.MemoryLimit), Is.EqualTo(((double?)1800, (int?)2048)));
    }

    [Test]
    public void A_write_that_fails_midway_leaves_the_old_file()
    {
        using Workspace space = new();
        string path = space.Write("report.html", "good");
        void FillTheDisk(Stream stream)
        {
            stream.Write(new byte[1 << 17]);
            throw new IOException("No space left on device");
        }

        Assert.That(() => new OutputFile(path).WriteBytes(FillTheDisk), Throws.TypeOf<BenchException>().With.Property("ExitCode").EqualTo(36));
        Assert.That(Directory.GetFiles(space.Root).Select(File.ReadAllText), Is.EqualTo(["good"]));
    }

    [Test]
    [Platform(Exclude = "Win")]
    public void An_input_is_known_under_another_spelling_or_through_a_linked_folder()
    {
        Assert.That(OutputFile.IsOneEntry("Problem.pddl", "problem.pddl", ["problem.pddl"]));
        Assert.That(OutputFile.IsOneEntry("Problem.pddl", "problem.pddl", ["problem.pddl", "Problem.pddl"]), Is.False);

        using Workspace space = new();
        string input = space.Write("x/problem.pddl", "");
        Directory.CreateSymbolicLink(space.PathOf("link"), space.PathOf("x"));
        Assert.That(() => new OutputFile(space.PathOf("link/problem.pddl"), input), Throws.TypeOf<BenchException>().With.Message.Contains("one of the input files"));
        Assert.That(() => new OutputFile(space.Write("y/problem.pddl", ""), input), Throws.Nothing);
    }
}
