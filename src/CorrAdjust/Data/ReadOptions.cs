namespace CorrAdjustNet;

/// <summary>How a file lays out its samples and features.</summary>
public enum TableOrientation
{
    /// <summary>A row per sample and a column per feature.</summary>
    SamplesInRows,

    /// <summary>A row per feature and a column per sample, as most expression tables have it.</summary>
    FeaturesInRows,
}

/// <summary>Options of <see cref="FeatureMatrix.Read"/>.</summary>
public sealed record ReadOptions
{
    /// <summary>
    /// By default rows are taken as samples, unless the format (GCT, featureCounts, GEO) says otherwise, and a model
    /// that is given the matrix turns it if the rows prove to be its features. An orientation given here is final.
    /// </summary>
    public TableOrientation? Orientation { get; init; }

    /// <summary>The sheet of an .xlsx workbook. Needed only if several hold a table.</summary>
    public string? Sheet { get; init; }

    /// <summary>'.' or ','. Needed only if values such as 1,204 could also have a thousands separator.</summary>
    public char? DecimalMark { get; init; }
}
