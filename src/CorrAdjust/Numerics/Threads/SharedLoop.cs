using System.Runtime.ExceptionServices;

namespace CorrAdjustNet;

/// <summary>Items that several threads take in turn. Its <see cref="Crew"/> says which threads.</summary>
/// <param name="count">The items.</param>
/// <param name="mostWorkers">Including the thread that starts it.</param>
/// <param name="body">Gets the worker's number, and the item.</param>
/// <param name="cancellation">No further item is taken after it.</param>
internal sealed class SharedLoop(int count, int mostWorkers, Action<int, int> body, CancellationToken cancellation)
{
    [ThreadStatic]
    private static SharedLoop? current;

    private readonly SharedLoop? outer = current;
    private readonly Lock gate = new();
    private int taken;
    private int workers = 1;
    private int firstFailed = int.MaxValue;
    private ExceptionDispatchInfo? failure;
    private Crew? crew;

    /// <summary>How many more threads it could use.</summary>
    public int Vacancies => HasStopped ? 0 : Math.Min(mostWorkers - workers, count - Volatile.Read(ref taken));

    /// <summary>Those at work, beside the thread that started it. The crew counts them under its lock.</summary>
    public int Helpers { get; set; }

    private bool HasStopped => Volatile.Read(ref failure) is not null || cancellation.IsCancellationRequested;

    /// <summary>A loop within another's item shares that one's threads. Otherwise it gets so many.</summary>
    public void Run(int threads)
    {
        crew = outer?.crew ?? (mostWorkers > 1 && count > 1 ? new Crew(threads) : null);
        if (mostWorkers > 1 && count > 1)
            crew!.Finish(this);
        else
            Work(0);

        failure?.Throw();
        cancellation.ThrowIfCancellationRequested();
    }

    public bool IsWithin(SharedLoop other) => outer == other || outer?.IsWithin(other) == true;

    /// <summary>Gives a helper its worker's number.</summary>
    public int Admit()
    {
        Helpers++;
        return workers++;
    }

    /// <summary>Returns when no item is left to take.</summary>
    public void Work(int worker)
    {
        SharedLoop? before = current;
        current = this;
        while (!HasStopped && Interlocked.Increment(ref taken) - 1 is var item && item < count)
        {
            try
            {
                body(worker, item);
            }
            catch (Exception error)
            {
                Fail(item, error);
            }
        }

        current = before;
    }

    /// <summary>The lowest item wins, so that the error a user sees does not depend on timing.</summary>
    private void Fail(int item, Exception error)
    {
        lock (gate)
        {
            if (item >= firstFailed)
                return;
            firstFailed = item;
            failure = ExceptionDispatchInfo.Capture(error);
        }
    }
}
