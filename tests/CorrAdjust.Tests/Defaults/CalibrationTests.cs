namespace CorrAdjustNet.Tests;

/// <summary>A dozen of the combinations that the benchmark "calibration" draws by the hundred.</summary>
public class CalibrationTests
{
    private static readonly Lazy<Cohort> Simulated = new(() => Cohort.Simulated(200, 700));

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 12)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void FalseFindingsStayNearWhatIsDueBesideAPlantedModule(int seed)
    {
        var outcome = ScenarioOutcome.Of(Scenario.Draw(seed) with { Samples = 60 }, Simulated.Value);

        Assert.InRange(outcome.Pairs.False, 0, 2 * outcome.Pairs.Due);
        Assert.InRange(outcome.Modules.False, 0, outcome.Modules.Due);
        Assert.InRange(outcome.Differences.False, 0, 3 + 2 * outcome.Differences.Due);
        Assert.InRange(outcome.Links.False, 0, 4 + 2 * outcome.Links.Due);

        // No gene set knows the planted module, so a correction may take it for a confounder.
        Assert.InRange(outcome.Pairs.Power, Scenario.Draw(seed).Method is null ? 0.5 : 0, 1);
    }
}
