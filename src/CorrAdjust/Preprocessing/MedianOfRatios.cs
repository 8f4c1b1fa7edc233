using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>
/// Normalises counts for sequencing depth: divides each sample by the median, over features, of count / geometric mean
/// of the feature in the training data.
/// </summary>
public sealed class MedianOfRatios
{
    private static readonly string SparseRemedy =
        $"Filter out low counts ({Option("MinCount")}), or use {Option("SizeFactors", SizeFactorEstimator.PositiveCounts)}.";
    private Ids? features;
    private double[] geoMeans = [];

    /// <summary>Creates an unfitted normaliser.</summary>
    public MedianOfRatios(SizeFactorEstimator estimator = SizeFactorEstimator.Standard) =>
        Estimator = Enum.IsDefined(estimator) ? estimator : throw new ArgumentOutOfRangeException(nameof(estimator));

    internal MedianOfRatios(SizeFactorEstimator estimator, Ids features, double[] geoMeans)
        : this(estimator)
    {
        this.features = features;
        this.geoMeans = geoMeans;
    }

    /// <summary>Which features and values are used.</summary>
    public SizeFactorEstimator Estimator { get; }

    /// <summary>The ids of the fitted features.</summary>
    public IReadOnlyList<string> AllFeatures => Features;

    /// <summary>One for each of <see cref="AllFeatures"/>; NaN for a feature that the estimator does not use.</summary>
    public IReadOnlyList<double> GeoMeans => geoMeans.AsReadOnly();

    private Ids Features => features ?? throw FittedFeatures.NotFitted(nameof(MedianOfRatios));

    /// <summary>Learns the geometric means, and returns this normaliser.</summary>
    /// <exception cref="CorrAdjustException">
    /// A count is negative, a sample is all zeros, or every feature has a zero.
    /// </exception>
    public MedianOfRatios Fit(FeatureMatrix counts)
    {
        ArgumentNullException.ThrowIfNull(counts);
        return Fit(
            counts.RequireOrientation().RequireFinite(),
            [.. Enumerable.Range(0, counts.FeatureCount)],
            new Execution()
        );
    }

    /// <summary>A normalised copy of counts that have the fitted features, in any order.</summary>
    /// <exception cref="CorrAdjustException">
    /// A count is negative, or a sample has too many zeros for a size factor.
    /// </exception>
    public FeatureMatrix Transform(FeatureMatrix counts)
    {
        FittedFeatures.Match(Features, counts);
        double[] sizes = SizeFactors(counts, [.. Features.Select(counts.Features.IndexOf)], new Execution());
        Columns values = counts.Values.Copy();
        for (int cell = 0; cell < values.Values.Length; cell++)
            values.Values[cell] /= sizes[cell % sizes.Length];
        return counts.With(values);
    }

    /// <summary>Fits on some of the columns.</summary>
    internal MedianOfRatios Fit(FeatureMatrix counts, int[] columns, Execution execution)
    {
        RequireCounts(counts, columns);
        double[] means = GeometricMeans(skipsZeros: Estimator == SizeFactorEstimator.PositiveCounts);

        // Scattered dropouts leave a sample's median sound, although no feature is free of them.
        if (means.All(double.IsNaN) && HasScatteredDropouts(counts.Values))
            means = GeometricMeans(skipsZeros: true);

        if (means.All(double.IsNaN))
        {
            throw new CorrAdjustException(
                $"{counts.Origin}: each of the {Wording.Count(columns.Length, "feature")} "
                    + $"({Wording.Few(columns.Select(j => counts.Features[j]))}) has a zero in some sample, "
                    + $"so there are no size factors. {SparseRemedy}"
            );
        }
        features = new Ids(columns.Select(j => counts.Features[j]), counts.Origin.Label);
        geoMeans = means;

        // Zeros pull these means down, so they are rescaled to give size factors a geometric mean of 1.
        if (Estimator == SizeFactorEstimator.PositiveCounts)
            Vectors.Scale(geoMeans, GeometricMean(SizeFactors(counts, columns, execution), skipsZeros: true));
        return this;

        double[] GeometricMeans(bool skipsZeros)
        {
            double[] found = new double[columns.Length];
            execution.ForBlocks(columns.Length, Columns.Block, (start, end) =>
            {
                for (int j = start; j < end; j++)
                    found[j] = GeometricMean(counts.Values[columns[j]], skipsZeros);
            });
            return found;
        }
    }

    /// <summary>columns[j] is where the counts have fitted feature j.</summary>
    internal double[] SizeFactors(FeatureMatrix counts, int[] columns, Execution execution)
    {
        RequireCounts(counts, columns);
        int[] used = [.. Enumerable.Range(0, columns.Length).Where(j => !double.IsNaN(geoMeans[j]))];
        double[] sizes = new double[counts.SampleCount];
        execution.ForBlocks(sizes.Length, 8, (start, end) =>
            MedianRatios(counts.Values, columns, used, start, sizes.AsSpan(start..end))
        );

        // A sample that lacks this assay altogether has nothing to normalise.
        foreach (int sample in Enumerable.Range(0, sizes.Length).Where(sample => Lacks(counts, columns, sample)))
            sizes[sample] = 1;
        int bad = Array.FindIndex(sizes, size => !(size > 0));
        return bad < 0
            ? sizes
            : throw new CorrAdjustException(
                $"{counts.Origin}: the sample {Wording.Quote(counts.Samples[bad])} is zero in most of the "
                    + $"{Wording.Count(used.Length, "feature")} that size factors rest on. Remove the sample. "
                    + $"Or: {SparseRemedy}"
            );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static void RequireCounts(FeatureMatrix counts, int[] columns)
    {
        double[] totals = new double[counts.SampleCount];
        foreach (int j in columns)
        {
            ReadOnlySpan<double> column = counts.Values[j];
            for (int i = 0; i < totals.Length; i++)
            {
                if (column[i] < 0)
                    throw Negative(counts, j * totals.Length + i);
                totals[i] += column[i] > 0 ? column[i] : 0;
            }
        }

        if (
            Enumerable.Range(0, totals.Length).FirstOrDefault(i => totals[i] == 0 && !Lacks(counts, columns, i), -1)
            is >= 0
                and int empty
        )
        {
            throw Empty(counts, columns, empty);
        }
    }

    private static bool Lacks(FeatureMatrix counts, int[] columns, int sample) =>
        Array.TrueForAll(columns, j => double.IsNaN(counts.Values[j][sample]));

    private static bool HasScatteredDropouts(Columns counts) =>
        counts.Values.AsSpan().Count(0) < counts.Values.Length / 3 && MissingValueRules.ZerosLookLikeGaps(counts);

    private static CorrAdjustException Negative(FeatureMatrix counts, int cell) =>
        new(
            $"{counts.Place(cell)}: {counts.Values.Values[cell]} is negative, so these are not counts. "
                + $"If the data is already normalised, do not declare it as counts."
        );

    private static CorrAdjustException Empty(FeatureMatrix counts, int[] columns, int sample) =>
        new(
            $"{counts.Origin}: the sample {Wording.Quote(counts.Samples[sample])} is zero in all of "
                + $"{Wording.Few(columns.Select(j => counts.Features[j]))}. Remove the sample."
        );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double GeometricMean(ReadOnlySpan<double> column, bool skipsZeros)
    {
        // A running product needs one logarithm per few dozen values.
        double logs = 0;
        double product = 1;
        int positive = 0;
        int measured = 0;
        foreach (double value in column)
        {
            measured += double.IsNaN(value) ? 0 : 1;
            if (!(value > 0))
                continue;
            positive++;
            if (product * value is > 1e-150 and < 1e150)
            {
                product *= value;
            }
            else
            {
                logs = logs + Math.Log(product) + Math.Log(value);
                product = 1;
            }
        }

        return positive > 0 && (skipsZeros || positive == measured)
            ? Math.Exp((logs + Math.Log(product)) / measured)
            : double.NaN;
    }

    /// <summary>Several samples at once, since they share cache lines.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MedianRatios(Columns counts, int[] columns, int[] used, int firstSample, Span<double> medians)
    {
        double[] ratios = System.Buffers.ArrayPool<double>.Shared.Rent(medians.Length * used.Length);
        Span<int> filled = stackalloc int[medians.Length];
        bool keepZeros = Estimator == SizeFactorEstimator.Standard;
        foreach (int j in used)
        {
            ReadOnlySpan<double> values = counts[columns[j]].Slice(firstSample, medians.Length);
            for (int i = 0; i < values.Length; i++)
            {
                if (values[i] > 0 || (keepZeros && values[i] == 0))
                    ratios[i * used.Length + filled[i]++] = values[i] / geoMeans[j];
            }
        }

        for (int i = 0; i < medians.Length; i++)
            medians[i] = filled[i] > 0 ? OrderStatistics.Median(ratios.AsSpan(i * used.Length, filled[i])) : 0;
        System.Buffers.ArrayPool<double>.Shared.Return(ratios);
    }
}
