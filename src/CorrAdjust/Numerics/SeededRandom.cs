using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>What a random sequence is for. The numbers are part of what a seed gives, and never change.</summary>
internal enum RandomPurpose
{
    SampleSplit = 1,
    Permutation = 2,
    PcCount = 3,
    Learning = 4,
    InnerValidation = 5,
    FeatureFolds = 6,
    Clustering = 7,
    Resampling = 8,
    RandomModules = 9,
    HiddenMembers = 10,
    GroupLabels = 11,
}

/// <summary>
/// SplitMix64. System.Random does not promise the same sequence in every release, and shuffles must repeat.
/// </summary>
internal sealed class SeededRandom(long seed)
{
    private ulong state = (ulong)seed;

    /// <summary>An independent sequence for one repeat of one purpose.</summary>
    public static SeededRandom For(int seed, RandomPurpose purpose, int repeat)
    {
        var ofPurpose = new SeededRandom((long)seed << 32 | (uint)purpose);
        var ofRepeat = new SeededRandom((long)ofPurpose.NextBits() + repeat);
        return new SeededRandom((long)ofRepeat.NextBits());
    }

    public int Next(int bound) => (int)Math.BigMul(NextBits(), (ulong)bound, out _);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextDouble() => (long)(NextBits() >> 11) * (1.0 / (1L << 53));

    public void Shuffle<T>(Span<T> items)
    {
        for (int i = items.Length - 1; i > 0; i--)
        {
            int j = Next(i + 1);
            (items[i], items[j]) = (items[j], items[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong NextBits()
    {
        ulong z = state += 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
