namespace CorrAdjustNet;

internal static class MemoryBudget
{
    /// <summary>The runtime, its compiled code and the figures.</summary>
    private const long Overhead = 160 << 20;

    /// <summary>What a job may spend on speed beyond the bytes it needs. Refuses a job that does not fit.</summary>
    public static long Spare(Execution execution, string job, long needed)
    {
        long total = Overhead + needed + execution.Threads * (1L << 20);
        if (total > execution.MemoryBudget)
        {
            throw new CorrAdjustException(
                $"{job} needs about {Wording.Bytes(total)} of memory, "
                    + $"but the budget is {Wording.Bytes(execution.MemoryBudget)}. "
                    + $"Raise --max-memory (MaxMemory), or use fewer features."
            );
        }

        // The rest is room for garbage between collections.
        return (execution.MemoryBudget - total) / 10 * 9;
    }

    /// <summary>Hands garbage back to the system, before a job fills its budget.</summary>
    public static void Reclaim() =>
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
}
