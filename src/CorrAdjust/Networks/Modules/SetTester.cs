namespace CorrAdjustNet;

/// <summary>
/// Tests modules for one collection's sets. It counts names and not features, since a gene's probes or isoforms cluster
/// together and are not separate evidence.
/// </summary>
internal sealed class SetTester
{
    public const int SmallestSet = 5;
    public const int LargestSet = 500;

    private readonly ReferenceCollection collection;

    // By name in the sets: the modules that have a feature of that name, or null if it is outside the universe.
    private readonly int[]?[] modulesOf;
    private readonly int[] sizeOfModule;
    private readonly int universe;

    /// <param name="membership">The collection over the features.</param>
    /// <param name="moduleOf">By feature; 0 for none.</param>
    /// <param name="undefined">Features that could not have been in a module.</param>
    public SetTester(Membership membership, int[] moduleOf, bool[] undefined)
    {
        collection = membership.Collection;

        modulesOf = Array.ConvertAll(membership.FeaturesNamed, ModulesAmong);
        universe = modulesOf.Count(modules => modules is not null);
        sizeOfModule = new int[moduleOf.Max() + 1];
        foreach (int module in modulesOf.SelectMany(modules => modules ?? []))
            sizeOfModule[module]++;

        int[]? ModulesAmong(int[] features) =>
            Array.TrueForAll(features, j => undefined[j])
                ? null
                : [.. features.Select(j => moduleOf[j]).Where(module => module > 0).Distinct()];
    }

    /// <summary>The sets that were of a size to test.</summary>
    public int SetsTested { get; private set; }

    public List<EnrichedSet> Test()
    {
        // No larger p-value can be adjusted down to the level, nor lower the adjusted value of one that is.
        List<Overlap> promising =
        [
            .. Overlaps().Where(each => each.PValue <= Enrichment.SignificanceLevel).OrderBy(each => each.PValue),
        ];
        double[] adjusted = [.. promising.Select(each => each.PValue)];
        BenjaminiHochberg.AdjustAscending(adjusted, (long)SetsTested * (sizeOfModule.Length - 1));
        int passing = adjusted.Count(value => value <= Enrichment.SignificanceLevel);
        return [.. promising.Take(passing).Zip(adjusted, Describe)];
    }

    private IEnumerable<Overlap> Overlaps()
    {
        var hypergeometric = new Hypergeometric(universe);
        int[] shared = new int[sizeOfModule.Length];
        for (int set = 0; set < collection.Sets.Count; set++)
        {
            if (collection.Sets[set].Length < SmallestSet)
                continue;
            int[] names = NamesIn(set);
            if (names.Length is < SmallestSet or > LargestSet)
                continue;
            SetsTested++;
            Array.Clear(shared);
            foreach (int name in names)
            {
                foreach (int module in modulesOf[name]!)
                    shared[module]++;
            }

            int[] met = [.. Enumerable.Range(0, shared.Length).Where(module => shared[module] > 0)];
            double[] tails = new double[met.Length];
            hypergeometric.Tails(
                Array.ConvertAll(met, module => new Draw(shared[module], universe, names.Length, sizeOfModule[module])),
                tails
            );
            for (int n = 0; n < met.Length; n++)
                yield return new Overlap(met[n], set, tails[n]);
        }
    }

    private int[] NamesIn(int set) =>
        [.. collection.Sets[set].ToArray().Where(name => modulesOf[name] is not null).Distinct()];

    private EnrichedSet Describe(Overlap overlap, double adjusted)
    {
        int[] names = NamesIn(overlap.Set);
        string[] shared =
        [
            .. names
                .Where(name => modulesOf[name]!.Contains(overlap.Module))
                .Select(name => collection.Sets.Names[name]),
        ];
        double expected = (double)names.Length * sizeOfModule[overlap.Module] / universe;
        return new EnrichedSet(overlap.Module, collection.Name, collection.Sets.LabelOf(overlap.Set), shared)
        {
            SetSize = names.Length,
            ModuleSize = sizeOfModule[overlap.Module],
            FoldEnrichment = shared.Length / expected,
            PValue = overlap.PValue,
            AdjustedPValue = adjusted,
            SetNumber = overlap.Set,
        };
    }

    private sealed record Overlap(int Module, int Set, double PValue);
}
