namespace CorrAdjustNet;

internal static class Peak
{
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
