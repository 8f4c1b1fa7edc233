namespace CorrAdjustNet;

/// <summary>Kaplan and Meier's (1958) estimate of the share that has had no event yet.</summary>
/// <param name="Count">The subjects at the start.</param>
/// <param name="Times">Every time at which one had the event or was censored, ascending.</param>
/// <param name="Shares">The share just after each.</param>
/// <param name="AreCensored">Whether some subject was censored then.</param>
internal sealed record SurvivalCurve(int Count, double[] Times, double[] Shares, bool[] AreCensored)
{
    public static SurvivalCurve Of(IEnumerable<(double Time, bool HadEvent)> subjects)
    {
        var byTime = subjects
            .GroupBy(subject => subject.Time, subject => subject.HadEvent)
            .OrderBy(tie => tie.Key)
            .ToArray();
        int count = byTime.Sum(tie => tie.Count());
        double[] shares = new double[byTime.Length];
        var (atRisk, share) = (count, 1.0);
        foreach (var (n, tie) in byTime.Index())
        {
            share *= 1 - (double)tie.Count(hadEvent => hadEvent) / atRisk;
            shares[n] = share;
            atRisk -= tie.Count();
        }

        return new SurvivalCurve(
            count,
            Array.ConvertAll(byTime, tie => tie.Key),
            shares,
            Array.ConvertAll(byTime, tie => tie.Contains(false))
        );
    }
}
