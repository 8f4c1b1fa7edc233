using MathNet.Numerics.LinearAlgebra;

namespace CorrAdjustNet.Tests;

/// <summary>
/// Log-scale data with something to learn. Each programme drives the sets of its own family, and many
/// confounders of the same strength drive features at random, so that every leading PC is a blend of both.
/// </summary>
internal sealed class MixedStudy
{
    public const int Linked = 900;

    private const int Confounders = 10;

    public MixedStudy(int samples = 80, int independent = 0, int programmes = 4, bool hasDominant = false, int seed = 1)
    {
        var random = new Random(seed);
        int count = Linked + independent;
        Matrix<double> loadings = Matrix<double>.Build.Dense(programmes + Confounders, count, Loading);
        Matrix<double> values =
            Oracle.Noise(samples, count, seed + 1000)
            + Oracle.Noise(samples, loadings.RowCount, seed + 2000) * loadings;
        string[] ids = [.. Enumerable.Range(0, count).Select(j => $"g{j}")];
        Data = new FeatureMatrix(Enumerable.Range(0, samples).Select(i => $"s{i}"), ids, values);
        Sets =
        [
            .. Enumerable
                .Range(0, 60)
                .Select(set =>
                    ids.Take(Linked)
                        .Where((_, j) => j % programmes == set % programmes && random.Next(6) == 0)
                        .ToArray()
                ),
        ];
        Samples = new SampleAnnotation(
            Data.SampleIds,
            Data.SampleIds.Select((_, i) => i % 2 == 0 ? "even" : "odd"),
            new Dictionary<string, IReadOnlyList<string>>
            {
                ["lot"] = [.. Data.SampleIds.Select((_, i) => $"lot{i % 3}")],
                ["dose"] = [.. Data.SampleIds.Select((_, i) => $"{i % 17}.5")],
            }
        );

        double Loading(int factor, int feature)
        {
            if (feature >= Linked)
                return 0;
            if (factor < programmes)
                return feature % programmes == factor ? 0.55 : 0;
            double strength = hasDominant && factor == programmes ? 5 : 1;
            return strength * (random.NextDouble() - 0.5);
        }
    }

    public FeatureMatrix Data { get; }

    public SampleAnnotation Samples { get; }

    public string[][] Sets { get; }

    public CorrAdjust Model(string? outDir = null, CorrAdjustOptions? options = null) =>
        new(null, [new ReferenceCollection("Sets", Sets) { HighCorrFrac = 0.05 }], outDir, options ?? Options);

    public static CorrAdjustOptions Options { get; } =
        new()
        {
            MinPairsToScore = 50,
            Winsorize = 0,
            Verbose = false,
        };
}
