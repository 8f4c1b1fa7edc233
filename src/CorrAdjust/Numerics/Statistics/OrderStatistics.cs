using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CorrAdjustNet;

internal static class OrderStatistics
{
    /// <summary>
    /// The value of 0-based ascending rank k. Reorders the values so that none after k is smaller and none before it
    /// larger.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T Select<T>(Span<T> values, int k)
        where T : struct, INumber<T>
    {
        for (int rounds = 0; values.Length > 1; rounds++)
        {
            if (rounds == 64)
            {
                // Unlucky pivots must not make this quadratic.
                values.Sort();
                break;
            }

            T a = values[0];
            T b = values[values.Length / 2];
            T c = values[^1];
            T pivot = T.MaxNative(T.MinNative(a, b), T.MinNative(T.MaxNative(a, b), c));
            int below = 0;
            for (int i = 0; i < values.Length; i++)
            {
                T value = values[i];
                values[i] = values[below];
                values[below] = value;
                below += value < pivot ? 1 : 0;
            }

            if (k < below)
            {
                values = values[..below];
                continue;
            }

            if (below == 0)
            {
                for (int i = 0; i < values.Length; i++)
                {
                    if (values[i] != pivot)
                        continue;
                    values[i] = values[below];
                    values[below] = pivot;
                    below++;
                }

                if (k < below)
                    return pivot;
            }

            values = values[below..];
            k -= below;
        }

        return values[k];
    }

    /// <summary>
    /// Sorts positive numbers by their bits, a byte at a time, which takes no unpredictable branches.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SortPositive(Span<double> values)
    {
        ulong[] spare = ArrayPool<ulong>.Shared.Rent(values.Length);
        Span<ulong> from = MemoryMarshal.Cast<double, ulong>(values);
        Span<ulong> to = spare.AsSpan(0, values.Length);
        Span<int> next = stackalloc int[256];
        for (int shift = 0; shift < 64; shift += 8)
        {
            next.Clear();
            foreach (ulong bits in from)
                next[(byte)(bits >> shift)]++;
            int start = 0;
            foreach (ref int place in next)
            {
                int count = place;
                place = start;
                start += count;
            }

            foreach (ulong bits in from)
                to[next[(byte)(bits >> shift)]++] = bits;
            Span<ulong> sorted = to;
            to = from;
            from = sorted;
        }

        ArrayPool<ulong>.Shared.Return(spare);
    }

    /// <summary>Reorders the values.</summary>
    public static double Median(Span<double> values)
    {
        int middle = values.Length / 2;
        double upper = Select(values, middle);
        return values.Length % 2 == 1 ? upper : (Select(values[..middle], middle - 1) + upper) / 2;
    }

    /// <summary>In values that are not empty. The search has no branches, whose outcomes no processor could foresee.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int CountBelow<T>(T[] ascending, T value)
        where T : INumber<T>
    {
        int first = 0;
        for (int length = ascending.Length; length > 1; length -= length / 2)
            first += length / 2 & -(ascending[first + length / 2 - 1] < value ? 1 : 0);
        return first + (ascending[first] < value ? 1 : 0);
    }
}
