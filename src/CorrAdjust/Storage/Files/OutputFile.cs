using System.Text;

namespace CorrAdjustNet;

/// <summary>Files appear whole or not at all, and never in place of an input.</summary>
internal static class OutputFile
{
    public static void Write(string path, Action<Stream> write) => Guard(path, () =>
        {
            if (OpenIfNoFile(path) is { } sink)
            {
                using (sink)
                    write(sink);
                return;
            }

            string full = Resolve(path);
            string folder = Path.GetDirectoryName(full)!;
            Directory.CreateDirectory(folder);

            string partial = Path.Combine(folder, PartialName());
            try
            {
                using (
                    var file = new FileStream(partial, FileMode.CreateNew, FileAccess.Write, FileShare.None, 1 << 16)
                )
                {
                    write(file);

                    // Small files, the model among them, survive a power cut; waiting for the disk would double a large
                    // export.
                    file.Flush(flushToDisk: file.Length < 256 << 20);
                }

                Replace(full, partial);
            }
            finally
            {
                File.Delete(partial);
            }
        });

    public static void WriteText(string path, string text) =>
        Write(path, file => file.Write(Encoding.UTF8.GetBytes(text)));

    /// <summary>
    /// Before long work: creates the folder, and proves that these files can be written there and are no inputs.
    /// Returns their paths.
    /// </summary>
    public static string[] Reserve(string folder, IEnumerable<string> names, IReadOnlyList<string> inputs)
    {
        string[] paths = [.. names.Select(name => Path.Combine(folder, name))];
        foreach (string path in paths)
        {
            RefuseToOverwrite(path, inputs);
            if (Directory.Exists(path))
            {
                throw new CorrAdjustException(
                    $"{path} is a folder, so no file can take that name. Choose another name, or move the folder."
                );
            }
        }

        Guard(folder, () =>
        {
            if (File.Exists(folder))
            {
                throw new CorrAdjustException(
                    $"{folder} is a file, but the output needs a folder. Choose another name."
                );
            }
            Directory.CreateDirectory(folder);
            if (!paths.Any(IsDevice))
                File.Create(Path.Combine(folder, PartialName()), 1, FileOptions.DeleteOnClose).Dispose();
        });
        return paths;
    }

    public static void RefuseToOverwrite(string output, IEnumerable<string?> inputs) => Guard(output, () =>
        {
            var comparison = OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
            if (
                File.Exists(output)
                && inputs.Any(input => input is not null && Resolve(input).Equals(Resolve(output), comparison))
            )
            {
                throw new CorrAdjustException(
                    $"{output} is an input of this job and would be overwritten. Choose another output name or folder."
                );
            }
        });

    public static void Guard(string path, Action write)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        try
        {
            write();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw CannotWrite(path, error);
        }
        catch (ArgumentOutOfRangeException error) when (error.TargetSite?.DeclaringType == typeof(RandomAccess))
        {
            // So .NET reports a limit on the size of files.
            throw CannotWrite(path, new IOException("The file is larger than this system allows", error));
        }
    }

    public static CorrAdjustException CannotWrite(string path, Exception cause) =>
        new(
            $"{path} cannot be written: {cause.Message.TrimEnd('.')}. "
                + $"Check the path, the permissions and the free space.",
            cause
        );

    /// <summary>Gives a finished file its name.</summary>
    public static void MoveIntoPlace(string finished, string path) => Guard(path, () =>
        {
            if (OpenIfNoFile(path) is { } sink)
            {
                using FileStream content = File.OpenRead(finished);
                using (sink)
                    content.CopyTo(sink);
                return;
            }

            string full = Resolve(path);
            Directory.CreateDirectory(Path.GetDirectoryName(full)!);
            Replace(full, finished);
        });

    public static string PartialName() => $".{Path.GetRandomFileName()}.partial";

    /// <summary>A private file stays private.</summary>
    private static void Replace(string path, string finished)
    {
        if (!OperatingSystem.IsWindows() && File.Exists(path))
            File.SetUnixFileMode(finished, File.GetUnixFileMode(path));
        File.Move(finished, path, overwrite: true);
    }

    /// <summary>Null for an ordinary file. Renaming a file over a device or a named pipe would destroy it.</summary>
    private static Stream? OpenIfNoFile(string path)
    {
        // Opened anew, a file that the shell has redirected it to would be written from its start.
        if (!OperatingSystem.IsWindows() && Path.GetFullPath(path) is "/dev/stdout" or "/dev/fd/1" or "/proc/self/fd/1")
            return Console.OpenStandardOutput();
        if (IsDevice(path))
            return new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.ReadWrite);
        if (new FileInfo(Resolve(path)) is not { Exists: true, Length: 0 })
            return null;

        // Only opening it tells a pipe from an empty file.
        var empty = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        if (!empty.CanSeek)
            return empty;
        empty.Dispose();
        return null;
    }

    private static bool IsDevice(string path)
    {
        return !OperatingSystem.IsWindows()
            && (IsAmongDevices(Path.GetFullPath(path)) || IsAmongDevices(Resolve(path)));

        static bool IsAmongDevices(string full) => full.Split('/') is ["", "proc", ..] or ["", "dev", not "shm", ..];
    }

    /// <summary>The absolute path, with links among its folders followed too.</summary>
    public static string Resolve(string path, int linksLeft = 40)
    {
        string full = Path.GetFullPath(path);
        if (Path.GetDirectoryName(full) is not { } parent)
            return full;
        string folder = Resolve(parent, linksLeft);
        string here = Path.Combine(folder, Path.GetFileName(full));
        return new FileInfo(here).LinkTarget is { } target && linksLeft > 0
            ? Resolve(Path.Combine(folder, target), linksLeft - 1)
            : here;
    }
}
