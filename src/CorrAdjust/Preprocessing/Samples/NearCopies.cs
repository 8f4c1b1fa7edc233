namespace CorrAdjustNet;

/// <summary>Technical replicates that nothing declares would count as independent evidence.</summary>
internal static class NearCopies
{
    private const double Ratio = 0.2;
    private const int Neighbour = 10;

    /// <summary>
    /// Two samples are near copies if their squared distance is a small share of that to each one's tenth neighbour, and of
    /// the usual such distance. A few samples of another tissue are far from all the rest, but no nearer to each other than others are.
    /// </summary>
    public static void Refuse(FeatureMatrix data, SampleDesign design, Execution execution)
    {
        if (
            design.AreIndependent
            || design.Repeats is not null
            || SampleProfiles.Of(data.Values, design, execution) is not { } profiles
        )
        {
            return;
        }

        int[] samples = [.. Enumerable.Range(0, data.SampleCount)];
        var nearest = profiles.Measure(samples, Nearest);
        double usual = OrderStatistics.Median(Array.ConvertAll(nearest, each => each.ToTenth));

        // A covariate's level with one sample leaves nothing of it, and such samples are alike without being copies.
        double leastLength = 0.1 * OrderStatistics.Median([.. profiles.Lengths]);
        int[] copied = Array.FindAll(samples, i =>
            profiles.Lengths[i] > leastLength
            && nearest[i].Distance
                < Ratio * Math.Min(usual, Math.Min(nearest[i].ToTenth, nearest[nearest[i].Partner].ToTenth))
        );
        if (copied.Length == 0)
            return;
        IEnumerable<string> pairs = copied
            .Select(i => (Math.Min(i, nearest[i].Partner), Math.Max(i, nearest[i].Partner)))
            .Distinct()
            .Take(3)
            .Select(pair => $"{Wording.Quote(data.Samples[pair.Item1])} and {Wording.Quote(data.Samples[pair.Item2])}");
        throw new CorrAdjustException(
            $"{data.Origin} has {Wording.Count(copied.Length, "sample")} with a near copy, such as {string.Join("; ", pairs)}. Counted as independent, they would make false findings. "
                + $"Add a column \"subject\" to the sample annotation ({Option("Samples")}), or leave the copies out ({Option("ExcludeSamples")}). "
                + $"If they are independent, say so ({Option("WithSubjects", "none")})."
        );
    }

    private static (int Partner, double Distance, double ToTenth) Nearest(double[] distances)
    {
        double least = distances.Min();
        int partner = Array.IndexOf(distances, least);
        return (partner, least, OrderStatistics.Select<double>(distances, Math.Min(Neighbour, distances.Length / 2)));
    }
}
