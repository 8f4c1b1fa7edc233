using static CorrAdjustNet.Tests.TraitStudy;

namespace CorrAdjustNet.Tests;

public class LevelTests
{
    [Theory]
    [InlineData("Stage IV,Stage IIA,Stage I,Stage IIB", "4,2,1,2")]
    [InlineData("I,III,II", "1,3,2")]
    [InlineData("stage 0,stage ia,stage X,stage iv", "0,1,NaN,4")]
    [InlineData("T1c,T3,TX,T2", "1,3,NaN,2")]
    [InlineData("day -1,day 14,day 3", "-1,14,3")]
    [InlineData("High,Low,Medium", "2,0,1")]
    [InlineData(">5cm,<2cm,2-5cm", "2,0,1")]
    [InlineData("0,>=4,<4", "0,2,1")]
    [InlineData("3 days,2 weeks,1 month", null)]
    [InlineData("LumA,LumB,Her2", null)]
    [InlineData("control,NASH_F1,NASH_F2", null)]
    public void AnOrderIsReadFromTheNames(string levels, string? ranks) =>
        Assert.Equal(ranks, LevelNames.Ranks(levels.Split(',')) is { } found ? string.Join(',', found) : null);

    [Theory]
    [InlineData("M,female,Male,F", "male,female,male,female")]
    [InlineData("T,F", "yes,no")]
    [InlineData("T,N", "tumor,normal")]
    [InlineData("AA,Aa,aa", "AA,Aa,aa")]
    [InlineData("ER+,ER-", "er+,er-")]
    [InlineData("F,M,A,B,C", "f,m,a,b,c")]
    public void SpellingsOfOneLevelShareAMeaning(string levels, string meanings) =>
        Assert.Equal(meanings.Split(','), LevelNames.Meanings(levels.Split(',')));

    [Fact]
    public void TheFoldChangeOfARareLevelIsNotWinsorized()
    {
        const int Mutants = 6;
        var values = NoiseStudy
            .Values(200, features: 100)
            .MapIndexed((i, j, value) => value + (i < Mutants && j == 50 ? 4 : 0));
        FeatureMatrix data = NoiseStudy.Matrix(values);
        SampleAnnotation sheet = NoiseStudy.Sheet(data, ("mutant", i => i < Mutants ? "yes" : "no"));

        TraitCorrelations genes = Assert.Single(NoiseStudy.Fit(data, sheet).Network(data, sheet).FeatureTraits);

        Assert.Equal(
            values.Column(50).Take(Mutants).Average() - values.Column(50).Skip(Mutants).Average(),
            genes.Estimate[50],
            1e-9
        );
        Assert.InRange(4, genes.Low[50], genes.High[50]);
    }

    [Fact]
    public void ARiseAndFallIsFoundByLevelAndItsLevelsAreNamed()
    {
        string[] times = ["4mon", "8mon", "12mon", "20mon"];
        double[] noise = Normal(80, 2);
        double[] outcome =
        [
            .. noise.Select(
                (value, i) =>
                    value
                    + (
                        i % 4 is 1 or 2 ? 2.5
                        : i % 4 == 3 ? 0.4
                        : 0
                    )
            ),
        ];

        AssociationTable tests = AssociationTable.Test(
            new Columns(80, 1, outcome),
            Models(80, ("age", i => times[i % 4])),
            new Execution()
        )!;

        Assert.Equal([TestKind.Trend, TestKind.Anova], tests.Select(test => test.Test));
        Assert.InRange(tests[0].PValue, 0.05, 1);
        Assert.InRange(tests[1].PValue, 0, 1e-10);
        Assert.Equal("8mon, 12mon > 4mon, 20mon", tests[1].LevelsThatDiffer);
    }

    [Fact]
    public void TheCallerCanAskForOnlyLevelsOrOnlyALine()
    {
        SampleAnnotation sheet = Sheet(60, ("plate", i => 1 + i % 6));

        Assert.Equal([TestKind.Anova], KindsWith(new() { Categorical = ["plate"] }));
        Assert.Equal([TestKind.Correlation], KindsWith(new() { Numeric = ["plate"] }));

        IEnumerable<TestKind> KindsWith(FitOptions options) =>
            new TraitModels(Design(sheet, options)).Models.Select(model => model.Term.Kind);
    }

    [Fact]
    public void BoundsAreLevelsAndNoNumbers() =>
        Assert.Equal(
            ["<=50", ">50"],
            Assert.Single(Models(60, ("age", i => i % 2 == 0 ? ">50" : "<=50")).Models).Term.Levels
        );

    [Theory]
    [InlineData(-999, 57)]
    [InlineData(999, 57)]
    [InlineData(99, 60)]
    public void ACodeFarFromAllValuesIsMissing(int code, int present) =>
        Assert.Equal(present, Assert.Single(Models(60, ("age", i => i < 3 ? code : 20 + i)).Models).Units.Count);

    [Fact]
    public void OneLevelInSeveralSpellingsIsOneLevel()
    {
        string[] typed = ["male", "female", "male", "Female", "M", "female"];

        Assert.Equal(["female", "male"], Assert.Single(Models(60, ("sex", i => typed[i % 6])).Models).Term.Levels);
    }

    [Fact]
    public void ATraitThatTheCovariatesExplainIsNamedAndNotTested()
    {
        SampleAnnotation sheet = Sheet(
            60,
            ("batch", i => $"b{i % 4}"),
            ("disease", i => i % 4 < 2 ? "case" : "control")
        );
        var traits = new TraitModels(Design(sheet, new() { Adjust = ["batch"] }));

        Assert.Empty(traits.Models);
        Assert.EndsWith("from the groups or the covariates: \"disease\".", traits.Notes[^1]);
    }

    [Fact]
    public void ColumnsThatGoTogetherAreListed()
    {
        double[] age = Normal(200, 5);
        TraitModels traits = Models(
            200,
            ("disease", i => i % 2 == 0 ? "case" : "control"),
            ("plate", i => i % 10 == 0 ? 4 : 1 + i % 2 * 3 + i / 2 % 3),
            ("age", i => age[i]),
            ("sex", i => i / 2 % 2 == 0 ? "F" : "M")
        );

        ConfoundedPair pair = Assert.Single(ConfoundedTraits.Of(traits, null, new Execution()));
        Assert.Equal(("disease", "plate"), (pair.First, pair.Second));
        Assert.InRange(pair.RSquared, 0.6, 0.9);
    }
}
