using MathNet.Numerics.Statistics;

namespace CorrAdjustNet.Tests;

public class ConsensusTests : Sandbox
{
    [Fact]
    public void PooledCorrelationsAreWeightedMeansOverTheStudiesThatHaveThePair()
    {
        StudyData third = Cohorts.Study("c", 3, 40);
        third = Cohorts.Of("c", third.Data.SelectFeatures(third.Data.FeatureIds.Skip(10).Reverse()));
        StudyData[] studies = [Cohorts.Study("a", 1), Cohorts.Study("b", 2, 90), third];
        NetworkResult network = Cohorts.Plain().Consensus(studies);

        Assert.Equal(
            [40, 40, 40],
            network.Modules.Select(module => module.Members.Count(member => member.Feature < 120))
        );
        Assert.All(network.Neighbours.Take(1000), row =>
        {
            double[] own = [.. studies.Select(study => CorrelationIn(study.Data, row))];
            var present = own.Zip(network.Studies).Where(each => !double.IsNaN(each.First)).ToArray();
            double z =
                present.Sum(each => each.Second.Weight * Math.Atanh(each.First))
                / present.Sum(each => each.Second.Weight);
            Assert.Equal(Math.Tanh(z), row.CorrClean, 1e-5);
            Assert.All(own, (r, n) => Assert.Equal(r, row.CorrByStudy[n], 1e-5));
        });
        Assert.All(network.Neighbours, (row, n) => Assert.Equal(n % 20 + 1, row.Rank));
        Assert.All(network.Neighbours, row => Assert.Equal(row.Rank, row.RankRaw));
    }

    [Fact]
    public void NoiseGivesNoModuleAndCalibratedPValues()
    {
        StudyData[] studies =
        [
            .. Enumerable.Range(1, 3).Select(n => Cohorts.Study($"s{n}", n, 10 * n + 2, modules: 0)),
        ];
        CorrAdjust model = Cohorts.Plain();
        NetworkResult network = model.Consensus(
            studies,
            new()
            {
                Network = new() { Neighbours = 399, Resamples = 2 },
            }
        );

        Assert.Empty(network.Modules);
        Assert.InRange(network.Neighbours.Average(row => row.PValueClean < 0.01 ? 1.0 : 0), 0.004, 0.012);
        Assert.Contains(model.Warnings, warning => warning.Kind == WarningKind.OddStudy);
    }

    [Fact]
    public void ASmallStudyCountsForLessAndOneOfNoiseForNextToNothing()
    {
        ConsensusStudies parts = Cohorts
            .Plain()
            .Consensus([
                Cohorts.Study("a", 1, 100),
                Cohorts.Study("b", 2, 100),
                Cohorts.Study("small", 3, 15),
                Cohorts.Study("noise", 4, 300, modules: 0),
            ])
            .Studies;
        Assert.InRange(parts[2].Weight / parts[0].Weight, 0.05, 0.5);
        Assert.InRange(parts[3].Weight, 0, 0.03);
    }

    [Fact]
    public void APairOfOneStudyAloneIsMarkedAsDisputed()
    {
        NeighbourTable pairs = Cohorts
            .Plain()
            .Consensus([Cohorts.Study("a", 1, 100), Cohorts.Study("b", 2, 100, modules: 2)])
            .Neighbours;
        Assert.InRange(pairs.Where(row => row.Link.Feature < 80).Average(row => row.Heterogeneity), 0, 0.4);
        Assert.InRange(
            pairs.Where(row => row.Link.Feature is >= 80 and < 120).Average(row => row.Heterogeneity),
            0.85,
            1
        );
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(-1, false)]
    public void ASharedTraitIsCombinedAndOppositeEffectsCancel(double secondEffect, bool isFound)
    {
        NetworkResult network = Cohorts
            .Plain()
            .Consensus([Cohorts.Study("a", 1, 150), Cohorts.Study("b", 2, 150, doseEffect: secondEffect)]);
        int module = network.Features[0].Module;
        ModuleAssociation combined = network.Associations.Single(row => row.Module == module);
        double[] own = [.. network.StudyAssociations.Where(row => row.Module == $"{module}").Select(row => row.PValue)];

        Assert.Equal(300, combined.SampleCount);
        Assert.InRange(own.Max(), 0, 1e-3);
        Assert.True(isFound ? combined.PValue < own.Min() : combined.PValue > 0.05);
    }

    [Fact]
    public void FeaturesAreMatchedByNameWhereIdsDiffer()
    {
        StudyData first = Cohorts.Study("a", 1);
        StudyData second = Cohorts.Study("b", 2);
        string[] probes = [.. second.Data.FeatureIds.Select(id => "probe_" + id)];
        StudyData renamed = Cohorts.Of(
            "b",
            new FeatureMatrix(second.Data.SampleIds, probes, second.Data.ToMatrix()),
            new FeatureAnnotation(probes, second.Data.FeatureIds)
        );

        Assert.Equal(
            Cohorts
                .Plain(threads: 1)
                .Consensus([first, second])
                .Neighbours.Select(row => (row.FeatureId2, row.CorrClean, row.Support)),
            Cohorts
                .Plain(threads: 3)
                .Consensus([first, renamed])
                .Neighbours.Select(row => (row.FeatureId2, row.CorrClean, row.Support))
        );
    }

    [Fact]
    public void AFeatureThatFollowsAModuleInOneStudyIsNoMember()
    {
        AlignedGroup[] studies = [.. Enumerable.Range(1, 3).Select(Study)];

        Assert.Equal(
            [.. Enumerable.Repeat(true, 20), false],
            ModuleSupport.Followers([.. Enumerable.Range(0, 21)], studies)
        );

        static AlignedGroup Study(int seed)
        {
            Columns values = Columns.From(NoiseStudy.Values(80, 30, seed));
            Vectors.AddScaled(values[20], seed == 1 ? 1 : 0, values[0]);
            return new(
                new GroupData(values, [.. Enumerable.Range(0, 80)], new bool[30], 80),
                [.. Enumerable.Range(0, 30)]
            );
        }
    }

    [Fact]
    public void BadStudiesAreRefusedByName()
    {
        StudyData first = Cohorts.Study("a", 1);
        FeatureMatrix data = first.Data;
        var copy = new FeatureMatrix(data.SampleIds.Select(id => "x" + id), data.FeatureIds, 2 * data.ToMatrix() + 1);
        var strange = new FeatureMatrix(
            data.SampleIds,
            data.FeatureIds.Select(id => id.ToUpperInvariant()),
            Cohorts.Values(2)
        );

        Refused(() => Cohorts.Plain().Consensus([first]), "only one study");
        Refused(() => Cohorts.Plain().Consensus([first, Cohorts.Study("a", 2)]), "\"a\" is repeated");
        Refused(
            () => Cohorts.Plain().Consensus([first, Cohorts.Of("b", copy.SelectSamples(copy.SampleIds.Take(30)))]),
            "30 samples in common",
            "\"xs0\""
        );
        Refused(
            () => Cohorts.Plain().Replicate([first, Cohorts.Of("b", strange)]),
            "share only 0 features",
            "differ in case"
        );
        Refused(
            () =>
                Cohorts
                    .Plain()
                    .Replicate([first, new("b", copy)], new() { Fit = new() { Method = SearchMethod.Greedy } }),
            "The study \"b\"",
            "--gmt"
        );
    }

    [Fact]
    public void TheGroupsOfOneTableAreStudiesUnlessTheyShareSubjects()
    {
        NoiseStudy.Matrix(Cohorts.Values(1, 100)).Write(In("data.tsv"));
        Save(
            "sample\tgroup\tpatient\n"
                + string.Concat(Enumerable.Range(0, 100).Select(i => $"s{i}\t{(i < 50 ? "x" : "y")}\tp{i % 50}\n")),
            "samples.tsv"
        );
        string table = Save(
            "study,data,model,samples,group\n<x>,data.tsv,,samples.tsv,x\ny,data.tsv,,samples.tsv,y\n",
            "studies.csv"
        );
        string[] command = ["consensus", "--studies", table, "--remove-pcs", "none", "--no-plots", "--out", In("out")];

        Assert.Contains("50 subjects in common", RunTool(command).Error);
        Assert.StartsWith("3 modules", RunTool([.. command, "--subject", "none"]).Out);
        Assert.Equal(["corr_in_<x>", "corr_in_y", "heterogeneity"], ReadTable(In("out", "neighbours.tsv"))[0][^3..]);
        Assert.DoesNotContain("<x>", File.ReadAllText(In("out", "network.html")));
        Assert.Equal(400, CorrAdjust.Load(In("out", "model_y.corradjust")).Features.Count);

        Save("study\tdata\na\tdata.tsv\nb\tgone.tsv\n", "studies.csv");
        Assert.Contains("line 3, column \"data\": there is no", RunTool(command).Error);
    }

    private static double CorrelationIn(FeatureMatrix data, Neighbour pair) =>
        data.Features.Has(pair.FeatureId1) && data.Features.Has(pair.FeatureId2)
            ? Correlation.Pearson(
                data.SampleIds.Select(id => data[id, pair.FeatureId1]),
                data.SampleIds.Select(id => data[id, pair.FeatureId2])
            )
            : double.NaN;
}
