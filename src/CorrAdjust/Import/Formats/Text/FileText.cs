using System.Text;
using ICSharpCode.SharpZipLib;

namespace CorrAdjustNet;

/// <summary>The text of a plain or gzip file, from its start. It refuses what is no text, or is beyond the limits.</summary>
internal sealed class FileText : TextReader
{
    // Stands for bytes that the encoding does not have, so that the error can name their line. No text holds it.
    private const char Undecodable = '\uFFFF';

    private readonly Stream file;
    private readonly string path;
    private readonly StreamReader text;
    private long length;
    private int line = 1;
    private int lineLength;
    private int separatorsInLine;

    /// <param name="file">Stays open.</param>
    /// <param name="path">For messages.</param>
    /// <param name="encoding">UTF-8 if null. A byte-order mark overrules it.</param>
    public FileText(Stream file, string path, Encoding? encoding)
    {
        this.file = file;
        this.path = path;
        byte[] start = InputFile.Peek(file);
        RefuseOtherFormats(start);
        Stream bytes = start is [0x1F, 0x8B, ..] ? new WholeGzipStream(file) : file;
        var strict = (Encoding)(encoding ?? Encoding.UTF8).Clone();
        strict.DecoderFallback = new DecoderReplacementFallback($"{Undecodable}");
        text = new StreamReader(bytes, strict, detectEncodingFromByteOrderMarks: true, 1 << 16, leaveOpen: true);
    }

    public override int Read(char[] buffer, int index, int count)
    {
        try
        {
            // Checked in small blocks, so that a line is refused early. The parser looks through its line again after each call.
            int total = 0;
            while (
                total < count && text.Read(buffer, index + total, Math.Min(count - total, 1 << 16)) is > 0 and int read
            )
            {
                Check(buffer.AsSpan(index + total, read));
                total += read;
            }
            return total;
        }
        catch (Exception error)
            when (error
                    is SharpZipBaseException
                        or EndOfStreamException
                        or ArgumentException
                        or IndexOutOfRangeException
            )
        {
            throw new CorrAdjustException(
                $"{path}: the gzip data is cut off or damaged. Download or compress the file again.",
                error
            );
        }
    }

    private void RefuseOtherFormats(byte[] start)
    {
        if (Path.GetExtension(path).ToUpperInvariant() is ".RDS" or ".RDATA" or ".RDA")
            throw IsRObject();
        string? kind = start switch
        {
            [0xD0, 0xCF, 0x11, 0xE0, ..] => "an old (.xls) or password-protected Excel file",
            [0x89, (byte)'H', (byte)'D', (byte)'F', ..] => "an HDF5 file",
            [(byte)'P', (byte)'A', (byte)'R', (byte)'1', 0x15, ..] => "a Parquet file",
            [(byte)'B', (byte)'Z', (byte)'h', _, 0x31, 0x41, ..]
            or [0xFD, (byte)'7', (byte)'z', ..]
            or [0x28, 0xB5, 0x2F, 0xFD, ..] => "compressed, but not with gzip",
            _ => null,
        };
        if (kind is not null)
            throw new CorrAdjustException($"{path} is {kind}. Save it as text (plain or gzip) or as .xlsx.");

        // Each block of a bgzip file is whole by itself, so only the empty one at its end shows that none is missing.
        if (start is [0x1F, 0x8B, _, 4, _, _, _, _, _, _, _, _, (byte)'B', (byte)'C', ..] && !EndsWithEmptyBlock())
        {
            throw new CorrAdjustException(
                $"{path}: the block that ends a bgzip file is missing, so the file is cut off. Download or compress it again."
            );
        }
    }

    private CorrAdjustException IsRObject() =>
        new(
            $"{path} is a saved R object. Open it in R and pass it to the R package corradjust, or write it as a table."
        );

    private bool EndsWithEmptyBlock()
    {
        byte[] end = new byte[Math.Min(file.Length, 1 << 16)];
        file.Seek(-end.Length, SeekOrigin.End);
        file.ReadExactly(end);
        file.Position = 0;
        return end.AsSpan().TrimEnd((byte)0).EndsWith("BC\u0002\0\u001B\0\u0003"u8);
    }

    private void Check(ReadOnlySpan<char> block)
    {
        if (
            length == 0
            && block is ['X' or 'B', '\n', '\0' or '\u0002' or '\u0003', ..] or ['R', 'D', 'X', _, '\n', ..]
        )
        {
            throw IsRObject();
        }

        if (block.IndexOfAny('\0', Undecodable) is >= 0 and int odd)
        {
            throw new CorrAdjustException(
                $"{path}, line {line + block[..odd].Count('\n')}: this is not UTF-8 text, but another encoding or binary data. "
                    + $"Save it as UTF-8, or name its encoding ({Option("Encoding", block[odd] == 0 ? "utf-16" : "windows-1252")})."
            );
        }

        line += block.Count('\n');
        length += block.Length;
        if (block.ContainsAny('\n', '\r'))
        {
            (lineLength, separatorsInLine) = (0, 0);
        }
        else
        {
            lineLength += block.Length;
            separatorsInLine += block.Count('\t') + block.Count(',') + block.Count(';') + block.Count(' ');
        }
        if (lineLength > Limits.LineLength || separatorsInLine > 2 * Limits.IdsPerAxis)
        {
            throw new CorrAdjustException(
                $"{path}, line {line}: the line passes the limit of {Limits.LineLength:N0} characters or {Limits.IdsPerAxis:N0} columns. "
                    + $"Check that this is a table with line ends."
            );
        }
        if (Limits.IsCompressionBomb(file.Position, length))
        {
            throw new CorrAdjustException(
                $"{path} expands beyond the limit ({Wording.Bytes(Limits.DecompressedBytes)}, "
                    + $"or 200 times its size). Check that it is the right file, or decompress it first."
            );
        }
    }
}
