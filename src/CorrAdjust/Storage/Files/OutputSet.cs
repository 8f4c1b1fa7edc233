using System.Collections.Concurrent;

namespace CorrAdjustNet;

/// <summary>
/// The files of one command. They are written to a hidden folder and put in place together, so a command that stops
/// leaves an earlier one's files as they were.
/// </summary>
internal sealed class OutputSet(string folder) : IDisposable
{
    private readonly string staging = Path.Combine(folder, OutputFile.PartialName());
    private readonly ConcurrentDictionary<string, bool> names = [];

    /// <summary>
    /// Writes a file, from any thread. Its name is relative to the folder, and may replace one added earlier.
    /// </summary>
    public void Add(string name, Action<string> write)
    {
        try
        {
            write(Path.Combine(staging, name));
            names[name] = true;
        }
        catch (CorrAdjustException error) when (error.InnerException is IOException or UnauthorizedAccessException)
        {
            throw OutputFile.CannotWrite(Path.Combine(folder, name), error.InnerException);
        }
    }

    public void Add(string name, byte[] content) =>
        Add(name, path => OutputFile.Write(path, file => file.Write(content)));

    public bool Has(string name) => names.ContainsKey(name);

    /// <summary>Whether the folder has a file of this name with other content than the one that was added.</summary>
    public bool WouldChange(string name) =>
        File.Exists(Path.Combine(folder, name))
        && !File.ReadAllBytes(Path.Combine(folder, name))
            .AsSpan()
            .SequenceEqual(File.ReadAllBytes(Path.Combine(staging, name)));

    /// <summary>Returns the files' names.</summary>
    public string[] Commit()
    {
        string[] finished = [.. names.Keys];
        foreach (string name in finished)
            OutputFile.MoveIntoPlace(Path.Combine(staging, name), Path.Combine(folder, name));
        names.Clear();
        return finished;
    }

    public void Dispose()
    {
        if (Directory.Exists(staging))
            OutputFile.Guard(folder, () => Directory.Delete(staging, recursive: true));
    }
}
