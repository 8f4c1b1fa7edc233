using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace CorrAdjustNet.Tests;

public class CandidateTests : Sandbox
{
    private static readonly string[] Five = ["g0", "g1", "g2", "g3", "g4"];
    private readonly PlainStudy study = new(Cohorts.Values(1, common: 0.5));

    [Fact]
    public void FiveMembersBringTheRestOfTheirModuleToTheTop()
    {
        CorrAdjust model = study.Fit();
        CandidateResult result = model.FindCandidates(study.Data, options: new() { Genes = [.. Five, "G5", "none"] });
        Matrix<double> r = Correlation.PearsonMatrix(study.Values.ToColumnArrays());

        Assert.Equal(
            Enumerable.Range(5, 35),
            result.Candidates.Take(35).Select(row => PlainStudy.Number(row.FeatureId)).Order()
        );
        Assert.All(result.Candidates, row =>
            Assert.Equal(r.Row(PlainStudy.Number(row.FeatureId), 0, 5).Average(), row.Score, 1e-12)
        );
        Assert.InRange(result.Recovery[0].AurocClean, 0.9, 1);
        Assert.Contains(
            "\"G5\", \"none\"",
            Assert.Single(model.Warnings, warning => warning.Kind == WarningKind.FeaturesDropped).Message
        );
    }

    [Fact]
    public void TheAurocIsThatOfCountingPairs()
    {
        int[] members = [0, 1, 2, 50, 200, 201, 202];
        SetRecovery found = study
            .Fit()
            .FindCandidates(study.Data, options: new() { Genes = [.. members.Select(j => $"g{j}")] })
            .Recovery[0];
        Matrix<double> r = Correlation.PearsonMatrix(study.Values.ToColumnArrays());
        int[][] folds = SetTies.Deal([.. members.Chunk(1)], SeededRandom.For(17, RandomPurpose.HiddenMembers, 0));

        Assert.Equal(
            folds
                .SelectMany(fold =>
                    fold.Select(hidden => Wins(hidden, j => members.Except(fold).Sum(known => r[j, known])))
                )
                .Average(),
            found.AurocRaw,
            1e-12
        );
        Assert.Equal(members.Average(member => Wins(member, j => r.Row(j).Sum())), found.PopularityRaw, 1e-12);

        double Wins(int member, Func<int, double> score) =>
            Enumerable.Range(0, 400).Except(members).Average(other => score(member) > score(other) ? 1.0 : 0);
    }

    [Fact]
    public void RandomSetsAreRecoveredNoBetterThanByPopularity()
    {
        var random = new Random(1);
        var sets = new ReferenceCollection(
            "Random",
            [.. Enumerable.Range(0, 300).Select(_ => random.GetItems<string>([.. study.Data.FeatureIds], 15))]
        );
        RecoveryTable table = study
            .Fit([0])
            .FindCandidates(study.Data, options: new() { Collections = [sets] })
            .Recovery;

        Assert.Equal(300, table.Count);
        Assert.Equal(table.Average(row => row.PopularityClean), table.Average(row => row.AurocClean), 0.02);
        Assert.Equal(0.5, table.Average(row => row.AurocRaw), 0.02);
    }

    [Fact]
    public void AGenesProbesAreHiddenTogether()
    {
        Matrix<double> genes = Oracle.Noise(60, 200, 1);
        FeatureMatrix data = NoiseStudy.Matrix(
            Oracle.Noise(60, 400, 2).MapIndexed((i, j, noise) => genes[i, j / 2] + 0.2 * noise)
        );
        CorrAdjust model = Cohorts
            .Of("a", data, new FeatureAnnotation(data.FeatureIds, data.FeatureIds.Select((_, j) => $"n{j / 2}")))
            .Model!;
        Assert.InRange(
            model
                .FindCandidates(data, options: new() { Genes = [.. Enumerable.Range(0, 20).Select(n => $"n{n}")] })
                .Recovery[0]
                .AurocClean,
            0.25,
            0.7
        );
    }

    [Fact]
    public void TheToolFindsASetByName()
    {
        study.Fit(outDir: Folder);
        study.Data.Write(In("data.tsv"));
        string[] command =
        [
            "candidates",
            "--model",
            Folder,
            "--data",
            In("data.tsv"),
            "--gmt",
            Save($"MY_SET\t\t{string.Join('\t', Five)}\n", "own.gmt"),
            "--out",
            Folder,
        ];

        Assert.Contains("Did you mean \"MY_SET\"", RunTool([.. command, "--set", "my"]).Error);
        Assert.Contains("The 5 members are recovered", RunTool([.. command, "--set", "my set"]).Out);
        Assert.Equal(["feature_id", "feature_name", "score", "rank"], ReadTable(In("candidates.tsv"))[0][..4]);
    }
}
