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
        var crc = new ICSharpCode.SharpZipLib.Checksum.Crc32();
        crc.Update(new ArraySegment<byte>(chunk, 4, 13));
        BinaryPrimitives.WriteUInt32BigEndian(chunk.AsSpan(17), (uint)crc.Value);
        return [.. png[..AfterHeader], .. chunk, .. png[AfterHeader..]];
    }
}
