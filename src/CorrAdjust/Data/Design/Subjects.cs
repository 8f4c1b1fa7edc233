namespace CorrAdjustNet;

/// <summary>Which differences among samples are correlated, when subjects have several samples.</summary>
public enum Variation
{
    /// <summary>All of them.</summary>
    Total,

    /// <summary>Only each sample's difference from its subject's mean in its group.</summary>
    Within,

    /// <summary>Only the differences between the subjects' means.</summary>
    Between,
}

/// <summary>Which samples belong together, such as those of one patient.</summary>
/// <param name="Column">Of the sample annotation.</param>
/// <param name="Samples">Sorted by subject. Perhaps no subject has more than one.</param>
internal sealed record Subjects(string Column, Grouping Samples)
{
    public bool HaveRepeats => Samples.Count < Samples.GroupOf.Length;

    public Subjects Select(int[] rows) => this with { Samples = Samples.Select(rows) };
}
