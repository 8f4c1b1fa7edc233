using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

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

        // The exports' correlations are tested elsewhere.
        CorrPair[] inA = InPairOrder("A");
        CorrPair[] inB = InPairOrder("B");
        var tests = inA.Zip(inB, (a, b) => (A: a, B: b, Z: Statistic(a, b)))
            .Where(test => !double.IsNaN(test.Z))
            .ToArray();
        double[] adjusted = Oracle.Adjust([.. tests.Select(test => 2 * Normal.CDF(0, 1, -Math.Abs(test.Z)))]);
        var expected = tests
            .Zip(adjusted, (test, padj) => (test.A, test.B, test.Z, Padj: padj))
            .OrderByDescending(test => Math.Abs(test.Z))
            .ToArray();
        var significant = Array.FindAll(expected, test => test.Padj <= 0.05);

        DiffResult found = model.Diff(study.Data, study.Samples, new() { Top = 300, Correlation = kind });
        Assert.Equal((expected.Length, significant.Length), (found.TestedPairs, found.SignificantPairs));
        Assert.InRange(significant.Length, 10, 299);
        Assert.Equal(
            expected
                .Take(300)
                .Select(test => (test.A.FeatureId1, test.A.FeatureId2, test.A.CorrClean, test.B.CorrClean)),
            found.Pairs.Select(pair => (pair.FeatureId1, pair.FeatureId2, pair.CorrA, pair.CorrB))
        );
        foreach (var (test, pair) in expected.Zip(found.Pairs))
        {
            Oracle.Close(test.Z, pair.Z, 1e-5);
            Oracle.Close(test.Padj, pair.AdjustedPValue, 2e-4);
        }

        Assert.Equal(2 * significant.Length, found.Features.Sum(feature => feature.PairCount));
        foreach (DifferentFeature feature in found.Features)
        {
            var own = significant.Where(test =>
                test.A.FeatureId1 == feature.FeatureId || test.A.FeatureId2 == feature.FeatureId
            );
            Assert.Equal(
                (own.Count(test => test.Z > 0), own.Count(test => test.Z < 0)),
                (feature.HigherInA, feature.HigherInB)
            );
        }

        CorrPair[] InPairOrder(string group) =>
            [
                .. model
                    .EnumerateCorrs(study.Data, study.Samples, group, new() { Correlation = kind })
                    .OrderBy(pair => (PlainStudy.Number(pair.FeatureId1), PlainStudy.Number(pair.FeatureId2))),
            ];

        double Statistic(CorrPair a, CorrPair b) =>
            (FisherZ(a) - FisherZ(b))
            / Math.Sqrt(Variance(a, Enumerable.Range(0, InA)) + Variance(b, Enumerable.Range(InA, InB)));

        static double FisherZ(CorrPair pair) => Math.Atanh(Math.Clamp(pair.CorrClean, -0.9999f, 0.9999f));

        double Variance(CorrPair pair, IEnumerable<int> rows)
        {
            int measured = rows.Count(i =>
                !double.IsNaN(
                    values[i, PlainStudy.Number(pair.FeatureId1)] + values[i, PlainStudy.Number(pair.FeatureId2)]
                )
            );
            double inflation = kind == CorrelationKind.Pearson ? 1 : 1 + pair.CorrClean * pair.CorrClean / 2;
            return inflation / (measured - 1 - 3);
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
        Assert.Equal(["corr_B", "corr_A", "z", "pvalue", "padj", "Tens_flag"], pairs[0][6..]);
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
}
