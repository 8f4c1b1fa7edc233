namespace CorrAdjustNet;

/// <summary>
/// Where an input came from: for messages, for the report's checksums, and so that no output replaces it.
/// </summary>
/// <param name="Label">Its path as given, or a phrase such as "the data".</param>
/// <param name="Files">Absolute paths.</param>
internal sealed record Origin(string Label, IReadOnlyList<string> Files)
{
    /// <summary>What the reader was told, if anything.</summary>
    public ReadOptions? ReadWith { get; init; }

    public static Origin OfFile(string path) => new(path, [Path.GetFullPath(path)]);

    public static Origin InMemory(string label) => new(label, []);

    public override string ToString() => Label;
}
