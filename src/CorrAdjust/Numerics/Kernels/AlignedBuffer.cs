using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CorrAdjustNet;

/// <summary>
/// Uninitialised memory on a cache-line boundary. Dispose frees it at once, which a memory budget relies on.
/// </summary>
internal sealed unsafe class AlignedBuffer<T> : SafeHandle
    where T : unmanaged
{
    private readonly long length;

    public AlignedBuffer(long length)
        : base(0, ownsHandle: true)
    {
        this.length = length;
        long bytes = Math.Max(1, length) * sizeof(T);
        SetHandle((nint)NativeMemory.AlignedAlloc((nuint)bytes, 64));
        if (bytes > 4 * HugePages.Size)
            HugePages.Advise((void*)handle, bytes);
    }

    public override bool IsInvalid => handle == 0;

    /// <summary>For kernels, which check their own bounds.</summary>
    public T* Pointer => (T*)handle;

    public Span<T> Span => Slice(0, checked((int)length));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<T> Slice(long start, int count)
    {
        ObjectDisposedException.ThrowIf(IsClosed, this);
        ArgumentOutOfRangeException.ThrowIfNegative(start);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(start + count, length);
        return new Span<T>((T*)handle + start, count);
    }

    protected override bool ReleaseHandle()
    {
        NativeMemory.AlignedFree((void*)handle);
        return true;
    }
}
