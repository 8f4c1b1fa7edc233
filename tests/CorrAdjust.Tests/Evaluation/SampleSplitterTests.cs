namespace CorrAdjustNet.Tests;

public class SampleSplitterTests
{
    [Theory]
    [InlineData("site")]
    [InlineData("dose")]
    public void ARareValueOfACovariateMovesItsWholeSubjectToTheFittedHalf(string covariate)
    {
        // Each subject has two samples, and only sample 1 has the rare value.
        TrainingSet set = Prepare(
            40,
            _ => "all",
            [covariate],
            ("subject", i => $"p{i / 2}"),
            ("site", i => i == 1 ? "rare" : "common"),
            ("dose", i => i == 1 ? "2.5" : "0.5")
        );

        Assert.All(Enumerable.Range(0, 10), repeat =>
        {
            SampleSplit split = SampleSplitter.Halve(set, seed: 1, repeat);
            Assert.Equal(Enumerable.Range(0, 40), split.Fitted.Concat(split.HeldOut).Order());
            Assert.Equal([0, 1], split.Fitted[..2]);
        });
    }

    [Theory]
    [InlineData(7, 1, "at least 8 samples")]
    [InlineData(8, 1, null)]
    [InlineData(9, 3, "at least 4 subjects")]
    [InlineData(12, 3, null)]
    public void TheSmallestGroupDecidesWhetherSplitsCanBeMade(int smallest, int samplesPerSubject, string? obstacle)
    {
        TrainingSet set = Prepare(
            smallest + 30,
            i => i < smallest ? "small" : "large",
            [],
            ("subject", i => $"p{i / samplesPerSubject}")
        );

        if (obstacle is null)
            Assert.Null(SampleSplitter.Obstacle(set));
        else
            Assert.Contains(obstacle, SampleSplitter.Obstacle(set));
    }

    private static TrainingSet Prepare(
        int samples,
        Func<int, string> group,
        string[] covariates,
        params (string Name, Func<int, string> Value)[] columns
    )
    {
        int[] rows = [.. Enumerable.Range(0, samples)];
        var data = new FeatureMatrix(
            rows.Select(i => $"s{i}"),
            Enumerable.Range(0, 100).Select(j => $"g{j}"),
            Oracle.Noise(samples, 100, 1)
        );
        var sheet = new SampleAnnotation(
            data.SampleIds,
            rows.Select(group),
            columns.ToDictionary(
                column => column.Name,
                IReadOnlyList<string> (column) => [.. rows.Select(column.Value)]
            )
        );
        var setup = new ModelSetup(null, [], MixedStudy.Options);
        var options = new FitOptions { RemovePCs = [], Covariates = covariates };
        return TrainingSet.Prepare(
            setup,
            TrainingImport.Of(setup, data, sheet, options, Reporter.Silent),
            Reporter.Silent
        );
    }
}
