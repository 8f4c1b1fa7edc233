namespace CorrAdjustNet;

/// <summary>
/// A figure with each feature's influence on it: how much it would fall were that feature left out. Pairs that share a
/// feature are not independent, so its error is the jackknife's over features. Sums and differences keep the pairing.
/// </summary>
internal sealed record Estimate(double Value, double[] Influences)
{
    public double StandardError => Math.Sqrt(Vectors.SumOfSquares(Influences));

    public static Estimate operator -(Estimate left, Estimate right) =>
        new(left.Value - right.Value, [.. left.Influences.Zip(right.Influences, (a, b) => a - b)]);

    public static Estimate Mean(IEnumerable<Estimate> estimates)
    {
        Estimate[] all = [.. estimates];
        double[] influences = new double[all[0].Influences.Length];
        foreach (Estimate each in all)
            Vectors.AddScaled(influences, 1.0 / all.Length, each.Influences);
        return new Estimate(all.Average(each => each.Value), influences);
    }
}
