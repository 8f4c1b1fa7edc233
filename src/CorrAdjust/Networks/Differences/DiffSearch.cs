namespace CorrAdjustNet;

/// <summary>Tests every pair and every module for a difference in its correlation between two groups.</summary>
internal sealed class DiffSearch(Analysis job, DiffOptions options, NamedModule[]? given = null)
{
    private readonly Execution execution = job.Execution;
    private readonly FeatureAnnotation features = job.Model.Features;
    private readonly double level = options.MaxAdjustedPValue ?? Enrichment.SignificanceLevel;
    private readonly TileLayout layout = TileLayout.Of(
        job.Model.Features,
        new PairTypes(options.FeaturePairTypes, job.Model.Features, "The comparison")
    );

    public DiffResult Run()
    {
        string[] names = ChooseGroups();
        PairIndex index = job.Index("Comparing the groups", _ =>
            job.Needs.Differences(options.Top, withModules: !options.NoModules)
        );
        CleanedData data = job.CleanEachGroupByItsOwnLimits(options.Mode);
        DiffResult result = ComparePairs(data, names, index);
        if (options.NoModules)
            return result;
        NamedModule[] modules = given ?? SharedModules(data, names);
        job.Reporter.Begin("Comparing the modules");
        result.Modules = new ModuleComparison(job, data, names, options).Run(modules);
        result.ModuleMembers = modules
            .SelectMany(module => module.Members, (module, feature) => (module.Name, Id: features.Ids[feature]))
            .ToLookup(each => each.Name, each => each.Id);
        return result;
    }

    /// <summary>Just as the network of these groups finds them.</summary>
    private NamedModule[] SharedModules(CleanedData data, string[] names)
    {
        CleanedGroup[] groups =
        [
            .. data
                .Groups.Intersect(names)
                .Select(name =>
                    data.Of(name, Reporter.Silent, options.Correlation).ForTests(job.Setup.Options, execution)
                ),
        ];
        var correlations = new GroupCorrelations(StudyGroup.Shared(groups, data.Raw.Subjects, execution).Best);
        NetworkOptions usual = new NetworkOptions().Settled(features.Count, job.Setup.Options);
        FoundModule[] found = NetworkFinder.Cluster(correlations, usual, execution, job.Reporter).Modules;
        return [.. found.Select((module, m) => new NamedModule(Invariant($"{m + 1}"), module.Members))];
    }

    private DiffResult ComparePairs(CleanedData data, string[] names, PairIndex index)
    {
        GroupData[] groups = Array.ConvertAll(names, name => Testable(data, name));

        WarnOfUnequalNoise(names, groups);
        job.Reporter.Begin("Comparing the groups");
        using FisherTiles ofClean = StatisticsOf(groups, data);
        using FisherTiles? ofRaw = job.Model.Correction?.Confounders is { Count: > 0 }
            ? StatisticsOf(Array.ConvertAll(names, name => data.Of(name, Reporter.Silent).Raw), data)
            : null;
        using TileSource? borneOut = ofRaw is null ? null : new BorneOutTiles(ofClean, ofRaw);
        TileSource statistics = borneOut ?? ofClean;

        var strongest = new StrongestPairs(layout, RankKey.Magnitude, options.Top, execution.Threads);
        var progress = new Progression(2, job.Reporter.Advance);
        var adjusted = AdjustedPValues.Count(
            layout,
            statistics,
            ofClean.PValueOf,
            execution,
            progress.Next(1),
            strongest
        );
        var (least, significant) = adjusted.Passing(level);

        var counts = new SignedCounts(layout, least, execution.Threads);
        if (significant > 0)
            TilePass.Run(statistics, TilePass.Over(layout), [counts], execution, progress.Next(1));

        RankedPair[] listed = Array.FindAll(strongest.StrongestFirst(), pair =>
            options.MaxAdjustedPValue is null || Math.Abs(pair.Value) >= least
        );
        var pairs = new DifferentPairs(Describe(listed, index, groups, ofClean, adjusted), index, names);
        IEnumerable<DifferentFeature> involved = Enumerable
            .Range(0, features.Count)
            .Select(j => new DifferentFeature(
                features.Ids[j],
                features.Names[j],
                counts.Positive(j),
                counts.Negative(j)
            ));
        return new DiffResult(names, pairs, new DifferentFeatures(involved, names))
        {
            TestedPairs = adjusted.Tested,
            SignificantPairs = significant,
            Level = level,
        };
    }

    private FisherTiles StatisticsOf(GroupData[] groups, CleanedData data) =>
        new(layout, groups[0], groups[1], execution)
        {
            Paired = PairedSubjects.Of(data.Raw.Subjects, groups[0], groups[1], execution),
        };

    private void WarnOfUnequalNoise(string[] names, GroupData[] groups)
    {
        const double ClearRatio = 1.3;
        double[][] spreads = Array.ConvertAll(groups, group => group.Data.Spread(group.Rows, execution));
        double[] ratios =
        [
            .. spreads[0]
                .Zip(spreads[1], (a, b) => a / b * (groups[1].Depth - 1) / (groups[0].Depth - 1))
                .Where(double.IsNormal),
        ];
        double ratio = ratios.Length == 0 ? 1 : OrderStatistics.Median(ratios);
        if (Math.Max(ratio, 1 / ratio) > ClearRatio)
        {
            job.Reporter.Warn(
                WarningKind.OddSample,
                $"A typical feature has {Math.Max(ratio, 1 / ratio):0.0} times the variance in {Wording.Quote(names[ratio > 1 ? 0 : 1])} that it has in the other group. "
                    + $"If that is noise, it lowers all correlations there, and many pairs differ for that reason alone. The test of modules allows for it."
            );
        }
    }

    private string[] ChooseGroups()
    {
        if (job.Model.Groups.Count < 2)
        {
            throw new CorrAdjustException(
                $"The model was fitted without groups, so there are none to compare. "
                    + $"Fit it with {Option("Samples")}, and {Option("GroupColumn")} if the groups are not under \"group\"."
            );
        }

        string[] present = job.Dataset.Design.Groups.Names;
        string[] chosen = [.. options.Groups ?? present];
        if (chosen.Length == 2 && chosen.All(present.Contains))
            return chosen;
        string cause = options.Groups is null
            ? "none was named"
            : $"no sample is in {Wording.Few(chosen.Except(present))}";
        throw new CorrAdjustException(
            $"A difference needs two groups, and {cause}. Choose two ({Option("Groups")}) of {Wording.Few(present, 12)}."
        );
    }

    private GroupData Testable(CleanedData cleaned, string name)
    {
        CleanedGroup group = cleaned.Of(name, job.Reporter, options.Correlation);
        GroupData data = group.Best;
        if (data.Subjects is { Count: < 5 } few && job.Dataset.Design.Variation != Variation.Within)
        {
            throw new CorrAdjustException(
                $"The group {Wording.Quote(name)} has {Wording.Count(few.Count, "subject")}, and a test needs 5. "
                    + $"To compare what varies within subjects, fit with {Option("Variation", Variation.Within)}."
            );
        }

        if (data.SampleSize > 3)
            return data;
        throw new CorrAdjustException(
            $"The group {Wording.Quote(group.Name)} has {data.Depth} samples, "
                + $"and confounders and covariates use up {data.Depth - data.SampleSize:0.#}. "
                + $"A test needs more than 3 left. Use more samples, or remove fewer PCs."
        );
    }

    private IEnumerable<DifferentPair> Describe(
        RankedPair[] listed,
        PairIndex index,
        GroupData[] groups,
        FisherTiles statistics,
        AdjustedPValues adjusted
    )
    {
        Link[] links = Array.ConvertAll(listed, pair => new Link(pair.First, pair.Second));
        float[][] asAsked = Array.ConvertAll(groups, CorrelationsIn);
        float[][] ofRanks = Array.ConvertAll(groups, group =>
            CorrelationsIn(group with { Kind = CorrelationKind.Spearman })
        );
        return listed.Select(
            (pair, n) =>
                new DifferentPair(index, links[n])
                {
                    CorrA = asAsked[0][n],
                    CorrB = asAsked[1][n],
                    RankCorrA = ofRanks[0][n],
                    RankCorrB = ofRanks[1][n],
                    Z = pair.Value,
                    PValue = statistics.PValueOf(pair.Value),
                    AdjustedPValue = adjusted.At(pair.Value),
                }
        );

        float[] CorrelationsIn(GroupData group)
        {
            using GramTiles tiles = GramTiles.OfCorrelations(layout, [], group, execution);
            return Array.ConvertAll(tiles.At(links, execution), r => Math.Clamp(r, -1, 1));
        }
    }
}
