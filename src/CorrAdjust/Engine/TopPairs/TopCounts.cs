namespace CorrAdjustNet;

/// <summary>Each feature's highly ranked pairs, packed as 2³²·k_j + K_j.</summary>
internal readonly struct TopCounts(long[] packed)
{
    /// <summary>K_j.</summary>
    public int Drawn(int feature) => (int)packed[feature];

    /// <summary>k_j.</summary>
    public int Hits(int feature) => (int)(packed[feature] >> 32);
}
