namespace CorrAdjustNet;

/// <summary>fit.log, the one file that is written while a fit runs.</summary>
internal sealed class FitLog : IDisposable
{
    public const string Name = "fit.log";
    private readonly string path;
    private StreamWriter? writer;

    public FitLog(string folder)
    {
        path = Path.Combine(folder, Name);
        OutputFile.Guard(path, Open);
    }

    public void WriteLine(string line) => OutputFile.Guard(path, () => writer!.WriteLine(line));

    public void Dispose() => OutputFile.Guard(path, () => writer?.Dispose());

    private void Open()
    {
        // A new file, in case the old name is a link to something else.
        File.Delete(path);
        var file = new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0);
        writer = new StreamWriter(file) { AutoFlush = true, NewLine = "\n" };
    }
}
