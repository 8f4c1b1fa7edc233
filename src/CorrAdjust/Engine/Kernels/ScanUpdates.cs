using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CorrAdjustNet;

/// <summary>
/// Several rank-2 updates of one Gram matrix in 16-bit fixed point, for <see cref="ScanKernel"/>. Each feature is
/// scaled so that its length, and its w, v and s = 1/d in every update, are at most 1.
/// </summary>
internal sealed unsafe class ScanUpdates : IDisposable
{
    /// <summary>What stands for 1 in a term. In the product of two terms, it is half of this.</summary>
    public const int One = 1 << 14;

    // An undefined feature's s, which puts a positive threshold out of its cells' reach.
    private const short Unreachable = short.MaxValue;

    private readonly AlignedBuffer<float> scales;

    // By band, then update, as BandUpdate lays them out. A row's terms are doubled, so that a load can broadcast them.
    private readonly AlignedBuffer<short> columnTerms;
    private readonly AlignedBuffer<int> rowTerms;

    public ScanUpdates(float[][] updates)
    {
        Count = updates.Length;
        int bands = updates[0].Length / BandUpdate.Length;
        scales = new AlignedBuffer<float>((long)bands * Tile.Side);
        columnTerms = new AlignedBuffer<short>((long)updates[0].Length * Count);
        rowTerms = new AlignedBuffer<int>((long)updates[0].Length * Count);
        for (int band = 0; band < bands; band++)
            Quantise(updates, band);
    }

    public int Count { get; }

    public static long BytesPerSet(int slots) => 22L * slots;

    public float* Scales(int band) => scales.Pointer + (long)band * Tile.Side;

    public short* ColumnTerms(int band) => columnTerms.Pointer + (long)band * Count * BandUpdate.Length;

    public int* RowTerms(int band) => rowTerms.Pointer + (long)band * Count * BandUpdate.Length;

    public void Dispose()
    {
        scales.Dispose();
        columnTerms.Dispose();
        rowTerms.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Quantise(float[][] updates, int band)
    {
        const int Step = 4;
        for (int seat = 0; seat < Tile.Side; seat += Step)
        {
            int at = band * BandUpdate.Length + seat;
            Vector128<float> largestSquare = default;
            foreach (float[] update in updates)
            {
                var (w, v, s) = TermsAt(update, at);
                Vector128<float> lengthSquared = s * s + 2 * w * v;
                Vector128<float> square = Vector128.Max(
                    Vector128.Max(lengthSquared, s * s),
                    Vector128.Max(w * w, v * v)
                );
                largestSquare = Vector128.MaxNumber(largestSquare, square);
            }

            Vector128<float> isDefined = Vector128.GreaterThan(largestSquare, default);
            Vector128<float> scale = isDefined & (Vector128<float>.One / Vector128.Sqrt(largestSquare));
            scale.Store(Scales(band) + seat);
            for (int n = 0; n < updates.Length; n++)
            {
                var (w, v, s) = TermsAt(updates[n], at);
                Vector128<float> isUndefined = Vector128.IsNaN(s);
                int target = n * BandUpdate.Length + seat;
                Put(band, target + BandUpdate.W, Vector128.AndNot(w * scale * One, isUndefined));
                Put(band, target + BandUpdate.V, Vector128.AndNot(v * scale * One, isUndefined));
                Put(
                    band,
                    target + BandUpdate.D,
                    Vector128.ConditionalSelect(isUndefined, Vector128.Create((float)Unreachable), s * scale * One)
                );
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector128<float> W, Vector128<float> V, Vector128<float> S) TermsAt(float[] update, int at) =>
        (
            Vector128.Create(update, at + BandUpdate.W),
            Vector128.Create(update, at + BandUpdate.V),
            Vector128<float>.One / Vector128.Create(update, at + BandUpdate.D)
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Put(int band, int at, Vector128<float> terms)
    {
        Vector128<int> whole = Vector128.ConvertToInt32Native(Vector128.Round(terms));
        *(long*)(ColumnTerms(band) + at) = Vector128.Narrow(whole, whole).AsInt64().ToScalar();
        (whole << 16 | whole & Vector128.Create(0xFFFF)).Store(RowTerms(band) + at);
    }
}
