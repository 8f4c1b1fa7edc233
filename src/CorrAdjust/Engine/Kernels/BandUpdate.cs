using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>
/// A rank-2 update, r = (c − wᵢ·vⱼ − vᵢ·wⱼ)·dⱼ·dᵢ, is stored band by band: all w, then all v, then all d. A NaN d marks
/// an undefined feature.
/// </summary>
internal static class BandUpdate
{
    public const int Length = 3 * Tile.Side;
    public const int W = 0;
    public const int V = Tile.Side;
    public const int D = 2 * Tile.Side;

    /// <summary>Where a slot's w is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Position(int slot) => (int)((uint)slot / Tile.Side * Length + (uint)slot % Tile.Side);
}
