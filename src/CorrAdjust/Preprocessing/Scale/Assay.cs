using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>Data on the log scale.</summary>
/// <param name="Logs">The values.</param>
/// <param name="SizeFactors">For each assay of counts, the samples'. Null for any other.</param>
/// <param name="Source">What they were made from.</param>
internal sealed record LogValues(FeatureMatrix Logs, double[]?[] SizeFactors, Measured Source);

/// <summary>Data as it was measured, and how it is brought to the log scale.</summary>
internal sealed record Measured(FeatureMatrix Data, FeatureMatrix? Anchors, Assay[] Assays)
{
    /// <summary>A copy of some samples.</summary>
    public FeatureMatrix LogsOf(int[] rows, Execution execution) =>
        Assay.ToLogs(Data.SelectSamples(rows), Anchors?.SelectSamples(rows), Assays, execution).Logs;
}

/// <summary>The features of one type, which share a scale and, if they are counts, each sample's size factor.</summary>
/// <param name="Type">As the annotation has it.</param>
/// <param name="Features">Their columns in the data.</param>
/// <param name="Scaling">What the values were taken for. Logged counts are counts again by the time they come here.</param>
internal sealed record Assay(string Type, int[] Features, Scaling Scaling)
{
    // As many as a panel has housekeeping genes.
    private const int FewestForSizes = 10;

    /// <summary>Null unless it is counts, and has been fitted.</summary>
    public MedianOfRatios? Normalizer { get; init; }

    /// <summary>The ids of the features that its size factors rest on, if those are not its own. Otherwise null.</summary>
    public string[]? Anchors { get; init; }

    /// <summary>Columns that say nothing of a sample's depth, as the modules' own do in a gene panel. It is not saved.</summary>
    public IReadOnlySet<int>? NotForSizes { get; init; }

    /// <summary>The one with the most features, which stands for the table where only one can.</summary>
    public static Assay MainOf(Assay[] assays) => assays.MaxBy(assay => assay.Features.Length)!;

    /// <summary>The ids of all features that size factors rest on, beside the fitted ones.</summary>
    public static string[] AnchorsOf(Assay[] assays) => [.. assays.SelectMany(assay => assay.Anchors ?? [])];

    /// <summary>To follow "The values are".</summary>
    public static string Describe(Assay[] assays) =>
        assays.DistinctBy(assay => assay.Scaling.ToString()).Count() == 1
            ? assays[0].Scaling.ToString()
            : string.Join("; and ", assays.Select(assay => $"for {Wording.Printable(assay.Type)} {assay.Scaling}"));

    /// <summary>The data, with these assays' logged counts as counts again.</summary>
    public static FeatureMatrix Unlogged(FeatureMatrix data, IEnumerable<Assay> assays)
    {
        Assay[] logged = [.. assays.Where(assay => assay.Scaling.Logarithm is not null)];
        if (logged.Length == 0)
            return data;

        Columns values = data.Values.Copy();
        foreach (var (_, features, scaling) in logged)
        {
            foreach (int feature in features)
            {
                foreach (ref double value in values[feature])
                    value = scaling.Logarithm!.CountOf(value);
            }
        }

        return data.With(values);
    }

    /// <summary>A copy of the data.</summary>
    public static LogValues ToLogs(FeatureMatrix data, FeatureMatrix? anchors, Assay[] assays, Execution execution)
    {
        var logs = new Columns(data.SampleCount, data.FeatureCount);
        double[]?[] sizeFactors = Array.ConvertAll(assays, assay => assay.SizeFactors(data, anchors, execution));
        foreach (var (assay, sizes) in assays.Zip(sizeFactors))
        {
            execution.ForBlocks(assay.Features.Length, Columns.Block, (start, end) =>
            {
                foreach (int j in assay.Features.AsSpan(start..end))
                    assay.TakeLogs(data.Values[j], sizes, logs[j]);
            });
        }

        return new LogValues(data.With(logs), sizeFactors, new Measured(data, anchors, assays));
    }

    public Assay FittedTo(
        FeatureMatrix data,
        FeatureMatrix? anchors,
        SizeFactorEstimator estimator,
        Execution execution
    )
    {
        if (!Scaling.IsCounts)
            return this with { Normalizer = null };
        var (counts, columns) = CountsForSizes(data, anchors);
        return this with { Normalizer = new MedianOfRatios(estimator).Fit(counts, columns, execution) };
    }

    private double[]? SizeFactors(FeatureMatrix data, FeatureMatrix? anchors, Execution execution)
    {
        if (Normalizer is null)
            return null;
        var (counts, columns) = CountsForSizes(data, anchors);
        return Normalizer.SizeFactors(counts, columns, execution);
    }

    /// <summary>A stray negative value is an amount too small to measure. Declared counts were refused for one.</summary>
    private (FeatureMatrix Counts, int[] Columns) CountsForSizes(FeatureMatrix data, FeatureMatrix? anchors)
    {
        var (source, columns) = Anchors is null
            ? (OnlyThoseForSizes(data), Features)
            : (anchors!, Array.ConvertAll(Anchors, anchors!.Features.IndexOf));
        if (!Array.Exists(columns, j => source.Values[j].ContainsAnyInRange(double.MinValue, -double.Epsilon)))
            return (source, columns);
        double[] counts = Array.ConvertAll(source.Values.Values, count => Math.Max(0, count));
        return (source.With(new Columns(source.SampleCount, source.FeatureCount, counts)), columns);
    }

    private FeatureMatrix OnlyThoseForSizes(FeatureMatrix data)
    {
        if (NotForSizes is null)
            return data;

        int[] measured = Array.FindAll(Features, j => data.Values[j].ContainsAnyExcept(double.NaN));
        int[] leftOut = Array.FindAll(measured, NotForSizes.Contains);
        if (leftOut.Length > 0 && measured.Length - leftOut.Length < FewestForSizes)
        {
            throw new CorrAdjustException(
                $"{data.Origin} has {Wording.Count(measured.Length - leftOut.Length, "feature")} of the study outside its modules, "
                    + $"too few to tell a sample's depth from the modules' activity. Add housekeeping genes, so that there are {FewestForSizes}, "
                    + $"or give normalised logarithms with {Option("RefitPreprocessing")}."
            );
        }

        Columns values = data.Values.Copy();
        foreach (int feature in leftOut)
            values[feature].Fill(double.NaN);
        return data.With(values);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeLogs(ReadOnlySpan<double> values, double[]? sizes, Span<double> logs)
    {
        if (Scaling is { Scale: DataScale.Log, RaisesLogs: false })
        {
            values.CopyTo(logs);
            return;
        }

        for (int i = 0; i < values.Length; i++)
            logs[i] = Scaling.LogOf(values[i], sizes?[i] ?? 1);
    }
}
