namespace CorrAdjustNet;

/// <summary>
/// For each feature: the reference pairs among some of its pairs, and how many chance would put there. The lift is the
/// ratio of their sums.
/// </summary>
internal sealed record LiftCounts(double[] Observed, double[] Expected)
{
    /// <summary>1 if chance would put none there.</summary>
    public double Lift => Expected.Sum() is > 0 and double expected ? Observed.Sum() / expected : 1;

    /// <summary>
    /// The lift of counts that have each pair at both its features, as an estimate. Leaving a feature out takes its
    /// pairs from both ends.
    /// </summary>
    public Estimate Estimate()
    {
        double lift = Lift;
        double expectedPairs = Expected.Sum() / 2;
        double[] influences =
        [
            .. Observed.Zip(Expected, (observed, expected) =>
                expectedPairs > 0 ? (observed - lift * expected) / expectedPairs : 0
            ),
        ];
        return new Estimate(lift, influences);
    }
}
