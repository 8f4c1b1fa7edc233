namespace CorrAdjustNet;

/// <summary>Damps all strong directions of each group: ridge whitening of its samples.</summary>
internal sealed class Shrinking(int level) : GroupwiseCorrection
{
    public int Level => level;

    public override bool RemovesNothing => level == ShrinkLevels.None;

    public override string ToString() => ShrinkLevels.Describe(level);

    protected override SampleOperator OperatorFor(string group, Spectrum spectrum, Execution execution) =>
        new(spectrum.Directions, spectrum.Gains(level), spectrum.RestGain(level));
}
