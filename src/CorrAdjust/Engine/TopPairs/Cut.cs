using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>Where the top K pairs end: all above a rank are in, and those at it up to a second feature.</summary>
internal readonly record struct Cut(long Rank, int LastSecond)
{
    public static Cut Above(long rank) => new(rank, -1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Admits(long rank, int second) => rank > Rank || (rank == Rank && second <= LastSecond);
}
