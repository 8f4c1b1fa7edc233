using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>Each feature's highly ranked pairs, packed as 2³²·k_j + K_j so that one addition counts both.</summary>
internal readonly struct TopCounts(long[] packed)
{
    public Cut Cut { get; init; }

    /// <summary>K_j.</summary>
    public int Drawn(int feature) => (int)packed[feature];

    /// <summary>k_j.</summary>
    public int Hits(int feature) => (int)(packed[feature] >> 32);

    /// <summary>Σ K_j, which counts each pair twice.</summary>
    public long Ends => packed.Sum(both => (long)(int)both);

    public void Clear() => Array.Clear(packed);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int feature, long drawn, long hits) => packed[feature] += (hits << 32) + drawn;

    /// <summary>Counts a pair for both its features, 0 times or once: a factor spares the caller a branch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Contender pair, int times)
    {
        int hits = pair.ReferenceBit * times;
        Add(pair.First, times, hits);
        Add(pair.Second, times, hits);
    }
}
