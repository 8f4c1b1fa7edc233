namespace CorrAdjustNet;

/// <summary>What was learned for one group.</summary>
/// <param name="Mix">L: how the leading directions of the shrunk data are turned and scaled.</param>
/// <param name="Loadings">Those directions × features, by which they are found again in any data.</param>
internal sealed record LearnedGroup(Columns Mix, Columns Loadings)
{
    public static LearnedGroup Of(ShrunkGroup group, Columns mix)
    {
        var loadings = new Columns(mix.Rows, group.Coordinates.Count);
        for (int feature = 0; feature < loadings.Count; feature++)
        {
            for (int k = 0; k < loadings.Rows; k++)
                loadings[feature][k] = group.Gains[k] * group.Coordinates[feature][k];
        }

        return new LearnedGroup(mix, loadings);
    }
}

/// <summary>Shrinks each group, then mixes its leading directions as was learned from the reference.</summary>
internal sealed class LearnedMixing(int level, int steps, Ids groups, LearnedGroup[] learned) : GroupwiseCorrection
{
    public int Level => level;

    public int Steps => steps;

    public IReadOnlyList<LearnedGroup> Learned => learned;

    public override bool RemovesNothing => false;

    public override Correction Unlearned => new Shrinking(level);

    public static LearnedMixing Of(int level, int steps, Ids groups, MixedGroup[] mixed) =>
        new(level, steps, groups, Array.ConvertAll(mixed, group => LearnedGroup.Of(group.Shrunk, group.Mix)));

    public override string ToString() =>
        $"{ShrinkLevels.Describe(level)}, then {Wording.Count(steps, "step")} of learning";

    /// <summary>All of this is in the basis of the spectrum, where shrinking is a diagonal matrix S.</summary>
    protected override SampleOperator OperatorFor(string group, Spectrum spectrum, Execution execution)
    {
        double[] shrinking = spectrum.Gains(level);
        if (spectrum.Rank == 0)
            return new SampleOperator(spectrum.Directions, shrinking);

        // On the training data these are the leading directions themselves.
        var (mix, loadings) = learned[groups.IndexOf(group)];
        Columns found = Matrices.NearestOrthonormal(spectrum.Project(loadings).ScaleRows(shrinking), execution);

        // M = (I + B·(L − I)·Bᵀ)·S.
        Columns change = MatrixProduct.Of(found, mix.PlusIdentity(-1), execution);
        Columns whole = MatrixProduct.WithTransposed(change, found, execution).PlusIdentity(1).ScaleColumns(shrinking);

        // Correlations depend only on MᵀM. Its symmetric root keeps each row nearest to its own sample.
        var (squares, turned) = Matrices.Eigen(MatrixProduct.OfTransposed(whole, whole, execution), execution);
        double[] gains = Array.ConvertAll(squares, square => Math.Sqrt(Math.Max(0, square) / squares[0]));
        return new SampleOperator(
            MatrixProduct.Of(spectrum.Directions, turned, execution),
            gains,
            RestGain: spectrum.RestGain(level) / Math.Sqrt(squares[0])
        );
    }
}
