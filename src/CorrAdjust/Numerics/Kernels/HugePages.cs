using System.Runtime.InteropServices;

namespace CorrAdjustNet;

/// <summary>
/// Asks Linux for large pages. Touching a big array for the first time otherwise takes a fault every 4 KB, a tenth of a
/// fit's time.
/// </summary>
internal static unsafe class HugePages
{
    public const int Size = 2 << 20;
    private const int HugePageAdvice = 14;
    private static readonly delegate* unmanaged<nuint, nuint, int, int> Madvise =
        OperatingSystem.IsLinux()
        && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "madvise", out nint address)
            ? (delegate* unmanaged<nuint, nuint, int, int>)address
            : null;

    /// <summary>Only a hint: it changes no content, and failure is harmless.</summary>
    public static void Advise(void* start, long bytes)
    {
        nuint first = ((nuint)start + Size - 1) / Size * Size;
        nuint end = ((nuint)start + (nuint)bytes) / Size * Size;
        if (Madvise != null && end > first)
            Madvise(first, end - first, HugePageAdvice);
    }

    public static T[] NewArray<T>(int length)
        where T : unmanaged
    {
        if ((long)length * sizeof(T) < 2 * Size)
            return new T[length];
        T[] array = GC.AllocateUninitializedArray<T>(length);
        fixed (T* start = array)
            Advise(start, (long)length * sizeof(T));
        Array.Clear(array);
        return array;
    }
}
