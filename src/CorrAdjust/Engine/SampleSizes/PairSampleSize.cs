namespace CorrAdjustNet;

/// <summary>
/// How many independent samples a pair's correlation rests on. P-values, intervals, differences and pooling all ask this.
/// It starts from the group's size less what covariates and the correction have spent, and allows for gaps, for subjects and
/// for <see cref="VarianceInflation"/>.
/// </summary>
internal sealed class PairSampleSize(GroupData group)
{
    private readonly Gaps? gaps = group.Gaps?.Among(group.Rows);

    /// <summary>No pair rests on more.</summary>
    public double Greatest => group.SampleSize;

    /// <summary>What the pairs with the fewest rest on, apart from gaps.</summary>
    public double Fewest => group.SubjectEffect?.FewestSamples ?? Greatest;

    /// <summary>Whether every pair rests on the greatest.</summary>
    public bool IsUniform => group.HasOneSampleSize;

    /// <summary>Whether a pair's <see cref="Measured"/> size is the greatest less a whole number.</summary>
    public bool IsWhole => group.SubjectEffect is null;

    public double Of(int first, int second) => 1 + (Measured(first, second) - 1) / Inflation(first, second);

    /// <summary>Before any inflation. A sample that lacks either feature is lost.</summary>
    public double Measured(int first, int second)
    {
        double complete = Greatest - (gaps?.InEither(first, second) ?? 0);
        return group.SubjectEffect is { } subjects
            ? subjects.SampleSize(first, second) * complete / Greatest
            : complete;
    }

    /// <summary>By what factor the variance is raised. Either feature may be the noise, so the larger counts.</summary>
    public float Inflation(int first, int second) =>
        group.Inflation is { } factors ? Math.Max(factors[first], factors[second]) : 1;
}
