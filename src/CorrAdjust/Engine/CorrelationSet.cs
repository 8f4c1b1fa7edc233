using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>FᵀF for a matrix F of a few rows, to be added to a source's tiles.</summary>
internal sealed class LowRankTerm : IDisposable
{
    private readonly AlignedBuffer<float> bySlot;
    private readonly int stride;

    /// <param name="rows">F, by slot.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LowRankTerm(double[][] rows)
    {
        int slots = rows[0].Length;
        stride = Stride(rows.Length);
        Panel = new Panel<float>(slots / Tile.Side, rows.Length);
        bySlot = new AlignedBuffer<float>((long)slots * stride);
        for (int slot = 0; slot < slots; slot++)
        {
            Span<float> column = bySlot.Slice((long)slot * stride, stride);
            for (int k = 0; k < column.Length; k++)
                column[k] = k < rows.Length ? (float)rows[k][slot] : 0;
            Panel.SetColumn(slot, column);
        }
    }

    public Panel<float> Panel { get; }

    public static long Bytes(int slots, int rows) => (long)slots * (rows + Stride(rows)) * sizeof(float);

    public float[] AddTo(float[] atSample, PairSample sample)
    {
        float[] sums = [.. atSample];
        GramTiles.AddProducts(sample, bySlot, stride, 0, sums);
        return sums;
    }

    public void Dispose()
    {
        Panel.Dispose();
        bySlot.Dispose();
    }

    private static int Stride(int rows) => (rows + 15) / 16 * 16;
}

/// <summary>
/// One set of correlations: a source's matrix, plus a term that several sets may share, under a rank-2 update.
/// </summary>
/// <param name="Term">Null for none.</param>
/// <param name="Update">Laid out as <see cref="BandUpdate"/> says.</param>
internal sealed record CorrelationSet(LowRankTerm? Term, float[] Update)
{
    /// <summary>For a source that holds correlations already.</summary>
    public static CorrelationSet Unchanged(TileLayout layout)
    {
        float[] update = new float[layout.Bands.Length * BandUpdate.Length];
        for (int band = 0; band < layout.Bands.Length; band++)
            update.AsSpan(band * BandUpdate.Length + BandUpdate.D, Tile.Side).Fill(1);
        return new CorrelationSet(null, update);
    }
}
