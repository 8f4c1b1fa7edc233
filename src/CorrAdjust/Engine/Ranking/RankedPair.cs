using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>A pair with the correlation it is ranked by, and one other.</summary>
/// <param name="Position">Ascending: the key, then the first feature.</param>
/// <param name="SecondAndSign">Twice the second feature, plus 1 if the correlation is negative.</param>
/// <param name="Other">The pair's other correlation.</param>
internal readonly record struct RankedPair(ulong Position, int SecondAndSign, float Other) : IComparable<RankedPair>
{
    public const int Bytes = 16;
    private const ulong Undefined = 0xFFFF_FFFF_0000_0000;

    public int First => (int)Position;

    public int Second => SecondAndSign >> 1;

    public float Value
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            int sign = 1 - 2 * (SecondAndSign & 1);
            return Position >= Undefined ? float.NaN : MathF.Abs(KeyAt(Position)) * sign;
        }
    }

    public static RankedPair Of(RankKey key, float value, int first, int second) =>
        new(PositionOf(key, value, first), 2 * second + (value < 0 ? 1 : 0), value);

    /// <summary>A NaN comes after everything.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong PositionOf(RankKey key, float value, int first) =>
        float.IsNaN(value) ? Undefined | (uint)first : (ulong)(long.MaxValue - key.Rank(value, first));

    public static float KeyAt(ulong position) => RankKey.KeyOf(long.MaxValue - (long)position);

    public int CompareTo(RankedPair other) =>
        Position != other.Position ? Position.CompareTo(other.Position) : SecondAndSign - other.SecondAndSign;
}
