using Osp.Grounding.Benchmarks;

switch (args)
{
    case ["scaling"]:
        Scaling.Run();
        return 0;
    case ["warm"]:
        Scaling.RunWarm();
        return 0;
    case ["task", string domain, string problem]:
        return Report([(domain, problem)]);
    case ["list", string table, string root]:
        // The first two columns are a problem, relative to the root, and its domain, relative to the problem.
        return Report(
            from line in File.ReadLines(table).Skip(1)
            let columns = line.Split('\t')
            let problem = Path.Combine(root, columns[0])
            select (Path.Combine(Path.GetDirectoryName(problem)!, columns[1]), problem));
    default:
        Console.Error.WriteLine("""
            Parses, grounds and packs tasks in one process.
              task DOMAIN PROBLEM   one task, JIT included
              list TABLE ROOT       the tasks of a tab-separated table whose columns begin: task, domain
              scaling               one domain at ten and a hundred times the objects
              warm                  a 20-object problem, ground again and again
            """);
        return 2;
}

static int Report(IEnumerable<(string Domain, string Problem)> tasks)
{
    Console.WriteLine($"task\t{Measurement.Header}");
    int failures = 0;
    foreach ((string domain, string problem) in tasks)
    {
        Measurement? measured = Measurement.OfFiles(domain, problem);
        failures += measured is null ? 1 : 0;
        Console.WriteLine($"{Path.GetFileName(Path.GetDirectoryName(problem))}/{Path.GetFileName(problem)}\t{measured?.ToString() ?? "refused"}");
    }

    return failures == 0 ? 0 : 1;
}
