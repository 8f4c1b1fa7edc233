using System.Buffers.Binary;

namespace CorrAdjustNet;

internal static class Png
{
    private const int AfterHeader = 33;

    /// <summary>Adds the pHYs chunk, which journals and layout programs read the print size from.</summary>
    public static byte[] WithResolution(ReadOnlySpan<byte> png, int dpi)
    {
        byte[] chunk = [0, 0, 0, 9, .. "pHYs"u8, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0];
        int perMetre = (int)Math.Round(dpi / 0.0254);
        BinaryPrimitives.WriteInt32BigEndian(chunk.AsSpan(8), perMetre);
        BinaryPrimitives.WriteInt32BigEndian(chunk.AsSpan(12), perMetre);
        uint crc = uint.MaxValue;
        foreach (byte next in chunk.AsSpan(4, 13))
        {
            crc ^= next;
            for (int bit = 0; bit < 8; bit++)
                crc = (crc >> 1) ^ (0xEDB88320 * (crc & 1));
        }

        BinaryPrimitives.WriteUInt32BigEndian(chunk.AsSpan(17), ~crc);
        return [.. png[..AfterHeader], .. chunk, .. png[AfterHeader..]];
    }
}
