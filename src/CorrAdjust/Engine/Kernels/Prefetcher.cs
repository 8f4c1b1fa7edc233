using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace CorrAdjustNet;

/// <summary>
/// Pulls native memory into cache a little at a time, while a kernel computes on something else. Only a hint.
/// </summary>
internal sealed unsafe class Prefetcher
{
    private const int LineBytes = 64;
    private nuint next;
    private nuint end;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Aim(ReadOnlySpan<float> memory)
    {
        fixed (float* start = memory)
        {
            next = (nuint)start;
            end = (nuint)(start + memory.Length);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fetch(int lines)
    {
        if (!Sse.IsSupported)
            return;
        nuint stop = Math.Min(end, next + (nuint)lines * LineBytes);
        for (nuint line = next; line < stop; line += LineBytes)
            Sse.Prefetch1((void*)line);
        next = stop;
    }
}
