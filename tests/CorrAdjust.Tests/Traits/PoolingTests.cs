using MathNet.Numerics.LinearAlgebra;

namespace CorrAdjustNet.Tests;

/// <summary>Two studies whose traits are made from the course of their first module.</summary>
public class PoolingTests
{
    private const int Samples = 90;

    [Theory]
    [InlineData("F,M", "female,male")]
    [InlineData("0,1", "No,Yes")]
    [InlineData("control,Tumor", "Control,tumor")]
    public void LevelsSpelledOtherwiseArePooledWithTheirDirection(string first, string second)
    {
        ModuleAssociation alike = Assert.Single(Pooled(ByLevel(first), ByLevel(second)));
        ModuleAssociation opposite = Assert.Single(
            Pooled(ByLevel(first), ByLevel(string.Join(',', second.Split(',').Reverse())))
        );

        Assert.Equal(["a", "b"], alike.Studies);
        Assert.Equal(
            (LinkVerdict.Specific, first.Split(',')[1], 2 * Samples),
            (alike.Verdict, alike.HigherIn, alike.SampleCount)
        );
        Assert.Equal(LinkVerdict.None, opposite.Verdict);
        Assert.InRange(opposite.Heterogeneity, 0.95, 1);
    }

    [Fact]
    public void LevelsThatCannotBeMatchedAreNotPooled()
    {
        ModuleAssociation[] rows = Pooled(ByLevel("F,M"), ByLevel("1,2"));

        Assert.Equal(["a", "b"], rows.Select(row => Assert.Single(row.Studies)));
        Assert.All(rows, row => Assert.Equal(Samples, row.SampleCount));
    }

    [Fact]
    public void NumbersInOtherUnitsAreNotPooled()
    {
        Assert.Single(Pooled(course => 50 + 10 * course, course => 60 + 13 * course));
        Assert.Equal(2, Pooled(course => 50 + 10 * course, course => 600 + 120 * course).Length);
        Assert.All(Pooled(ByLevel("1 day,2 day,3 day"), ByLevel("1 week,2 week,3 week")), row =>
            Assert.Single(row.Studies)
        );
    }

    [Theory]
    [InlineData("day 1,day 2,day 4", "week 1,week 2,week 4", false)]
    [InlineData("D1,D2,D4", "W1,W2,W4", false)]
    [InlineData("1 min,2 min,4 min", "1 month,2 month,4 month", false)]
    [InlineData("day 1,day 2,day 4", "D1,D2,D4", true)]
    [InlineData("F1,F2,F3", "stage 1,stage 2,stage 3", true)]
    public void ATrendIsPooledOnlyInOneUnitOfTime(string first, string second, bool isPooled) =>
        Assert.All(
            Pooled(ByLevel(first), ByLevel(second)).Where(row => row.Test == TestKind.Trend).DefaultIfEmpty(),
            row => Assert.Equal(isPooled ? 2 : 1, row!.Studies.Count)
        );

    [Fact]
    public void SeveralLevelsArePooledByTheirDifferences()
    {
        ModuleAssociation alike = Assert.Single(Pooled(ByLevel("Basal,LumA,Her2"), ByLevel("basal,luma,HER2")));
        ModuleAssociation opposite = Assert.Single(Pooled(ByLevel("Basal,LumA,Her2"), ByLevel("HER2,luma,basal")));

        Assert.Equal("Her2 > Basal, LumA; LumA > Basal", alike.LevelsThatDiffer);
        Assert.Equal(LinkVerdict.None, opposite.Verdict);
    }

    [Fact]
    public void PooledTestsOfSmallStudiesKeepTheirLevel()
    {
        const int Draws = 4000;
        TraitModel model = TraitStudy.Models(8, ("arm", i => i % 2)).Models[0];
        Columns noise = Columns.From(Oracle.Noise(8, 3 * Draws, 6));

        int significant = Enumerable
            .Range(0, 3 * Draws)
            .Select(n => model.Test(noise[n], [], false)!)
            .Chunk(3)
            .Count(tests => PooledTests.Of(tests).PValue < 0.05);

        Assert.InRange(significant, 0.01 * Draws, 0.055 * Draws);
    }

    [Fact]
    public void AStudyMayLackACovariateButNotEveryStudy()
    {
        StudyData[] studies = [Study("a", 1, course => course), Cohorts.Study("b", 2)];
        CorrAdjust model = Cohorts.Plain();

        NetworkResult network = model.Consensus(studies, new() { Network = new() { Adjust = ["dose"] } });

        Assert.Equal(["trait"], network.Associations.Select(row => row.Variable).Distinct());
        Assert.Contains(model.Warnings, warning => warning.Message.Contains("not adjusted", StringComparison.Ordinal));
        Sandbox.Refused(
            () => model.Consensus(studies, new() { Network = new() { Adjust = ["age"] } }),
            "No study's",
            "\"age\""
        );
    }

    /// <summary>The levels are in the order of the course.</summary>
    private static Func<double, object> ByLevel(string levels)
    {
        string[] names = levels.Split(',');
        return course => names[(int)(names.Length * MathNet.Numerics.Distributions.Normal.CDF(0, 1, course))];
    }

    private static StudyData Study(string name, int seed, Func<double, object> trait)
    {
        StudyData study = Cohorts.Study(name, seed, Samples);
        Matrix<double> courses = Oracle.Noise(Samples, 4, seed + 50);
        return study with { Samples = NoiseStudy.Sheet(study.Data, ("trait", i => trait(courses[i, 0]))) };
    }

    private static ModuleAssociation[] Pooled(Func<double, object> first, Func<double, object> second)
    {
        NetworkResult network = Cohorts
            .Plain()
            .Consensus([Study("a", 1, first), Study("b", 2, second)], new() { Network = new() { Resamples = 0 } });
        return [.. network.Associations.Where(row => row.Module == network.Features[0].Module)];
    }
}
