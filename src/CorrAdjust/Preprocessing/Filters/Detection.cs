namespace CorrAdjustNet;

/// <summary>
/// Finds the features that get no more than stray reads. What they show is each sample's depth, so they would form modules of
/// pure noise. A feature that is clearly on in a few samples is measured.
/// </summary>
internal static class Detection
{
    private const double LeastReads = 10;

    // Winsorizing flattens a feature that is on in fewer.
    private const double LeastShareOfSamples = 0.05;
    private const int LeastSamples = 2;

    // A feature with so few reads is 0 in more samples than this.
    private const double LeastShareOfZeros = 0.1;

    // One that is seen in fewer has, where it is seen, mostly one read.
    private const double ShareOfRare = 0.1;
    private const int FewestRare = 10;

    // Scores, genotypes and shares have no stray reads. Amounts span more than this.
    private const double LeastRange = 300;
    private const double LargestLogarithm = 30;

    /// <summary>The columns of the assay's features that are hardly measured.</summary>
    public static IEnumerable<int> HardlyMeasured(Columns values, Assay assay, Grouping groups)
    {
        int ofAll = (int)Math.Ceiling(LeastShareOfSamples * values.Rows);
        int needed = Math.Max(LeastSamples, Math.Min(ofAll, groups.Rows.Min(rows => rows.Length) / 2));
        if (assay.Scaling.IsCounts)
            return assay.Features.Where(j => Count(values[j], (_, count) => count >= LeastReads) < needed);

        // Other values have lost their counts, so each sample must show what one read amounts to.
        double[] floor = ValuesOfZero(values, assay);
        int[] oftenZero = Array.FindAll(assay.Features, j =>
            Count(values[j], (sample, value) => value <= floor[sample])
            >= Math.Max(LeastSamples, LeastShareOfZeros * values.Rows)
        );
        if (oftenZero.Length == 0 || OneRead(values, assay, oftenZero, floor) is not { } unit)
            return [];
        return oftenZero.Where(feature => AreStray([.. unit.Select((_, sample) => ReadsOf(feature, sample))]));

        double ReadsOf(int feature, int sample) =>
            AmountOf(values[feature][sample], assay, floor[sample]) / unit[sample];

        // The reads are only guessed, so a feature also stays if most samples have it, with a read on average.
        bool AreStray(double[] reads) =>
            reads.Count(own => own >= LeastReads) < needed
            && !(2 * reads.Count(own => own > 0) > reads.Length && reads.Where(double.IsFinite).Average() >= 1);
    }

    /// <summary>Marks, by group, the features that are off in it although another group has them.</summary>
    public static void MarkWithinGroups(Measured source, Grouping groups, bool[][] unusable)
    {
        const int FewestToTell = 8;
        foreach (
            var (rows, own) in groups
                .Rows.Zip(unusable)
                .Where(group => groups.Count > 1 && group.First.Length >= FewestToTell)
        )
        {
            Columns values = source.Data.Values.SelectRows(rows);
            foreach (
                int feature in source.Assays.SelectMany(assay =>
                    HardlyMeasured(values, assay, SampleDesign.OneGroup(rows.Length))
                )
            )
            {
                own[feature] = true;
            }
        }
    }

    /// <summary>By sample: the value of a feature without a read.</summary>
    public static double[] ValuesOfZero(Columns values, Assay assay) =>
        assay.Scaling.Scale == DataScale.Log ? LogsOfZero(values, assay.Features) : new double[values.Rows];

    /// <summary>Logarithms are taken to be to base 2, with their least value standing for 0.</summary>
    public static double AmountOf(double value, Assay assay, double floor) =>
        assay.Scaling.Scale == DataScale.Log ? double.Exp2(value) - double.Exp2(floor) : value;

    /// <summary>By sample. Null if the values are no amounts.</summary>
    private static double[]? OneRead(Columns values, Assay assay, int[] oftenZero, double[] floor)
    {
        int[] rare = Array.FindAll(oftenZero, j =>
            Count(values[j], (sample, value) => value > floor[sample]) <= Math.Max(1, ShareOfRare * values.Rows)
        );
        int[] some = Array.ConvertAll(Spaced.Indices(assay.Features.Length, 5000), n => assay.Features[n]);
        double[] units = new double[values.Rows];
        double highest = 0;
        for (int sample = 0; sample < units.Length; sample++)
        {
            double[] seen = Seen(some, sample);
            if (seen.Length == 0)
                continue;

            // A rare feature that is higher than most is switched on, and no stray read.
            double typical = OrderStatistics.Median(seen);
            double[] ofRare = Array.FindAll(Seen(rare, sample), amount => amount <= typical);
            double usual = ofRare.Length < FewestRare ? seen.Min() : OrderStatistics.Median(ofRare);
            units[sample] = Math.Min(usual, OrderStatistics.Select<double>(seen, seen.Length / 4));
            highest = Math.Max(highest, seen.Max());
        }

        bool mayBeLogs = assay.Scaling.Scale != DataScale.Log || Math.Log2(highest) <= LargestLogarithm;
        return mayBeLogs && highest > LeastRange * OrderStatistics.Median([.. units]) ? units : null;

        double[] Seen(int[] features, int sample) =>
            [
                .. features
                    .Select(j => values[j][sample])
                    .Where(value => value > floor[sample])
                    .Select(value => AmountOf(value, assay, floor[sample])),
            ];
    }

    /// <summary>By sample. With a prior count, as in voom, zero depends on the depth, and is the sample's own repeated minimum.</summary>
    private static double[] LogsOfZero(Columns values, int[] features)
    {
        const int FewestTied = 20;
        double[] least = new double[values.Rows];
        int[] tied = new int[values.Rows];
        Array.Fill(least, double.MaxValue);
        foreach (int feature in features)
        {
            for (int sample = 0; sample < least.Length; sample++)
            {
                double value = values[feature][sample];
                if (value <= least[sample])
                    (least[sample], tied[sample]) = (value, value == least[sample] ? tied[sample] + 1 : 1);
            }
        }

        double lowest = least.Min();
        return [.. least.Zip(tied, (own, count) => count >= FewestTied ? own : lowest)];
    }

    private static int Count(ReadOnlySpan<double> values, Func<int, double, bool> holds)
    {
        int count = 0;
        for (int sample = 0; sample < values.Length; sample++)
            count += holds(sample, values[sample]) ? 1 : 0;
        return count;
    }
}
