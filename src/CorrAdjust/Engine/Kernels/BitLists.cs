using System.Numerics;
using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

internal static unsafe class BitLists
{
    /// <summary>
    /// Lists the positions of the bits set in both. It writes up to four entries beyond the count that it returns.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Positions(ulong* bits, ulong* mask, int words, int* positions)
    {
        int* next = positions;
        for (int word = 0; word < words; word++)
        {
            ulong left = bits[word] & mask[word];
            int* write = next;
            next += BitOperations.PopCount(left);

            // Writing four at a time, needed or not, spares a branch that no predictor could learn.
            do
            {
                write[0] = 64 * word + TakeLowest(ref left);
                write[1] = 64 * word + TakeLowest(ref left);
                write[2] = 64 * word + TakeLowest(ref left);
                write[3] = 64 * word + TakeLowest(ref left);
                write += 4;
            } while (left != 0);
        }

        return (int)(next - positions);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int TakeLowest(ref ulong bits)
    {
        int position = BitOperations.TrailingZeroCount(bits);
        bits &= bits - 1;
        return position;
    }
}
