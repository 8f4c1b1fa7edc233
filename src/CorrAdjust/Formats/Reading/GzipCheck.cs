using System.IO.Compression;

namespace CorrAdjustNet;

/// <summary>Proves that a gzip file is whole, since GZipStream takes a cut-off file for a short one.</summary>
internal static class GzipCheck
{
    // A member ends with a checksum and a length, and an empty one has a zero before those.
    private const int MostZerosOfAMember = 9;

    private static ReadOnlySpan<byte> Marker => "the end of the gzip file"u8;

    /// <summary>The empty block that ends a bgzip file, from its extra field up to its zeros.</summary>
    private static ReadOnlySpan<byte> BgzipEnd => [(byte)'B', (byte)'C', 2, 0, 0x1B, 0, 3];

    /// <summary>Returns the first bytes of the text, and leaves the file at its start.</summary>
    public static byte[] Check(Stream file, byte[] start, string path)
    {
        long filled = LengthWithoutZeros(file);
        bool isBgzip = start is [_, _, _, 4, _, _, _, _, _, _, _, _, (byte)'B', (byte)'C', ..];
        if (isBgzip && !EndsWith(file, filled, BgzipEnd))
        {
            throw new CorrAdjustException(
                $"{path}: the block that ends a bgzip file is missing, so the file is cut off. "
                    + $"Download or compress it again."
            );
        }

        // Tapes and some transfers pad a file with zeros, and the data's own end is among the first few of them.
        bool mayBePadded = file.Length > filled;
        IEnumerable<long> padded = Enumerable
            .Range(0, mayBePadded ? MostZerosOfAMember + 1 : 0)
            .Select(zeros => filled + zeros);
        foreach (long length in padded.Where(length => length < file.Length).Prepend(file.Length))
        {
            if (StartIfWhole(file, length, path) is { } text)
                return text;
        }

        throw new CorrAdjustException(
            $"{path}: the gzip data is cut off or damaged. Download or compress the file again."
        );
    }

    private static long LengthWithoutZeros(Stream file)
    {
        byte[] block = new byte[1 << 16];
        for (long end = file.Length; end > 0; end -= block.Length)
        {
            long first = Math.Max(0, end - block.Length);
            Span<byte> part = block.AsSpan(0, (int)(end - first));
            file.Position = first;
            file.ReadExactly(part);
            if (part.LastIndexOfAnyExcept((byte)0) is >= 0 and int last)
                return first + last + 1;
        }

        return 0;
    }

    private static bool EndsWith(Stream file, long length, ReadOnlySpan<byte> ending)
    {
        byte[] found = new byte[ending.Length];
        file.Position = length - ending.Length;
        file.ReadExactly(found);
        return ending.SequenceEqual(found);
    }

    /// <summary>A further member is appended: it comes out intact only if the file's own data ended properly.</summary>
    private static byte[]? StartIfWhole(Stream file, long length, string path)
    {
        byte[] buffer = new byte[1 << 16];
        byte[] start = [];
        byte[] end = [];
        long total = 0;
        file.Position = 0;
        try
        {
            using var text = new GZipStream(new JoinedStream(file, length, MarkerMember()), CompressionMode.Decompress);
            for (int read; (read = text.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false)) > 0; )
            {
                if (total == 0)
                    start = buffer[..Math.Min(read, 64)];
                end = read >= Marker.Length ? buffer[(read - Marker.Length)..read] : [.. end, .. buffer[..read]];
                total += read;
                if (Limits.IsCompressionBomb(file.Position, total))
                {
                    throw new CorrAdjustException(
                        $"{path} expands beyond the limit ({Wording.Bytes(Limits.DecompressedBytes)}, "
                            + $"or 200 times its size). Check that it is the right file, or decompress it first."
                    );
                }
            }
        }
        catch (InvalidDataException)
        {
            return null;
        }

        file.Position = 0;
        return end.AsSpan().EndsWith(Marker) ? start[..(int)Math.Min(start.Length, total - Marker.Length)] : null;
    }

    private static MemoryStream MarkerMember()
    {
        var member = new MemoryStream();
        using (var writer = new GZipStream(member, CompressionLevel.Fastest, leaveOpen: true))
            writer.Write(Marker);
        member.Position = 0;
        return member;
    }

    private sealed class JoinedStream(Stream first, long firstLength, Stream second) : Stream
    {
        public override bool CanRead => true;
        public override bool CanSeek => false;
        public override bool CanWrite => false;
        public override long Length => throw new NotSupportedException();
        public override long Position
        {
            get => throw new NotSupportedException();
            set => throw new NotSupportedException();
        }

        public override int Read(byte[] buffer, int offset, int count)
        {
            int left = (int)Math.Min(count, firstLength - first.Position);
            return left > 0 ? first.Read(buffer, offset, left) : second.Read(buffer, offset, count);
        }

        public override void Flush() => throw new NotSupportedException();

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
    }
}
