namespace CorrAdjustNet;

/// <summary>
/// A fixed number of threads for a loop and all loops within it. A thread that runs out of items helps another loop, so
/// long jobs of unequal length end together. Nested calls of Parallel.For would not keep to the user's limit on threads.
/// </summary>
internal sealed class Crew(int threads)
{
    private readonly object gate = new();

    // The outermost first.
    private readonly List<SharedLoop> open = [];
    private int idle = threads - 1;

    /// <summary>Works on the loop, with whatever help there is, until all its items are done.</summary>
    public void Finish(SharedLoop loop)
    {
        Open(loop);
        loop.Work(0);
        lock (gate)
            open.Remove(loop);

        while (WaitForWorkWithin(loop) is var (inner, worker))
            Help(inner, worker);
    }

    private void Open(SharedLoop loop)
    {
        int called;
        lock (gate)
        {
            open.Add(loop);
            called = Math.Clamp(loop.Vacancies, 0, idle);
            idle -= called;
            Monitor.PulseAll(gate);
        }

        for (int n = 0; n < called; n++)
            ThreadPool.QueueUserWorkItem(_ => HelpAnyLoop());
    }

    private void HelpAnyLoop()
    {
        while (TakeAnyWork() is var (loop, worker))
            Help(loop, worker);
    }

    private (SharedLoop Loop, int Worker)? TakeAnyWork()
    {
        lock (gate)
        {
            if (open.Find(each => each.Vacancies > 0) is { } loop)
                return (loop, loop.Admit());
            idle++;
            return null;
        }
    }

    /// <summary>Null once the loop's helpers have ended. Other work is not taken, since it could outlast them.</summary>
    private (SharedLoop Loop, int Worker)? WaitForWorkWithin(SharedLoop loop)
    {
        lock (gate)
        {
            while (loop.Helpers > 0)
            {
                if (open.Find(each => each.Vacancies > 0 && each.IsWithin(loop)) is { } inner)
                    return (inner, inner.Admit());
                Monitor.Wait(gate);
            }

            return null;
        }
    }

    private void Help(SharedLoop loop, int worker)
    {
        loop.Work(worker);
        lock (gate)
        {
            loop.Helpers--;
            Monitor.PulseAll(gate);
        }
    }
}
