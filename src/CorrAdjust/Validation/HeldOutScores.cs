namespace CorrAdjustNet;

/// <summary>Raw against Clean on unseen samples and all pairs, as means over groups and collections.</summary>
/// <param name="Raw">By the model's metric.</param>
/// <param name="Clean">By the model's metric.</param>
/// <param name="RawPrecision">The share of reference pairs among the highly ranked.</param>
/// <param name="CleanPrecision">The same after cleaning.</param>
/// <param name="Significant">Features, after cleaning.</param>
internal sealed record HeldOutScores(
    double Raw,
    double Clean,
    double RawPrecision,
    double CleanPrecision,
    int Significant
)
{
    private const double LeastGain = 0.10;

    /// <summary>
    /// Removing a strong pathway also raises the score, by leaving room at the top for weaker ones. It shows in the
    /// share of known pairs among the top pairs: that falls, or was so high that there were few false links to remove.
    /// </summary>
    public static bool LookLikeLostBiology(IReadOnlyList<HeldOutScores> checks) =>
        checks.Average(check => check.RawPrecision) is var raw
        && checks.Average(check => check.CleanPrecision) < raw * (raw >= 0.8 ? 1.02 : 0.95);

    public static HeldOutScores Of(IReadOnlyList<FeatureScores> groups)
    {
        FeatureScoreTable[] raw = [.. groups.SelectMany(group => group.Raw.Values)];
        FeatureScoreTable[] clean = [.. groups.SelectMany(group => group.Clean.Values)];
        return new(
            raw.Average(table => table.Score),
            clean.Average(table => table.Score),
            raw.Average(Precision),
            clean.Average(Precision),
            clean.Sum(table => table.SignificantFeatures)
        );

        static double Precision(FeatureScoreTable table) =>
            table.Sum(row => (double)row.RefPairsAtK) / Math.Max(1, table.Sum(row => (double)row.PairsAtK));
    }

    /// <summary>BP@K starts from 0.5, so its gains are measured from there.</summary>
    public bool ScoresHigher(ScoreMetric metric)
    {
        double chance = metric == ScoreMetric.BalancedPrecisionAtK ? 0.5 : 0;
        return Significant > 0 && Clean > Raw && Clean - chance >= (Raw - chance) * (1 + LeastGain);
    }

    public static HeldOutScores Read(ModelReader file) =>
        new(
            Raw: file.ReadDouble(),
            Clean: file.ReadDouble(),
            RawPrecision: file.ReadDouble(),
            CleanPrecision: file.ReadDouble(),
            Significant: file.ReadInt32()
        );

    public void Write(ModelWriter file)
    {
        file.Write(Raw);
        file.Write(Clean);
        file.Write(RawPrecision);
        file.Write(CleanPrecision);
        file.Write(Significant);
    }
}
