namespace CorrAdjustNet;

/// <summary>How one training sample compares with the typical one, which has each feature's median.</summary>
public sealed record SampleQuality
{
    internal SampleQuality() { }

    /// <summary>The sample's id.</summary>
    public string SampleId { get; internal init; } = "";

    /// <summary>Its group.</summary>
    public string Group { get; internal init; } = "";

    /// <summary>The sum of its values as given: for counts, the size of its library.</summary>
    public double Total { get; internal init; }

    /// <summary>The share of its values that are 0.</summary>
    public double ShareZero { get; internal init; }

    /// <summary>The share of its values that are missing.</summary>
    public double ShareMissing { get; internal init; }

    /// <summary>With the typical sample, on a log scale.</summary>
    public double Correlation { get; internal init; }

    /// <summary>From the typical sample, as a multiple of the median distance.</summary>
    public double Distance { get; internal init; }

    /// <summary>Whether it is far unlike the others. It is used all the same, with its weight.</summary>
    public bool IsFlagged { get; internal init; }

    /// <summary>How much it counts in correlations, where the typical sample has 1. With several feature types, in the largest.</summary>
    public double Weight { get; internal init; } = 1;

    /// <summary>The id and the distance.</summary>
    public override string ToString() =>
        Invariant($"{SampleId}: distance {Distance:0.0}{(IsFlagged ? ", flagged" : "")}");
}

/// <summary>A row for each training sample: the table <c>sample_qc.tsv</c>.</summary>
public sealed class SampleQualityTable : ResultTable<SampleQuality>
{
    internal SampleQualityTable(IEnumerable<SampleQuality> rows)
        : base(rows) { }

    /// <summary>For each further feature type whose samples are weighted.</summary>
    private (string Type, double[] Weights)[] OtherWeights { get; init; } = [];

    internal SampleQualityTable With(Evening[] evenings, string mainType)
    {
        (string Type, double[] Weights)[] weighted =
        [
            .. from each in evenings where each.Weights is not null select (each.Assay.Type, each.Weights!.Weights),
        ];
        double[]? main = Array.Find(weighted, each => each.Type == mainType).Weights;
        return new SampleQualityTable(this.Select((row, i) => row with { Weight = main?[i] ?? 1 }))
        {
            OtherWeights = Array.FindAll(weighted, each => each.Type != mainType),
        };
    }

    internal override PlainTable ToTable()
    {
        PlainTable table = new PlainTable()
            .Text("sample", this.Select(row => row.SampleId))
            .Text("group", this.Select(row => row.Group))
            .Number("total", this.Select(row => row.Total))
            .Number("share_zero", this.Select(row => row.ShareZero))
            .Number("share_missing", this.Select(row => row.ShareMissing))
            .Number("correlation", this.Select(row => row.Correlation))
            .Number("distance", this.Select(row => row.Distance))
            .Text("flagged", this.Select(row => row.IsFlagged ? "yes" : "no"))
            .Number("weight", this.Select(row => row.Weight));
        foreach (var (type, weights) in OtherWeights)
            table.Number("weight_" + type, weights);
        return table;
    }
}
