using MathNet.Numerics.LinearAlgebra;

namespace CorrAdjustNet.Tests;

/// <summary>Log values of independent features, but for the first twenty, which form one module.</summary>
internal static class NoiseStudy
{
    public const int Planted = 20;

    public static Matrix<double> Values(int samples, int features = 600, int seed = 1, double strength = 2.5)
    {
        Vector<double> factor = Oracle.Noise(samples, 1, seed + 100).Column(0);
        return Oracle
            .Noise(samples, features, seed)
            .MapIndexed((i, j, noise) => 4 + j % 9 + 0.5 * (noise + (j < Planted ? strength * factor[i] : 0)));
    }

    public static FeatureMatrix Matrix(Matrix<double> values) =>
        new(
            Enumerable.Range(0, values.RowCount).Select(i => $"s{i}"),
            Enumerable.Range(0, values.ColumnCount).Select(j => $"g{j}"),
            values
        );

    /// <summary>With default settings, and no gene sets.</summary>
    public static CorrAdjust Fit(
        FeatureMatrix data,
        SampleAnnotation? samples = null,
        int[]? remove = null,
        CorrAdjustOptions? options = null
    )
    {
        var model = new CorrAdjust(null, [], null, (options ?? new()) with { Verbose = false });
        model.Fit(data, samples, new FitOptions { RemovePCs = remove ?? [] });
        return model;
    }

    /// <summary>The significant pairs: those of the module, and the others.</summary>
    public static (int True, int False) Significant(
        CorrAdjust model,
        FeatureMatrix data,
        SampleAnnotation? samples = null,
        CorrelationKind kind = default
    )
    {
        CorrPair[] pairs =
        [
            .. model.EnumerateCorrs(data, samples, options: new() { MaxAdjustedPValue = 0.05, Correlation = kind }),
        ];
        int planted = pairs.Count(pair => PlainStudy.Number(pair.FeatureId2) < Planted);
        return (planted, pairs.Length - planted);
    }

    public static SampleAnnotation Sheet(FeatureMatrix data, params (string Name, Func<int, object> Value)[] columns) =>
        SampleAnnotation.FromDataFrame(
            columns
                .Aggregate(new PlainTable().Text("sample", data.SampleIds), (table, column) =>
                    table.Text(
                        column.Name,
                        data.SampleIds.Select((_, i) => FormattableString.Invariant($"{column.Value(i)}"))
                    )
                )
                .ToDataFrame()
        );
}
