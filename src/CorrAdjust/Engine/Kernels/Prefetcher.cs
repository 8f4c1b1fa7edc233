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

    /// <summary>The next few lines.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Fetch(int lines)
    {
        if (!Sse.IsSupported || next >= end)
            return;
        byte* first = (byte*)next;
        for (int line = 0; line < lines; line++)
            Sse.Prefetch1(first + line * LineBytes);
        next += (nuint)(lines * LineBytes);
    }
}
