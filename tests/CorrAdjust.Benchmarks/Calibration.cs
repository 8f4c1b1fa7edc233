namespace CorrAdjustNet.Benchmarks;

/// <summary>Seeded combinations of options on studies whose right answer is known. CALIBRATION_SEEDS=FIRST,COUNT chooses others.</summary>
internal sealed class Calibration(Cohort[] real)
{
    public const int Genes = 1000;
    private const int WorstShown = 6;

    private static readonly (string Name, Func<ScenarioOutcome, Findings> Of)[] Kinds =
    [
        ("pairs", outcome => outcome.Pairs),
        ("modules", outcome => outcome.Modules),
        ("differences", outcome => outcome.Differences),
        ("links", outcome => outcome.Links),
    ];

    private readonly Cohort simulated = Cohort.Simulated(200, Genes);

    /// <summary>Whether no kind of finding is false more often than is due over all scenarios, within a fifth.</summary>
    public bool Check()
    {
        int[] seeds = Array.ConvertAll(
            (Environment.GetEnvironmentVariable("CALIBRATION_SEEDS") ?? "1,300").Split(','),
            int.Parse
        );
        var runs = Enumerable.Range(seeds[0], seeds[1]).Select(Scenario.Draw).Select(Try).OfType<Run>().ToArray();
        bool holds = true;
        foreach (var (name, of) in Kinds)
        {
            Run[] tested = Array.FindAll(runs, run => name != "differences" || run.Scenario.Groups > 1);
            Findings[] all = Array.ConvertAll(tested, run => of(run.Outcome));
            var total = new Findings(
                all.Sum(each => each.False),
                all.Sum(each => each.Due),
                all.Average(each => each.Power)
            );
            holds &= total.False <= 1.2 * total.Due;
            Console.WriteLine($"\n{name}: {total}, in {tested.Length} scenarios. The worst:");
            foreach (
                Run run in tested
                    .OrderByDescending(run => of(run.Outcome).False / (5 + of(run.Outcome).Due))
                    .Take(WorstShown)
            )
            {
                Console.WriteLine($"  {of(run.Outcome)}  {run.Cohort}, {run.Scenario}");
            }
        }

        return holds;
    }

    /// <summary>Null if the study was refused.</summary>
    private Run? Try(Scenario scenario)
    {
        Cohort[] large =
        [
            simulated,
            .. real.Where(cohort => cohort.Logs.RowCount >= scenario.Groups * scenario.Samples),
        ];
        Cohort cohort = large[scenario.Seed % large.Length];
        try
        {
            var outcome = ScenarioOutcome.Of(scenario, cohort);
            Console.WriteLine(
                $"{outcome.Pairs} | {outcome.Modules} | {outcome.Differences} | {outcome.Links} | {cohort.Name}, {scenario}"
            );
            return new Run(scenario, cohort.Name, outcome);
        }
        catch (CorrAdjustException refusal)
        {
            Console.WriteLine($"Refused: {cohort.Name}, {scenario}: {refusal.Message}");
            return null;
        }
    }

    private sealed record Run(Scenario Scenario, string Cohort, ScenarioOutcome Outcome);
}
