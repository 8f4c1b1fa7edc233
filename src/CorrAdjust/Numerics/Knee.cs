namespace CorrAdjustNet;

/// <summary>The knee of a cumulative variance curve, after Kneedle (Satopää et al. 2011).</summary>
internal static class Knee
{
    /// <summary>The number of components up to the knee, or null if the curve has none.</summary>
    public static int? Find(IReadOnlyList<double> variances)
    {
        int count = variances.Count;
        double span = variances.Skip(1).Sum();
        double step = 1.0 / (count - 1);
        double risen = 0;
        if (count < 3 || span <= 0)
            return null;
        double[] lift = new double[count];
        for (int k = 1; k < count; k++)
        {
            risen += variances[k];
            lift[k] = risen / span - k * step;
        }

        int? candidate = null;
        for (int k = 0; k < count - 1; k++)
        {
            double before = lift[Math.Max(0, k - 1)];
            double after = lift[k + 1];
            if (lift[k] >= before && lift[k] >= after)
                candidate = k;
            if (lift[k] <= before && lift[k] <= after)
                candidate = null;
            if (candidate is int knee && after < lift[knee] - step)
                return knee + 1;
        }

        return null;
    }
}
