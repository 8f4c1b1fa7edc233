namespace CorrAdjustNet;

/// <summary>Damps all strong directions of each group: ridge whitening of its samples.</summary>
internal sealed class Shrinking(int level) : GroupwiseCorrection
{
    // Layout: the level.
    public static readonly CorrectionFormat Saved = new(new Section("shrinking", 1), (file, _, _) =>
        new Shrinking(file.Index(int.MaxValue))
    );

    public override CorrectionFormat Format => Saved;

    public override bool RemovesNothing => level == ShrinkLevels.None;

    public override void Write(ModelWriter file) => file.Write(level);

    public override string ToString() => ShrinkLevels.Describe(level);

    protected override SampleOperator OperatorFor(string group, Spectrum spectrum, Execution execution) =>
        new(spectrum.Directions, spectrum.Gains(level));
}
