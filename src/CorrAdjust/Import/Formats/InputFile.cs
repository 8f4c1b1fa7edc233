namespace CorrAdjustNet;

/// <summary>Opens input files, and turns what goes wrong with them into our own errors.</summary>
internal static class InputFile
{
    public static T Read<T>(string path, Func<Stream, T> read)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        if (Directory.Exists(path))
            throw new CorrAdjustException($"{path} is a folder. Give the path of a file.");
        try
        {
            using Stream file = OpenSeekable(path);
            return read(file);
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

    /// <summary>The first bytes, by which formats are known. The file is left at its start.</summary>
    public static byte[] Peek(Stream file)
    {
        byte[] start = new byte[64];
        file.Position = 0;
        int length = file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        file.Position = 0;
        return start[..length];
    }

    /// <summary>A pipe is copied, since a table's first lines are read twice.</summary>
    private static Stream OpenSeekable(string path)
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
            return copy;
        }
    }
}
