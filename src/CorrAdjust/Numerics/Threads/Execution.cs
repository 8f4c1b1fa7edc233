using System.Runtime.Intrinsics;

namespace CorrAdjustNet;

internal enum VectorWidth
{
    Bits128,
    Bits256,
    Bits512,
}

/// <summary>How work runs. Nothing here may change a result.</summary>
internal sealed record Execution
{
    public int Threads { get; init; } = Environment.ProcessorCount;

    public long MemoryBudget { get; init; } = DefaultMemoryBudget;

    /// <summary>A budget that would suffice for the whole job, of which this work may be only the first stage.</summary>
    public Func<long>? EnoughMemory { get; init; }

    public VectorWidth Width { get; init; } =
        Vector512.IsHardwareAccelerated ? VectorWidth.Bits512
        : Vector256.IsHardwareAccelerated ? VectorWidth.Bits256
        : VectorWidth.Bits128;

    public CancellationToken Cancellation { get; init; }

    /// <summary>Four fifths of the machine's memory, or of a container's limit.</summary>
    public static long DefaultMemoryBudget
    {
        get
        {
            GCMemoryInfo memory = GC.GetGCMemoryInfo();
            return MemoryLimit(memory.TotalAvailableMemoryBytes, memory.HighMemoryLoadThresholdBytes) / 5 * 4;
        }
    }

    /// <summary>
    /// The runtime does not report a container's limit. It gives its heap 75% of that, and counts 90% as a high load.
    /// Without a limit, the heap may have all memory.
    /// </summary>
    public static long MemoryLimit(long forHeap, long highLoad) =>
        forHeap >= highLoad ? forHeap : Math.Min(forHeap / 3 * 4, highLoad / 9 * 10);

    public void For(int count, Action<int> body) => ForWorkers(count, (_, item) => body(item));

    /// <summary>Runs body(start, end) over blocks of a fixed size.</summary>
    public void ForBlocks(int count, int blockSize, Action<int, int> body) =>
        For((count + blockSize - 1) / blockSize, block =>
            body(block * blockSize, Math.Min(count, (block + 1) * blockSize))
        );

    /// <summary>
    /// Runs body(worker, item). A worker number is below Threads and is used by one thread at a time.
    /// </summary>
    public void ForWorkers(int count, Action<int, int> body) =>
        new SharedLoop(count, Threads, body, Cancellation).Run(Threads);

    /// <summary>Starts only so many items at once. The loops within them still get all threads.</summary>
    public void ForFew(int count, int atOnce, Action<int> body) =>
        new SharedLoop(count, Math.Min(atOnce, Threads), (_, item) => body(item), Cancellation).Run(Threads);

    /// <summary>Runs independent jobs side by side where threads allow.</summary>
    public void Together(params Action[] jobs) => For(jobs.Length, job => jobs[job]());

    /// <summary>Two independent results, side by side where threads allow.</summary>
    public (TFirst, TSecond) Both<TFirst, TSecond>(Func<TFirst> first, Func<TSecond> second)
    {
        (TFirst First, TSecond Second) results = default;
        Together(() => results.First = first(), () => results.Second = second());
        return results!;
    }

    /// <summary>Converts the items side by side, and keeps their order.</summary>
    public TResult[] Map<T, TResult>(IReadOnlyList<T> items, Func<T, TResult> convert)
    {
        var results = new TResult[items.Count];
        For(results.Length, n => results[n] = convert(items[n]));
        return results;
    }
}
