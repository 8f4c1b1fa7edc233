namespace CorrAdjustNet;

/// <summary>How sure it is that a matrix has its samples in rows.</summary>
internal enum Certainty
{
    /// <summary>The caller, the format or the ids have said so.</summary>
    Certain,

    /// <summary>The table's first heading or its shape says so.</summary>
    Likely,

    Unknown,
}

/// <summary>One side of a matrix as its file had it.</summary>
/// <param name="Ids">Made distinct.</param>
/// <param name="Given">The same entries, with their own ids and their descriptions.</param>
/// <param name="Flaw">An empty or repeated id, which only features may have.</param>
internal sealed record ImportedSide(Ids Ids, TableSide Given, string? Flaw);

/// <summary>What a matrix's file says beyond its numbers. Only the import of a dataset looks at it.</summary>
internal sealed record MatrixOrigin(Origin Source) : Origin(Source)
{
    public ReadOptions? ReadWith { get; init; }

    public Certainty Certainty { get; init; }

    /// <summary>Whether the reader found the features in rows without being told.</summary>
    public bool WasTurned { get; init; }

    /// <summary>Samples that were to be excluded, but are not in the file.</summary>
    public IReadOnlyList<string> NotExcluded { get; init; } = [];

    /// <summary>The file's rows and columns. They are found by id, so turning and selecting do not disturb them.</summary>
    public IReadOnlyList<ImportedSide> Sides { get; init; } = [];

    public override bool IsOriented => Certainty != Certainty.Unknown;

    public static MatrixOrigin Of(FeatureMatrix matrix) =>
        matrix.Origin as MatrixOrigin ?? new MatrixOrigin(matrix.Origin);

    /// <summary>For one of a job's two files: a sample that was excluded from the other is not missed here.</summary>
    public static FeatureMatrix Beside(FeatureMatrix matrix, FeatureMatrix other)
    {
        var (own, there) = (Of(matrix), Of(other));
        IEnumerable<string> excludedThere = there.ReadWith?.ExcludeSamples.Except(there.NotExcluded) ?? [];
        return matrix.With(own with { NotExcluded = [.. own.NotExcluded.Except(excludedThere)] });
    }

    public override string Place(string sample, string feature) =>
        Sides is [{ Given.Unit: "line" } rows, var columns]
        && rows.Ids.IndexOf(columns.Ids.Has(feature) ? sample : feature) is >= 0 and int row
            ? $"{Label}, {rows.Given.Place(row)}"
            : Label;

    /// <summary>A caller may expect to turn a table that the reader has turned already.</summary>
    public override Origin Transposed() =>
        this with
        {
            Certainty = WasTurned ? Certainty.Unknown : Certainty.Certain,
            WasTurned = false,
        };

    public ImportedSide? SideOf(Ids ids) =>
        Sides.FirstOrDefault(side => side.Ids == ids) ?? Sides.FirstOrDefault(side => ids.All(side.Ids.Has));

    /// <summary>What the file says of these features or samples: their ids as given, then each description.</summary>
    public TextColumn[] Describe(Ids ids)
    {
        if (SideOf(ids) is not { } side)
            return [new("", [.. ids])];
        TableSide given = side.Given.Select([.. ids.Select(side.Ids.IndexOf)]);
        return [new(given.Heading, given.Ids), .. given.Descriptions];
    }
}
