namespace CorrAdjustNet;

/// <summary>Supplies any pair's correlation in each of several resamples at once.</summary>
internal abstract class ResampledPairs : IDisposable
{
    public abstract int Count { get; }

    /// <summary>The count, rounded up to whole vectors.</summary>
    public int Padded => PaddedCount(Count);

    /// <summary>Whether the values are Fisher's z, which ranks as r does, and not r itself.</summary>
    public virtual bool IsOnFisherScale => false;

    public static int PaddedCount(int count) => (count + 7) / 8 * 8;

    /// <summary>Writes <see cref="Padded"/> numbers for each partner in turn. Either feature of a pair gives the same.</summary>
    public abstract void Fill(int feature, ReadOnlySpan<int> partners, Span<float> values);

    public abstract void Dispose();
}
