using static CorrAdjustNet.Tests.TraitStudy;

namespace CorrAdjustNet.Tests;

public class SurvivalImportTests
{
    private const int Samples = 60;

    [Theory]
    [InlineData("OS.time", "OS", "1", "0")]
    [InlineData("OS_MONTHS", "OS_STATUS", "1:DECEASED", "0:LIVING")]
    [InlineData("os_days", "os_event", "TRUE", "FALSE")]
    [InlineData("DFS_MONTHS", "DFS_STATUS", "Recurred/Progressed", "DiseaseFree")]
    [InlineData("days_to_death", "vital_status", "deceased", "living")]
    [InlineData("Overall Survival (Months)", "Overall Survival Status", "Dead", "Alive")]
    [InlineData("_OS", "_OS_IND", "1.0", "0.0")]
    [InlineData("follow_up_years", "death", "yes", "no")]
    [InlineData("time", "event", "1", "0")]
    [InlineData("t.dmfs", "e.dmfs", "1", "0")]
    [InlineData("Progress Free Survival (Months)", "Progression Free Status", "1:PROGRESSION", "0:CENSORED")]
    [InlineData("futime", "fustat", "1", "0")]
    public void TheUsualHeadingsAreOneTraitForACoxModel(string time, string status, string ended, string censored)
    {
        TraitModels traits = Models(Samples, (status, i => Died(i) ? ended : censored), (time, Time));

        var model = Assert.IsType<CoxModel>(Assert.Single(traits.Models));
        Assert.Equal((time, 20), (model.Term.Trait.Name, model.Events));
        Assert.Contains("are taken as survival", Assert.Single(traits.Notes));
    }

    [Theory]
    [InlineData("OS.time", "OS", 10)]
    [InlineData("os_years", "os_event", 3)]
    [InlineData("OS", "OS_STATUS", 8)]
    [InlineData("time", "event", 10)]
    [InlineData("follow_up_years", "death", 5)]
    public void TimesInWholeYearsAreSurvivalToo(string time, string status, int years)
    {
        TraitModels traits = Models(Samples, (status, i => Died(i) ? 1 : 0), (time, i => 1 + i / 3 % years));

        Assert.Equal(time, Assert.IsType<CoxModel>(Assert.Single(traits.Models)).Term.Trait.Name);
    }

    [Fact]
    public void WholeYearsWithoutTheirEventsAreNotTested()
    {
        TraitModels traits = Models(Samples, ("os_years", i => 1 + i % 5));

        Assert.Empty(traits.Models);
        Assert.Contains("seem censored", Assert.Single(traits.Notes));
    }

    [Theory]
    [InlineData("time", "status")]
    [InlineData("follow_up_month", "treated")]
    [InlineData("recurrence", "relapse_status")]
    public void VisitsAndCodesStayLevels(string heading, string other)
    {
        TraitModels traits = Models(Samples, (heading, i => i % 3), (other, i => i % 2));

        Assert.Equal(
            [TestKind.Trend, TestKind.Anova, TestKind.Correlation],
            traits.Models.Select(model => model.Term.Kind)
        );
    }

    [Fact]
    public void EachEndpointGetsItsOwnEvents()
    {
        TraitModels traits = Models(
            Samples,
            ("PFI", i => i % 2),
            ("OS", i => Died(i) ? 1 : 0),
            ("OS.time", Time),
            ("PFI.time", i => 500 - i)
        );

        Assert.Equal([20, 30], traits.Models.Cast<CoxModel>().Select(model => model.Events));
    }

    [Fact]
    public void TheTimesOfTheDeadAndOfTheLivingAreJoined()
    {
        TraitModels traits = Models(
            Samples,
            ("days_to_death", i => Died(i) ? Time(i) : "'--"),
            ("days_to_last_follow_up", i => Died(i) ? (i < 9 ? 5 : "'--") : Time(i)),
            ("vital_status", i => Died(i) ? "Dead" : "Alive")
        );

        Assert.Equal(
            Enumerable.Range(0, Samples).Select(i => (double)Time(i)),
            Assert.Single(traits.Models).Term.Values
        );
    }

    [Theory]
    [InlineData("os_days", "smoker", "1", "0", "seem censored")]
    [InlineData("survival_months", "status", "2", "1", "does not show which")]
    [InlineData("os_days", "os_censored", "1", "0", "does not show which")]
    [InlineData("rfs_time", "relapse_free", "1", "0", "does not show which")]
    [InlineData("survival time", "survival", "yes", "no", "does not show which")]
    [InlineData("Colostomy Free Survival (Months)", "Overall Survival Status", "1", "0", "seem censored")]
    [InlineData("follow_up_days", "lost_to_follow_up", "yes", "no", "seem censored")]
    public void ATimeWithoutClearEventsIsNeverCorrelated(
        string time,
        string other,
        string first,
        string second,
        string said
    )
    {
        TraitModels traits = Models(Samples, (time, Time), (other, i => Died(i) ? first : second));

        Assert.DoesNotContain(traits.Models, model => model.Term.Trait.Name == time);
        Assert.Contains(traits.Notes, note => note.Contains(said, StringComparison.Ordinal));
    }

    [Fact]
    public void TimesOfOnlyTheDeadAreNotTested()
    {
        TraitModels traits = Models(
            Samples,
            ("days_to_death", i => Died(i) ? Time(i) : ""),
            ("vital_status", i => Died(i) ? "Dead" : "Alive")
        );

        Assert.DoesNotContain(traits.Models, model => model.Term.Trait.Name == "days_to_death");
        Assert.Contains("only samples with an event have a time", traits.Notes[0]);
    }

    [Theory]
    [InlineData("age_at_death_years")]
    [InlineData("dose")]
    [InlineData("time")]
    [InlineData("ischemia_time")]
    [InlineData("progression_score")]
    [InlineData("days_since_death")]
    public void OtherNumbersStayNumbers(string heading) =>
        Assert.Equal(TestKind.Correlation, Assert.Single(Models(Samples, (heading, Time)).Models).Term.Kind);

    [Fact]
    public void TheCallerCanNameTheEventOrOverruleTheHeadings()
    {
        SampleAnnotation sheet = Sheet(Samples, ("os_days", Time), ("outcome", i => Died(i) ? 2 : 1));

        Sandbox.Refused(() => With(["os_days", "outcome"]), "which of \"1\", \"2\"", "\"os_days,outcome=VALUE\"");
        Sandbox.Refused(() => With(["outcome", "os_days"]), "\"outcome\" holds no times");
        Sandbox.Refused(() => With(["os_days", "outcome=3"]), "No sample has \"3\"");
        Assert.Equal(20, Assert.IsType<CoxModel>(Assert.Single(With(["os_days", "outcome=2"]))).Events);
        Assert.All(With(["none"]), model => Assert.IsType<LineModel>(model));
        Assert.Throws<ArgumentOutOfRangeException>(() => With(["os_days"]));

        TraitModel[] With(string[] survival) => new TraitModels(Design(sheet, new() { Survival = survival })).Models;
    }

    [Fact]
    public void OfThreeOutcomesTheCallerNamesThoseThatCount()
    {
        SampleAnnotation sheet = Sheet(Samples, ("time", i => i == 0 ? -3 : Time(i)), ("status", i => i % 3));
        var named = new TraitModels(Design(sheet, new() { Survival = ["time", "status=1+2"] }));

        Assert.DoesNotContain(new TraitModels(Design(sheet)).Models, model => model.Term.Trait.Name == "time");
        Assert.Equal(40, Assert.IsType<CoxModel>(Assert.Single(named.Models)).Events);
        Assert.Equal(Samples - 1, named.Models[0].Units.Count);
    }

    [Fact]
    public void TooFewEventsGetALineAndNoTest()
    {
        TraitModels traits = Models(Samples, ("OS.time", Time), ("OS", i => i < 9 ? 1 : 0));

        Assert.Empty(traits.Models);
        Assert.Equal("Not tested, since a Cox model needs 10 events, and there are 9: \"OS.time\".", traits.Notes[^1]);
    }

    [Fact]
    public void ASubjectCountsOnce()
    {
        double[] outcome = Normal(Samples, 4);
        TraitTest once = Models(Samples, ("OS.time", Time), ("OS", i => Died(i) ? 1 : 0))
            .Models[0]
            .Test(outcome, [], false)!;
        TraitTest twice = Models(
            2 * Samples,
            ("patient", i => $"p{i / 2}"),
            ("OS.time", i => Time(i / 2)),
            ("OS", i => Died(i / 2) ? 1 : 0)
        )
            .Models[0]
            .Test([.. outcome.SelectMany(value => new[] { value, value })], [], false)!;

        Assert.Equal(once.PValue, twice.PValue, 1e-9);
        Assert.Equal(once.Events, twice.Events);
    }

    private static bool Died(int sample) => sample % 3 == 0;

    private static object Time(int sample) => 100.0 + 37 * sample % 61 * 10;
}
