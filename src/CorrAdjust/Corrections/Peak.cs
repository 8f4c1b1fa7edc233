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
        int peak = 0;
        for (int next = 1; next < scores.Count && highest > 0; next++)
        {
            if (
                scores[peak] == 0
                    ? scores[next] > 0
                    : (scores[next] - scores[peak]) / Math.Abs(scores[peak]) >= minRelImprovement
            )
            {
                peak = next;
            }
            if (next - peak >= patience && (highest - scores[peak]) / highest <= maxRelDiffFromMax)
                break;
        }

        return peak;
    }
}
