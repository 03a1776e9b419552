using System.Collections.Concurrent;
using Osp.Bench.Processes;
using Osp.Bench.Results;
using Osp.Bench.Shell;

namespace Osp.Bench.Running;

/// <summary>Makes runs on this machine, some side by side, and records each as it ends.</summary>
internal sealed class Runner(ResultsWriter results, string folder, int jobs, Progress progress)
{
    private readonly Machine _machine = Machine.Describe(jobs);

    public void Execute(IReadOnlyCollection<Run> runs, CancellationToken cancellation)
    {
        ConcurrentQueue<Run> queue = new(runs);
        using CancellationTokenSource stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        void WorkOrStopAll()
        {
            try
            {
                while (!queue.IsEmpty)
                    Work(queue, stop.Token);
            }
            catch (OperationCanceledException)
            {
                // Either the caller has cancelled, or another job has an error to tell.
            }
            catch
            {
                stop.Cancel();
                throw;
            }
        }

        Task[] workers = [.. Enumerable.Range(0, Math.Min(jobs, runs.Count)).Select(_ =>
            Task.Factory.StartNew(WorkOrStopAll, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default))];
        Task.WhenAll(workers).GetAwaiter().GetResult();
        cancellation.ThrowIfCancellationRequested();
    }

    /// <summary>Returns when the queue is empty or the supervisor is lost.</summary>
    private void Work(ConcurrentQueue<Run> queue, CancellationToken stop)
    {
        using SupervisorClient supervisor = new();
        while (queue.TryDequeue(out Run? run))
        {
            stop.ThrowIfCancellationRequested();
            int? share = run.Contender.ShareOfCores(_machine.Cores, jobs);
            ProcessRequest request = run.Contender.Request(run.Task, supervisor.Folder, share);
            ProcessOutcome outcome = supervisor.Run(request, stop);
            Verdict verdict = Verdict.Of(run.Contender, outcome, supervisor.Folder);

            // A scheduler signals every process of a job, in any order. If ours is on its way, this run has not failed.
            if (verdict.WasSignalled && stop.WaitHandle.WaitOne(TimeSpan.FromSeconds(2)))
                throw new OperationCanceledException(stop);

            RunRecord record = run.Record(verdict, outcome, _machine, share ?? run.Contender.Threads);
            results.Append(record);

            // Without JSON, only the output can tell why a planner stopped.
            if (record.IsFault || (!record.IsSolved && !run.Contender.PrintsJson))
                OutputFile.Guarded(Path.Combine(folder, "logs"), () => KeepLog(record, request, outcome, verdict.Plan));
            progress.Add(record);
            if (outcome.Ending == Ending.SupervisorLost)
                return;
        }
    }

    private void KeepLog(RunRecord record, ProcessRequest request, ProcessOutcome outcome, string? plan)
    {
        DirectoryInfo logs = Directory.CreateDirectory(Path.Combine(folder, "logs", Text.FileName(record.Configuration)));
        File.WriteAllLines(
            Path.Combine(logs.FullName, $"{Text.FileName(record.Task)}.log"),
            [string.Join(' ', request.Command), record.Cause ?? "", "--- output", outcome.Output, "--- errors", outcome.Error, "--- plan", plan ?? ""]);
    }
}
