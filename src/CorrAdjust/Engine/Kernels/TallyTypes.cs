using System.Runtime.InteropServices;

namespace CorrAdjustNet;

/// <summary>A range of ranks, ends included, expected to hold the K-th.</summary>
internal readonly record struct Bracket(long Low, long High);

/// <summary>A pair inside the bracket, which may or may not be among the top K.</summary>
/// <param name="Rank">Its key, then its first feature.</param>
/// <param name="SecondAndReference">Twice its second feature, plus 1 if it is a reference pair.</param>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal readonly record struct Contender(long Rank, int SecondAndReference)
{
    public const int Bytes = 12;

    public int First => RankKey.FirstOf(Rank);

    public int Second => SecondAndReference >> 1;

    public int ReferenceBit => SecondAndReference & 1;
}

/// <summary>A tile's values, and three bits for each cell.</summary>
internal readonly ref struct TileCells(
    ReadOnlySpan<float> values,
    ReadOnlySpan<ulong> found,
    ReadOnlySpan<ulong> eligible,
    ReadOnlySpan<ulong> reference
)
{
    public ReadOnlySpan<float> Values { get; } = values[..Tile.Cells];

    /// <summary>By the scan.</summary>
    public ReadOnlySpan<ulong> Found { get; } = found[..Tile.Words];

    public ReadOnlySpan<ulong> Eligible { get; } = eligible[..Tile.Words];

    public ReadOnlySpan<ulong> Reference { get; } = reference[..Tile.Words];
}

/// <summary>One edge of a tile: its band, seat by seat.</summary>
internal readonly ref struct TileEdge(ReadOnlySpan<float> updates, ReadOnlySpan<int> features, Span<float> counts)
{
    /// <summary>Three vectors a seat: w, v and d.</summary>
    public ReadOnlySpan<float> Updates { get; } = updates;

    public ReadOnlySpan<int> Features { get; } = features[..Tile.Side];

    /// <summary>Two vectors a seat: other pairs, then reference pairs. Floats count exactly up to 2²⁴.</summary>
    public Span<float> Counts { get; } = counts;
}
