namespace CorrAdjustNet.Benchmarks;

/// <summary>How often the two tests of links reject for random traits, and what the second costs in power.</summary>
internal sealed class Links(Cohort? real)
{
    public const int Genes = 1200;

    private static readonly int[] Sizes = [20, 50, 200, 500];
    private static readonly SearchMethod[] Methods = [.. Enum.GetValues<SearchMethod>().Except([SearchMethod.Auto])];
    private readonly Cohort simulated = Cohort.Simulated(Sizes.Max(), Genes);

    public void Run()
    {
        LinkTrial[] trials =
        [
            .. from samples in Sizes
            from method in Methods
            from design in Enumerable.Range(0, 4)
            select new LinkTrial(
                samples,
                method,
                design >= 2,
                design % 2 == 1,
                Seed: 100 * samples + 10 * (int)method + design
            ),
        ];
        Outcome[] outcomes = Array.ConvertAll(trials, Try);

        Console.WriteLine(
            "The share of p-values below 0.05 for random traits, plain and specific; then the planted links found."
        );
        Print(outcomes.GroupBy(each => $"{each.Trial.Samples} samples"));
        Print(outcomes.GroupBy(each => $"{each.Trial.Method}"));
        Print(
            outcomes.GroupBy(each =>
                $"{each.Trial.Samples}, subjects {each.Trial.HasSubjects}, covariate {each.Trial.HasCovariate}"
            )
        );
        foreach (
            var kind in outcomes
                .SelectMany(each => each.Random, (each, test) => (each.Trial, test))
                .GroupBy(each => (each.test.Test, each.Trial.Samples), each => each.test)
                .OrderBy(kind => kind.Key)
        )
        {
            Console.WriteLine($"{kind.Key, -40} {Rates([.. kind])}");
        }
    }

    private static string Rates(ModuleAssociation[] tests) =>
        $"{tests.Average(test => test.PValue < 0.05 ? 1.0 : 0), 6:P1} {tests.Average(test => test.SpecificPValue < 0.05 ? 1.0 : 0), 6:P1} of {tests.Length, 6}";

    private static void Print(IEnumerable<IGrouping<string, Outcome>> groups)
    {
        foreach (var group in groups)
        {
            ModuleAssociation[] planted = [.. group.SelectMany(each => each.Planted)];
            int found = planted.Count(test => test.Verdict != LinkVerdict.None);
            int specific = planted.Count(test => test.Verdict == LinkVerdict.Specific);
            Console.WriteLine(
                $"{group.Key, -40} {Rates([.. group.SelectMany(each => each.Random)])}; {found} and {specific} of {planted.Length}"
            );
        }
    }

    private Outcome Try(LinkTrial trial)
    {
        var (random, planted) = trial.Run(real?.Logs.RowCount >= trial.Samples ? real : simulated);
        return new Outcome(trial, random, planted);
    }

    private sealed record Outcome(LinkTrial Trial, ModuleAssociation[] Random, ModuleAssociation[] Planted);
}
