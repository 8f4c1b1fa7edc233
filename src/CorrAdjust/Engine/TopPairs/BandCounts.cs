namespace CorrAdjustNet;

/// <summary>Each band's pairs above a bracket, laid out as <see cref="TileEdge"/> says.</summary>
internal sealed class BandCounts : IDisposable
{
    private readonly AlignedBuffer<float> counts;
    private readonly Lock[] gates;

    public BandCounts(int bands, int lanes)
    {
        PerBand = 2 * Tile.Side * lanes;
        counts = new AlignedBuffer<float>((long)bands * PerBand);
        counts.Span.Clear();
        gates = [.. Enumerable.Range(0, bands).Select(_ => new Lock())];
    }

    public int PerBand { get; }

    public ReadOnlySpan<float> All => counts.Span;

    /// <summary>For a worker that has these counts to itself.</summary>
    public Span<float> Of(int band) => counts.Slice((long)band * PerBand, PerBand);

    /// <summary>From any thread. The numbers are whole, so their order does not matter.</summary>
    public void Add(int band, ReadOnlySpan<float> gathered)
    {
        lock (gates[band])
            Vectors.Add(Of(band), gathered);
    }

    public void Dispose() => counts.Dispose();
}
