namespace CorrAdjustNet;

/// <summary>Holds a job's needs against the budget, before the job has spent anything.</summary>
internal static class MemoryBudget
{
    /// <summary>The runtime, its compiled code, and young garbage.</summary>
    private const long Overhead = 130 << 20;

    /// <summary>What a job may spend on speed beyond the bytes it needs. Refuses a job that does not fit.</summary>
    public static long Spare(Execution execution, string job, long needed)
    {
        if (!Allows(execution, needed))
            throw Refusal(execution, job, needed);

        // The rest is room for garbage between collections.
        return (execution.MemoryBudget - Total(execution, needed)) / 20 * 19;
    }

    public static bool Allows(Execution execution, long needed) => Total(execution, needed) <= execution.MemoryBudget;

    public static CorrAdjustException Refusal(Execution execution, string job, long needed)
    {
        long enough = Math.Max(Total(execution, needed), execution.EnoughMemory?.Invoke() ?? 0);
        return new(
            $"{job} does not fit the budget of {Wording.Bytes(execution.MemoryBudget)}. "
                + $"The whole job needs about {Wording.Bytes(enough)} of memory. "
                + $"Raise {Option("MaxMemory")} to that, or use fewer features."
        );
    }

    /// <summary>The budget that so many bytes of a job's own call for.</summary>
    public static long Total(Execution execution, long needed) =>
        Overhead + needed + needed / 50 + execution.Threads * (1L << 20);
}
