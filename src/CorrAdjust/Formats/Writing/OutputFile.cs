using System.Text;

namespace CorrAdjustNet;

/// <summary>Files appear whole or not at all, and never in place of an input.</summary>
internal static class OutputFile
{
    public static void Write(string path, Action<Stream> write) => Guard(path, () =>
        {
            string full = Resolve(path);
            string folder = Path.GetDirectoryName(full)!;
            Directory.CreateDirectory(folder);
            if (IsDevice(full))
            {
                using var device = new FileStream(path, FileMode.Open, FileAccess.Write);
                write(device);
                return;
            }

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

                File.Move(partial, full, overwrite: true);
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
            if (!paths.Any(path => IsDevice(Resolve(path))))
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
            string full = Resolve(path);
            if (IsDevice(full))
            {
                using FileStream content = File.OpenRead(finished);
                Write(path, content.CopyTo);
                return;
            }

            Directory.CreateDirectory(Path.GetDirectoryName(full)!);
            File.Move(finished, full, overwrite: true);
        });

    public static string PartialName() => $".{Path.GetRandomFileName()}.partial";

    /// <summary>Renaming a file over /dev/null or /dev/stdout would destroy it.</summary>
    private static bool IsDevice(string full) =>
        !OperatingSystem.IsWindows()
        && (
            full.StartsWith("/proc/", StringComparison.Ordinal)
            || (
                full.StartsWith("/dev/", StringComparison.Ordinal)
                && !full.StartsWith("/dev/shm/", StringComparison.Ordinal)
            )
        );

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
