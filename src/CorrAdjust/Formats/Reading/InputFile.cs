using System.IO.Compression;
using System.Text;

namespace CorrAdjustNet;

/// <summary>Opens a file as plain text bytes, knowing gzip, .xlsx and UTF-16 by content.</summary>
internal static class InputFile
{
    /// <summary>Runs a reader, and turns the file system's errors into ours.</summary>
    public static T Guard<T>(string path, Func<T> read)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        if (Directory.Exists(path))
            throw new CorrAdjustException($"{path} is a folder. Give the path of a file.");
        try
        {
            return read();
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new CorrAdjustException($"{path}: no such file. Check the path.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InvalidDataException)
        {
            throw new CorrAdjustException($"{path} cannot be read: {error.Message}", error);
        }
    }

    public static T ReadText<T>(string path, string? sheet, Func<Stream, T> read) => Guard(path, () =>
        {
            using Stream file = OpenSeekable(path);
            return ReadText(file, path, sheet, read);
        });

    public static T ReadText<T>(Stream file, string path, string? sheet, Func<Stream, T> read)
    {
        byte[] start = Peek(file);
        if (start is [(byte)'P', (byte)'K', 3, 4, ..])
            return read(Workbook.SheetAsText(file, path, sheet));
        if (sheet is not null)
        {
            throw new CorrAdjustException(
                $"{path} is not an .xlsx workbook, so it has no sheet {Wording.Quote(sheet)}. Leave the sheet out."
            );
        }
        if (start is not [0x1F, 0x8B, ..])
            return read(Decode(file, start, path));

        start = GzipCheck.Check(file, start, path);
        using var text = new GZipStream(file, CompressionMode.Decompress);
        return read(Decode(text, start, path));
    }

    /// <summary>Damage surfaces as almost any exception of another library's reader.</summary>
    public static T WrapErrors<T>(string path, string kind, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (CorrAdjustException or OperationCanceledException))
        {
            string cause =
                error is OutOfMemoryException
                    ? "too large for the memory, or damaged"
                    : $"cut off or damaged ({Wording.Printable(error.Message)})";
            throw new CorrAdjustException($"{path}: the {kind} is {cause}. Save it again, or as text.", error);
        }
    }

    public static Stream OpenSeekable(string path)
    {
        var file = new FileStream(
            path,
            FileMode.Open,
            FileAccess.Read,
            FileShare.ReadWrite | FileShare.Delete,
            bufferSize: 0
        );
        if (file.CanSeek)
            return file;
        using (file)
        {
            var copy = new MemoryStream();
            file.CopyTo(copy);
            copy.Position = 0;
            return copy;
        }
    }

    public static byte[] Peek(Stream file)
    {
        byte[] start = new byte[64];
        int length = file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        file.Position = 0;
        return start[..length];
    }

    private static Stream Decode(Stream bytes, byte[] start, string path)
    {
        Encoding? wide = start switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };
        if (wide is not null)
            return Encoding.CreateTranscodingStream(bytes, wide, Encoding.UTF8);
        string? kind = start switch
        {
            [0xD0, 0xCF, 0x11, 0xE0, ..] => "an old (.xls) or password-protected Excel file",
            [0x89, (byte)'H', (byte)'D', (byte)'F', ..] => "an HDF5 file",
            [(byte)'P', (byte)'A', (byte)'R', (byte)'1', 0x15, ..] => "a Parquet file",
            [(byte)'B', (byte)'Z', (byte)'h', _, 0x31, 0x41, ..]
            or [0xFD, (byte)'7', (byte)'z', ..]
            or [0x28, 0xB5, 0x2F, 0xFD, ..] => "compressed, but not with gzip",
            _ => start.Contains((byte)0) ? "a binary file" : null,
        };
        return kind is null
            ? bytes
            : throw new CorrAdjustException($"{path} is {kind}. Save it as text (plain or gzip) or as .xlsx.");
    }
}
