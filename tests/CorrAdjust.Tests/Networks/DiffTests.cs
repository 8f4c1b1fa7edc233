using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace CorrAdjustNet.Tests;

public class DiffTests : Sandbox
{
    private const int InA = 45;
    private const int InB = 35;

    [Theory]
    [InlineData(CorrelationKind.Pearson, false)]
    [InlineData(CorrelationKind.Spearman, false)]
    [InlineData(CorrelationKind.Pearson, true)]
    public void TheyAreThoseOfAPlainTest(CorrelationKind kind, bool hasGaps)
    {
        Matrix<double> values = Structured(200, seed: 1, rewired: 12);
        values.SetColumn(150, values.Column(3));
        values.SetColumn(9, 0, InA, Vector<double>.Build.Dense(InA));
        if (hasGaps)
            values.MapIndexedInplace((i, j, value) => j % 5 == 0 && (i + j) % 9 == 0 ? double.NaN : value);
        PlainStudy study = InTwoGroups(values);
        CorrAdjust model = study.Fit([5]);
        TransformResult cleaned = model.Transform(study.Data, study.Samples);
        var a = new PlainGroup(cleaned, values, [.. Enumerable.Range(0, InA)]);
        var b = new PlainGroup(cleaned, values, [.. Enumerable.Range(InA, InB)]);

        TransformResult uncleaned = study.Fit().Transform(study.Data, study.Samples);
        var rawA = new PlainGroup(uncleaned, values, [.. Enumerable.Range(0, InA)]);
        var rawB = new PlainGroup(uncleaned, values, [.. Enumerable.Range(InA, InB)]);

        var tests = Oracle
            .AllPairs(200)
            .Where(pair => pair.First != 9 && pair.Second != 9)
            .Select(pair => (A: $"g{pair.First}", B: $"g{pair.Second}", Z: Statistic(pair.First, pair.Second)))
            .ToArray();
        double freedom = 2 * Math.Pow(1 / a.Free + 1 / b.Free, 2) / (Math.Pow(a.Free, -3) + Math.Pow(b.Free, -3));
        double[] adjusted = Oracle.Adjust([
            .. tests.Select(test => 2 * StudentT.CDF(0, 1, freedom, -Math.Abs(test.Z))),
        ]);
        var expected = tests
            .Zip(adjusted, (test, padj) => (test.A, test.B, test.Z, Padj: padj))
            .OrderByDescending(test => Math.Abs(test.Z))
            .ToArray();
        var significant = Array.FindAll(expected, test => test.Padj <= 0.05);

        DiffResult found = model.Diff(study.Data, study.Samples, new() { Top = 300, Correlation = kind });
        Assert.Equal((expected.Length, significant.Length), (found.TestedPairs, found.SignificantPairs));
        Assert.InRange(significant.Length, 10, 299);
        var byPair = expected.ToDictionary(test => (test.A, test.B));
        Dictionary<(string, string), float> listedInA = model
            .EnumerateCorrs(study.Data, study.Samples, "A", new() { Correlation = kind })
            .ToDictionary(pair => (pair.FeatureId1, pair.FeatureId2), pair => pair.CorrClean);
        foreach (var (inOrder, pair) in expected.Zip(found.Pairs))
        {
            var test = byPair[(pair.FeatureId1, pair.FeatureId2)];
            Oracle.Close(Math.Abs(inOrder.Z), Math.Abs(pair.Z), 1e-5);
            Oracle.Close(test.Z, pair.Z, 1e-5);
            Oracle.Close(test.Padj, pair.AdjustedPValue, 2e-4);
            Assert.Equal(listedInA[(test.A, test.B)], pair.CorrA);
        }

        Assert.Equal(2 * significant.Length, found.Features.Sum(feature => feature.PairCount));
        foreach (DifferentFeature feature in found.Features)
        {
            var own = significant.Where(test => test.A == feature.FeatureId || test.B == feature.FeatureId);
            Assert.Equal(
                (own.Count(test => test.Z > 0), own.Count(test => test.Z < 0)),
                (feature.HigherInA, feature.HigherInB)
            );
        }

        double Statistic(int first, int second)
        {
            double limit = 2 * Difference(rawA, rawB, first, second);
            return Math.Clamp(Difference(a, b, first, second), Math.Min(0, limit), Math.Max(0, limit));
        }

        static double Difference(PlainGroup one, PlainGroup other, int first, int second)
        {
            var (inA, inB) = (one.Measure(first, second), other.Measure(first, second));
            double r = (InA * inA.R + InB * inB.R) / (InA + InB);
            double kurtosis = (InA * inA.Moment + InB * inB.Moment) / (InA + InB) / (1 + 0.8 * r * r);
            return (Math.Atanh(inA.R) - Math.Atanh(inB.R))
                / Math.Sqrt((inA.Variance + inB.Variance) * Math.Max(1, kurtosis));
        }
    }

    [Theory]
    [InlineData(CorrelationKind.Pearson)]
    [InlineData(CorrelationKind.Spearman)]
    [InlineData(CorrelationKind.Bicor)]
    public void WithoutADifferenceFewSimulationsFindOne(CorrelationKind kind)
    {
        int finding = Enumerable.Range(0, 100).Count(FindsAny);
        TestContext.Current.SendDiagnosticMessage($"{kind}: {finding} of 100");
        Assert.InRange(finding, 0, 10);

        bool FindsAny(int seed)
        {
            PlainStudy study = InTwoGroups(Structured(60, 10 * seed, rewired: 0), hasSets: false);
            return study
                    .Fit([0], threads: 1)
                    .Diff(study.Data, study.Samples, new() { Top = 1, Correlation = kind })
                    .SignificantPairs > 0;
        }
    }

    [Fact]
    public void APlantedPairIsFoundAndWritten()
    {
        Matrix<double> values = Oracle.Noise(InA + InB, 150, 4);
        for (int i = 0; i < InA; i++)
            values[i, 140] += 3 * values[i, 20];
        PlainStudy study = InTwoGroups(values);
        study.Fit().Save(In("model"));
        study.Data.Write(In("data.tsv"));
        Save(
            "id\tgroup\n"
                + string.Concat(study.Samples!.Ids.Zip(study.Samples.Groups, (id, group) => $"{id}\t{group}\n"))
        );
        string[] diff =
        [
            "diff",
            "--model",
            In("model"),
            "--data",
            In("data.tsv"),
            "--samples",
            In("table.tsv"),
            "--out",
            Folder,
        ];

        Assert.StartsWith("1 of 11,175 pairs differ", RunTool([.. diff, "--groups", "B,A", "--max-padj", "0.01"]).Out);
        string[][] pairs = ReadTable(In("diff_pairs.tsv"));
        Assert.Equal(
            ["corr_B", "corr_A", "z", "pvalue", "padj", "Tens_flag", "spearman_B", "spearman_A"],
            pairs[0][6..]
        );
        Assert.Equal(["g20", "g140"], Assert.Single(pairs[1..])[..2]);
        Assert.Equal(["g20", "g20", "1", "0", "1"], ReadTable(In("diff_features.tsv"))[1]);
        Assert.Contains("no sample is in \"C\"", RunTool([.. diff, "--groups", "A,C"]).Error);
        Assert.Contains("--groups must be two different groups", RunTool([.. diff, "--groups", "A"]).Error);
    }

    [Fact]
    public void AModelWithoutGroupsIsRefused()
    {
        var study = new PlainStudy(Oracle.Noise(20, 30, 1));
        Refused(() => study.Fit().Diff(study.Data, null), "without groups", "--group-column");
    }

    private static PlainStudy InTwoGroups(Matrix<double> values, bool hasSets = true) =>
        new(values, i => i < InA ? "A" : "B", hasSets: hasSets);

    /// <summary>
    /// A confounder and three programmes. In group B, the first few features follow theirs the other way.
    /// </summary>
    private static Matrix<double> Structured(int features, int seed, int rewired)
    {
        Matrix<double> factors = Oracle.Noise(InA + InB, 4, seed);
        Matrix<double> confounding = factors.Column(3).OuterProduct(2 * Oracle.Noise(1, features, seed + 1).Row(0));
        Matrix<double> programmes = Matrix<double>.Build.Dense(InA + InB, features, (i, j) =>
            j >= 45 ? 0 : factors[i, j % 3] * (j < rewired && i >= InA ? -2 : 2)
        );
        return Oracle.Noise(InA + InB, features, seed + 2) + programmes + confounding;
    }

    private sealed class PlainGroup(TransformResult cleaned, Matrix<double> given, int[] rows)
    {
        private readonly Matrix<double> ranks = Oracle
            .Centred(
                Matrix<double>.Build.DenseOfColumnArrays(
                    Oracle.Rows(cleaned.Clean.ToMatrix(), rows).EnumerateColumns().Select(column => column.Ranks())
                )
            )
            .NormalizeColumns(2);

        /// <summary>The samples, less their share of any PC, less 3.</summary>
        public double Free { get; } =
            rows.Length
            - 3
            - (
                cleaned.Confounders.FeatureCount == 0
                    ? 0
                    : Oracle
                        .Rows(cleaned.Confounders.ToMatrix().NormalizeColumns(2), rows)
                        .PointwisePower(2)
                        .Enumerate()
                        .Sum()
            );

        public (double R, double Variance, double Moment) Measure(int first, int second)
        {
            Vector<double> products = ranks.Column(first).PointwiseMultiply(ranks.Column(second));
            double strongest = 1 - 12 / (Math.Pow(rows.Length, 3) - rows.Length);
            double r = Math.Clamp(products.Sum(), -Math.Min(strongest, 0.9999), Math.Min(strongest, 0.9999));

            int missing = rows.Count(i => double.IsNaN(given[i, first] + given[i, second]));
            return (r, (1 + r * r / 2) / (Free - missing), rows.Length * products.DotProduct(products));
        }
    }
}
