using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace CorrAdjustNet;

/// <summary>
/// Pulls native memory into cache a little at a time, while a kernel computes on something else. Only a hint.
/// </summary>
internal sealed unsafe class Prefetcher
{
    private const int Room = 8;
    private const int Line = 64;
    private readonly (nuint Next, nuint End)[] wanted = new (nuint, nuint)[Room];
    private int count;

    public void Clear() => count = 0;

    /// <summary>The latest wish is served first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Want(ReadOnlySpan<float> memory)
    {
        fixed (float* start = memory)
        {
            if (count < Room && start != null)
                wanted[count++] = ((nuint)start, (nuint)(start + memory.Length));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fetch(int lines)
    {
        if (!Sse.IsSupported || count == 0)
            return;
        var (next, end) = wanted[count - 1];
        for (nuint stop = Math.Min(end, next + (nuint)lines * Line); next < stop; next += Line)
            Sse.Prefetch1((void*)next);
        wanted[count - 1].Next = next;
        if (next >= end)
            count--;
    }
}
