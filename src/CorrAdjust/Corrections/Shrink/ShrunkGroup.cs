using System.Runtime.CompilerServices;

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
    public int Depth => Spectrum.Rank;

    /// <summary>Every group of the training data, not yet shrunk.</summary>
    public static ShrunkGroup[] Of(FitProblem problem) => Array.ConvertAll(problem.Groups, group =>
        {
            var spectrum = new Spectrum(group, problem.Execution);
            if (spectrum.Rank < 2)
            {
                throw new CorrAdjustException(
                    $"A group of {problem.Data.Data.Origin} varies in only "
                        + $"{Wording.Count(spectrum.Rank, "direction")}, so it cannot be shrunk. "
                        + $"Check for copied samples, or merge the groups ({Option("GroupColumn", "none")})."
                );
            }
            return new ShrunkGroup(spectrum, spectrum.Coordinates(), spectrum.Gains(ShrinkLevels.None));
        });

    public static ShrunkGroup[] At(int level, ShrunkGroup[] groups) =>
        Array.ConvertAll(groups, group => group with { Gains = group.Spectrum.Gains(level) });

    public bool IsUndefined(int feature) => Spectrum.Group.Undefined[feature];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Standardize(int feature, Span<double> column)
    {
        ReadOnlySpan<double> coordinates = Coordinates[feature];
        double[] gains = Gains;
        for (int k = 0; k < gains.Length; k++)
            column[k] = gains[k] * coordinates[k];
        Vectors.Scale(column, IsUndefined(feature) ? double.NaN : 1 / Math.Sqrt(Vectors.SumOfSquares(column)));
    }
}
