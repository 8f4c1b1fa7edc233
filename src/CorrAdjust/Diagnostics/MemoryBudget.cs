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

    public static CorrAdjustException Refusal(Execution execution, string job, long needed) =>
        new(
            $"{job} needs about {Wording.Bytes(Total(execution, needed))} of memory, "
                + $"but the budget is {Wording.Bytes(execution.MemoryBudget)}. "
                + $"Raise {Option("MaxMemory")}, or use fewer features."
        );

    private static long Total(Execution execution, long needed) =>
        Overhead + needed + needed / 50 + execution.Threads * (1L << 20);
}
