namespace CorrAdjustNet;

/// <summary>One of several long jobs: its share of the memory, and where its news goes.</summary>
internal sealed record Lane(Execution Execution, Reporter Reporter);

/// <summary>
/// Runs independent stages, such as splits or groups, at the same time, so that one's steps on a single thread leave no core
/// idle. Their news comes out as if they had run in turn. They do run in turn unless the budget holds the whole job for each.
/// </summary>
internal static class SideBySide
{
    public static void Run(Execution execution, Reporter reporter, params Action<Lane>[] jobs)
    {
        int atOnce = AtOnce(jobs.Length, execution);
        Execution share = execution with { MemoryBudget = execution.MemoryBudget / atOnce };
        var news = new NewsInOrder(reporter, jobs.Length);
        execution.ForFew(jobs.Length, atOnce, RunJob);

        void RunJob(int job)
        {
            jobs[job](new Lane(share, reporter.Diverted(report => news.Add(job, report))));
            news.End(job);
        }
    }

    public static TResult[] Map<T, TResult>(
        IReadOnlyList<T> items,
        Execution execution,
        Reporter reporter,
        Func<T, Lane, TResult> convert
    )
    {
        var results = new TResult[items.Count];
        Run(execution, reporter, [.. items.Select(JobOf)]);
        return results;

        Action<Lane> JobOf(T item, int n) => lane => results[n] = convert(item, lane);
    }

    private static int AtOnce(int jobs, Execution execution)
    {
        int wanted = Math.Min(jobs, execution.Threads);
        if (wanted <= 1 || execution.EnoughMemory is not { } enough)
            return 1;
        return (int)Math.Clamp(execution.MemoryBudget / enough(), 1, wanted);
    }

    /// <summary>Holds each job's news back until those before it have ended.</summary>
    private sealed class NewsInOrder(Reporter reporter, int jobs)
    {
        private readonly Lock gate = new();
        private readonly List<ProgressReport>[] waiting =
        [
            .. Enumerable.Range(0, jobs).Select(_ => new List<ProgressReport>()),
        ];
        private readonly bool[] hasEnded = new bool[jobs];
        private int speaking;

        public void Add(int job, ProgressReport report)
        {
            lock (gate)
            {
                if (job == speaking)
                    reporter.Repeat(report);
                else
                    waiting[job].Add(report);
            }
        }

        public void End(int job)
        {
            lock (gate)
            {
                hasEnded[job] = true;
                while (speaking + 1 < jobs && hasEnded[speaking])
                    waiting[++speaking].ForEach(reporter.Repeat);
            }
        }
    }
}
