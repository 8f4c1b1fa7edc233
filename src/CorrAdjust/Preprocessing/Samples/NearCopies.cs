namespace CorrAdjustNet;

/// <summary>Technical replicates that nothing declares would count as independent evidence.</summary>
internal static class NearCopies
{
    private const double Ratio = 0.2;
    private const int Neighbour = 10;

    // Of the distance to a sample's quartile. In seven real cohorts the typical sample has 0.5 to 0.75.
    private const double RatioInLargeSets = 0.3;
    private const double MostDispersion = 1.5;
    private const double EquallyNear = 1.2;

    // Random subsets of those cohorts reach 1.5 with 24 samples, 0.8 with 40 and 0.4 with 90.
    private const double LeastLead = 1.2;
    private const double LeadTimesSamples = 60;
    private const int FewestForLead = 24;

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
        (Nearness Nearness, Lead Lead)[] measured = profiles.Measure(samples, distances =>
            (NearnessOf(distances), LeadOf(distances, design.Groups, profiles))
        );
        Nearness[] nearest = Array.ConvertAll(measured, each => each.Nearness);
        Lead[] leads = Array.ConvertAll(measured, each => each.Lead);

        (int Sample, int Partner)[] copied = CloseCopies(nearest, profiles.Lengths);
        if (copied.Length == 0)
            copied = LargeSets(nearest, data.Values);
        if (copied.Length == 0)
            copied = [.. design.Groups.Rows.SelectMany(rows => NoisyCopies(rows, leads))];
        if (copied.Length == 0)
            return;

        IEnumerable<string> pairs = copied
            .Select(copy => (Math.Min(copy.Sample, copy.Partner), Math.Max(copy.Sample, copy.Partner)))
            .Distinct()
            .Take(3)
            .Select(pair => $"{Wording.Quote(data.Samples[pair.Item1])} and {Wording.Quote(data.Samples[pair.Item2])}");
        throw new CorrAdjustException(
            $"{data.Origin} has {Wording.Count(copied.Length, "sample")} with a near copy, such as {string.Join("; ", pairs)}. Counted as independent, they would make false findings. "
                + $"Add a column \"subject\" to the sample annotation ({Option("Samples")}), or leave the copies out ({Option("ExcludeSamples")}). "
                + $"If they are independent, and only share a tissue or a batch, say so ({Option("WithSubjects", "none")})."
        );
    }

    /// <summary>
    /// Their squared distance is a small share of that to each one's tenth neighbour, and of the usual such distance. A few
    /// samples of another tissue are far from all the rest, but no nearer to each other than others are.
    /// </summary>
    private static (int, int)[] CloseCopies(Nearness[] nearest, double[] lengths)
    {
        double usual = OrderStatistics.Median(Array.ConvertAll(nearest, each => each.ToTenth));

        // A covariate's level with one sample leaves nothing of it, and such samples are alike without being copies.
        double leastLength = 0.1 * OrderStatistics.Median([.. lengths]);
        return
        [
            .. from each in nearest.Index()
            let toTenth = Math.Min(usual, Math.Min(each.Item.ToTenth, nearest[each.Item.Partner].ToTenth))
            where lengths[each.Index] > leastLength && each.Item.Distance < Ratio * toTenth
            select (each.Index, each.Item.Partner),
        ];
    }

    /// <summary>
    /// With more than ten copies of each, only the distance to the other sets shows them. Strong batches look the same, so
    /// most samples must also differ from their nearest only by noise: that of counting, or such that all copies are equally near.
    /// </summary>
    private static (int, int)[] LargeSets(Nearness[] nearest, Columns values)
    {
        (int, int)[] found =
        [
            .. from each in nearest.Index()
            where each.Item.Distance < RatioInLargeSets * each.Item.ToQuartile
            let dispersion = Dispersion(values, each.Index, each.Item.Partner)
            where
                double.IsNaN(dispersion)
                    ? each.Item.ToTenth < EquallyNear * each.Item.Distance
                    : dispersion < MostDispersion
            select (each.Index, each.Item.Partner),
        ];
        return 2 * found.Length > nearest.Length ? found : [];
    }

    /// <summary>Of two samples' counts, over what counting alone gives. NaN if they are no counts.</summary>
    private static double Dispersion(Columns values, int first, int second)
    {
        const double MedianOfChiSquared = 0.455;
        (double Own, double Both)[] counts =
        [
            .. Spaced
                .Indices(values.Count, 2000)
                .Select(j => (Own: values[j][first], Both: values[j][first] + values[j][second]))
                .Where(count => count.Both >= 50),
        ];
        if (counts.Length < 100 || !counts.All(count => double.IsInteger(count.Own)))
            return double.NaN;

        double share = counts.Sum(count => count.Own) / counts.Sum(count => count.Both);
        double[] squares = Array.ConvertAll(counts, count =>
            Math.Pow(count.Own - share * count.Both, 2) / (count.Both * share * (1 - share))
        );
        return OrderStatistics.Median(squares) / MedianOfChiSquared;
    }

    /// <summary>A shallow second run is far from its first, but still more like it than any other sample is. Most must have one.</summary>
    private static (int, int)[] NoisyCopies(int[] rows, Lead[] leads)
    {
        double needed = Math.Max(LeastLead, LeadTimesSamples / rows.Length);
        int[] found = Array.FindAll(rows, sample => leads[sample].Size > needed);
        return 2 * found.Length > rows.Length ? Array.ConvertAll(found, sample => (sample, leads[sample].Partner)) : [];
    }

    private static Lead LeadOf(double[] distances, Grouping groups, SampleProfiles profiles)
    {
        int sample = Array.IndexOf(distances, double.PositiveInfinity);
        int[] rows = groups.Rows[groups.GroupOf[sample]];
        if (rows.Length < FewestForLead)
            return new Lead(sample, 0);

        int[] others = Array.FindAll(rows, row => row != sample);
        double[] correlations = Array.ConvertAll(others, other =>
            profiles.Correlation(sample, other, distances[other])
        );
        double best = correlations.Max();
        int partner = others[Array.IndexOf(correlations, best)];
        double fourth = OrderStatistics.Select<double>(correlations, correlations.Length - 4);
        double median = OrderStatistics.Select<double>(correlations, correlations.Length / 2);
        return new Lead(partner, (best - fourth) / (fourth - median));
    }

    private static Nearness NearnessOf(double[] distances)
    {
        double least = distances.Min();
        int partner = Array.IndexOf(distances, least);
        double[] reordered = [.. distances];
        double toTenth = OrderStatistics.Select<double>(reordered, Math.Min(Neighbour, distances.Length / 2));
        return new Nearness(partner, least, toTenth, OrderStatistics.Select<double>(reordered, distances.Length / 4));
    }

    /// <summary>How far a sample's best correlation in its group leads the fourth, over how far that leads the median.</summary>
    private sealed record Lead(int Partner, double Size);

    /// <summary>A sample's nearest partner, and its squared distances to that one and to farther ones.</summary>
    private sealed record Nearness(int Partner, double Distance, double ToTenth, double ToQuartile);
}
