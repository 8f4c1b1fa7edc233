using System.IO.Compression;

namespace CorrAdjustNet;

/// <summary>The gene sets and tables of ids that ship with the library. tools/built_in_data.R makes them.</summary>
internal static class BuiltInFiles
{
    public const string SetsVersion = "MSigDB 7.5.1";

    /// <summary>Each line's cells.</summary>
    public static IEnumerable<string[]> Read(string name)
    {
        using Stream packed = typeof(BuiltInFiles).Assembly.GetManifestResourceStream(name + ".gz")!;
        using var reader = new StreamReader(new GZipStream(packed, CompressionMode.Decompress));
        while (reader.ReadLine() is { } line)
            yield return line.Split('\t');
    }
}
