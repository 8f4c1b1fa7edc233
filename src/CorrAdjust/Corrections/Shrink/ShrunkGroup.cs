namespace CorrAdjustNet;

/// <summary>
/// A group's features in the basis of its spectrum, where shrinking only scales each row. Correlations do not depend on
/// the basis, so a search never has to turn back to samples.
/// </summary>
/// <param name="Spectrum">Of the group.</param>
/// <param name="Coordinates">Uᵀ·Z.</param>
/// <param name="Gains">One for each row.</param>
internal sealed record ShrunkGroup(Spectrum Spectrum, Columns Coordinates, double[] Gains) : ICorrelated
{
    public int Depth => Spectrum.Depth;

    /// <summary>Every group of the training data, not yet shrunk.</summary>
    public static ShrunkGroup[] Of(FitProblem problem, Action<double> advance)
    {
        var progress = new Progression(problem.Data.Groups.Count, advance);
        return [.. Enumerable.Range(0, problem.Data.Groups.Count).Select(OfGroup)];

        ShrunkGroup OfGroup(int group)
        {
            Spectrum spectrum = problem.Spectra.Of(group, progress.Next(1));
            if (spectrum.Rank < 2)
            {
                throw new CorrAdjustException(
                    $"A group of {problem.Data.Data.Origin} varies in only "
                        + $"{Wording.Count(spectrum.Rank, "direction")}, so it cannot be shrunk. "
                        + $"Check for copied samples, or merge the groups ({Option("GroupColumn", "none")})."
                );
            }

            return new ShrunkGroup(spectrum, spectrum.Coordinates(), []).At(ShrinkLevels.None);
        }
    }

    /// <summary>The share of a search that finding the spectra takes, roughly.</summary>
    public static double ShareOfEffort(FitProblem problem) =>
        Math.Min(0.7, 0.03 + (double)problem.Data.Data.SampleCount / problem.Index.Layout.Slots);

    public static ShrunkGroup[] At(int level, ShrunkGroup[] groups) =>
        Array.ConvertAll(groups, group => group.At(level));

    public ShrunkGroup At(int level) =>
        this with
        {
            Gains = [.. Spectrum.Gains(level), .. Enumerable.Repeat(Spectrum.RestGain(level), Depth - Spectrum.Rank)],
        };

    public bool IsUndefined(int feature) => Spectrum.Group.Undefined[feature];

    public void Standardize(int feature, Span<double> column)
    {
        Vectors.Multiply(Gains, Coordinates[feature], column);
        Vectors.Scale(column, IsUndefined(feature) ? double.NaN : 1 / Math.Sqrt(Vectors.SumOfSquares(column)));
    }
}
