namespace CorrAdjustNet;

/// <summary>One side of a matrix as its file had it.</summary>
/// <param name="Ids">Made distinct.</param>
/// <param name="Given">The same entries, with their own ids and their descriptions.</param>
/// <param name="Flaw">An empty or repeated id, which only features may have.</param>
internal sealed record ArrivedSide(Ids Ids, TableSide Given, string? Flaw);

/// <summary>
/// Where an input came from: for messages, for the report's checksums, and so that no output replaces it.
/// </summary>
/// <param name="Label">Its path as given, or a phrase such as "the data".</param>
/// <param name="Files">Absolute paths.</param>
internal sealed record Origin(string Label, IReadOnlyList<string> Files)
{
    /// <summary>What the reader was told, if anything.</summary>
    public ReadOptions? ReadWith { get; init; }

    /// <summary>What the reader decided, for a model to pass on.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Samples that were to be excluded, but are not in the file.</summary>
    public IReadOnlyList<string> NotExcluded { get; init; } = [];

    /// <summary>
    /// A matrix's rows and columns. They are found by id, so turning and selecting do not disturb them.
    /// </summary>
    public IReadOnlyList<ArrivedSide> Sides { get; init; } = [];

    public static Origin OfFile(string path) => new(path, [Path.GetFullPath(path)]);

    public static Origin InMemory(string label) => new(label, []);

    public ArrivedSide? SideOf(Ids ids) =>
        Sides.FirstOrDefault(side => side.Ids == ids) ?? Sides.FirstOrDefault(side => ids.All(side.Ids.Has));

    /// <summary>What the file says of these features or samples: their ids as given, then each description.</summary>
    public TextColumn[] Describe(Ids ids)
    {
        if (SideOf(ids) is not { } side)
            return [new("", [.. ids])];
        TableSide given = side.Given.Select([.. ids.Select(side.Ids.IndexOf)]);
        return [new(given.Heading, given.Ids), .. given.Descriptions];
    }

    /// <summary>For one of a job's two files: a sample that was excluded from the other is not missed here.</summary>
    public Origin Beside(Origin other)
    {
        IEnumerable<string> excludedThere = other.ReadWith?.ExcludeSamples.Except(other.NotExcluded) ?? [];
        return this with { NotExcluded = [.. NotExcluded.Except(excludedThere)] };
    }

    public void Tell(Reporter reporter)
    {
        foreach (string note in Notes)
            reporter.Note(note);
    }

    public override string ToString() => Label;
}
