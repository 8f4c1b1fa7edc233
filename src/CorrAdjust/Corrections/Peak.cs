namespace CorrAdjustNet;

internal static class Peak
{
    // One more than Find waits for.
    private const int StepsPastPeak = 3;

    /// <summary>
    /// Whether further scores are unlikely to move the peak: they would have to reach twice its height. A peak at 0
    /// never is, since a score may stay flat until several confounders are gone.
    /// </summary>
    public static bool IsSettled(IReadOnlyList<double> scores) =>
        Find(scores) is > 0 and int peak && scores.Count - 1 - peak >= StepsPastPeak;

    /// <summary>The index after which the scores stop improving by enough; 0 if none is positive.</summary>
    public static int Find(
        IReadOnlyList<double> scores,
        int patience = 2,
        double minRelImprovement = 0.05,
        double maxRelDiffFromMax = 0.5
    )
    {
        double highest = scores.Max();
        if (highest <= 0)
            return 0;

        int peak = 0;
        for (int next = 1; next < scores.Count; next++)
        {
            if (Improves(scores[peak], scores[next]))
                peak = next;
            bool hasStalled = next - peak >= patience;
            bool isHighEnough = (highest - scores[peak]) / highest <= maxRelDiffFromMax;
            if (hasStalled && isHighEnough)
                break;
        }

        return peak;

        bool Improves(double from, double to) => from == 0 ? to > 0 : (to - from) / Math.Abs(from) >= minRelImprovement;
    }
}
