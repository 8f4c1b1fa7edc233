using System.Runtime.InteropServices;

namespace CorrAdjustNet.Cli;

/// <summary>
/// Hands garbage back to the system when the process nears its budget. The library budgets what it holds, but when to
/// collect is the host's decision, and the collector knows nothing of the library's native memory.
/// </summary>
internal sealed class MemoryKeeper : IDisposable
{
    // No work touches new memory faster, so the room that is left says how long it is safe not to look.
    private const long MostBytesPerMillisecond = 8 << 20;
    private const long LeastMargin = 40 << 20;

    private readonly long budget;
    private readonly ManualResetEventSlim done = new();
    private readonly Thread watcher;

    /// <param name="maxMemory">Null for the default.</param>
    public MemoryKeeper(long? maxMemory)
    {
        budget = maxMemory ?? CorrAdjustOptions.DefaultMaxMemory;
        watcher = new Thread(Watch) { IsBackground = true };
        watcher.Start();
    }

    private delegate int Trim(nuint keep);

    public void Dispose()
    {
        done.Set();
        watcher.Join();
        done.Dispose();
    }

    private static void Collect()
    {
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);

        // glibc keeps freed blocks of up to 32 MB.
        if (
            OperatingSystem.IsLinux()
            && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "malloc_trim", out nint trim)
        )
        {
            Marshal.GetDelegateForFunctionPointer<Trim>(trim)(0);
        }
    }

    private void Watch()
    {
        long alarm = budget - Math.Max(LeastMargin, budget / 20);
        long leastGrowth = Math.Max(4 << 20, budget / 100);
        long settled = 0;
        int pause = 0;
        while (!done.Wait(pause))
        {
            long used = Environment.WorkingSet;
            settled = Math.Min(settled, used);
            if (used > alarm && used > settled + leastGrowth)
            {
                Collect();
                settled = Environment.WorkingSet;
            }

            pause = (int)Math.Clamp((alarm - used) / MostBytesPerMillisecond, 2, 1000);
        }
    }
}
