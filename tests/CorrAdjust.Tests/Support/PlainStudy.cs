using System.Globalization;
using MathNet.Numerics.LinearAlgebra;

namespace CorrAdjustNet.Tests;

/// <summary>
/// A matrix that goes into the correlations as it is, so that an oracle can start from the same numbers.
/// </summary>
internal sealed class PlainStudy
{
    public PlainStudy(
        Matrix<double> values,
        Func<int, string>? groupOf = null,
        Func<int, string>? typeOf = null,
        bool hasSets = true
    )
    {
        string[] ids = [.. Enumerable.Range(0, values.ColumnCount).Select(j => $"g{j}")];
        string[] samples = [.. Enumerable.Range(0, values.RowCount).Select(i => $"s{i}")];
        Values = values;
        Data = FeatureMatrix.AllowingMissing(samples, ids, values);
        Samples = groupOf is null ? null : new SampleAnnotation(samples, samples.Select((_, i) => groupOf(i)));
        Features = new FeatureAnnotation(ids, types: ids.Select((_, j) => typeOf?.Invoke(j) ?? "mRNA"));
        Collections = hasSets ? [new ReferenceCollection("Tens", ids.Chunk(10)) { HighCorrFrac = 0.2 }] : [];
    }

    public Matrix<double> Values { get; }

    public FeatureMatrix Data { get; }

    public SampleAnnotation? Samples { get; }

    public FeatureAnnotation Features { get; }

    /// <summary>One, whose sets are the features 0 to 9, 10 to 19, and so on.</summary>
    public ReferenceCollection[] Collections { get; }

    public static int Number(string id) => int.Parse(id[1..], CultureInfo.InvariantCulture);

    public CorrAdjust Fit(int[]? remove = null, string? outDir = null, int? threads = null)
    {
        var options = new CorrAdjustOptions
        {
            Winsorize = 0,
            Scale = DataScale.Log,
            MinPairsToScore = 1,
            Verbose = false,
            Threads = threads,
            Missing = Values.Exists(double.IsNaN) ? MissingValues.Impute : default,
        };
        var model = new CorrAdjust(Features, Collections, outDir, options);
        model.Fit(Data, Samples, new FitOptions { RemovePCs = remove ?? [], Plots = false });
        return model;
    }
}
