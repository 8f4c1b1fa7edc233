namespace CorrAdjustNet;

/// <summary>How one training sample compares with the typical one, which has each feature's median.</summary>
public sealed class SampleQuality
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

    /// <summary>Whether it is far unlike the others. It is used all the same.</summary>
    public bool IsFlagged { get; internal init; }

    /// <summary>The id and the distance.</summary>
    public override string ToString() =>
        Invariant($"{SampleId}: distance {Distance:0.0}{(IsFlagged ? ", flagged" : "")}");
}

/// <summary>A row for each training sample: the table <c>sample_qc.tsv</c>.</summary>
public sealed class SampleQualityTable : ResultTable<SampleQuality>
{
    internal SampleQualityTable(IEnumerable<SampleQuality> rows)
        : base(rows) { }

    internal override PlainTable ToTable() =>
        new PlainTable()
            .Text("sample", this.Select(row => row.SampleId))
            .Text("group", this.Select(row => row.Group))
            .Number("total", this.Select(row => row.Total))
            .Number("share_zero", this.Select(row => row.ShareZero))
            .Number("share_missing", this.Select(row => row.ShareMissing))
            .Number("correlation", this.Select(row => row.Correlation))
            .Number("distance", this.Select(row => row.Distance))
            .Text("flagged", this.Select(row => row.IsFlagged ? "yes" : "no"));
}
