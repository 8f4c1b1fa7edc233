namespace CorrAdjustNet;

/// <summary>A model with its PCA done, and the training data as PCA saw it.</summary>
internal sealed record Decomposition(FittedModel Model, Preprocessed Data);

/// <summary>The stages of a fit, in order.</summary>
internal sealed class Trainer(ModelSetup setup, FitOptions options, Execution execution, Reporter reporter)
{
    private const int CandidatesWithoutKnee = 10;

    /// <summary>Every check that needs no long work, ending with the index.</summary>
    public PairIndex Plan(TrainingSet set)
    {
        if (options.Splits > 0 && Checks.WhyNoSplits(set) is { } reason)
            throw new CorrAdjustException($"{reason} Leave the splits out.");
        reporter.Begin("Indexing the collections");
        var plan = new PairPlan(set.Features, setup.Collections);
        SpareBytes(set, plan, Math.Min(options.NPCs ?? 30, set.Data.SampleCount));
        var index = new PairIndex(plan, setup.Options, execution);
        index.ReportCoverage(reporter);
        return index;
    }

    public Decomposition Decompose(TrainingSet set)
    {
        reporter.Begin("Finding the principal components");
        MemoryBudget.Spare(execution, "PCA", DataBytes(set));
        var (preprocessor, data) = Preprocessor.Fit(
            set.Data,
            set.Features,
            set.Samples,
            set.Covariates,
            setup.Options,
            execution
        );
        for (int g = 0; g < data.Groups.Count; g++)
        {
            DataChecks.WarnOfUndefined(
                set.Features.Ids,
                data.Constant[g],
                data.Groups.Names[g],
                "after winsorizing",
                reporter
            );
        }
        Pca pca = Pca.Fit(data.Data.Values, options.NPCs, execution);
        if (pca.Rank < 2)
        {
            throw new CorrAdjustException(
                $"{set.Data.Origin} varies in only {Wording.Count(pca.Rank, "direction")} after preprocessing, "
                    + $"so no PC can be removed. Check for copied samples, or winsorize less."
            );
        }
        return new Decomposition(
            new FittedModel(
                set.Features,
                set.Dropped,
                set.Samples?.GroupColumn,
                preprocessor,
                new PcaModel(pca, set.Features.Index)
            ),
            data
        );
    }

    /// <summary>The candidate PCs' scores on the training data.</summary>
    public FeatureMatrix Candidates(Decomposition parts)
    {
        PcaModel pca = parts.Model.Pca;
        int most = pca.Pca.Rank - 1;
        int wanted = options.NPCs ?? pca.Knee ?? Math.Min(CandidatesWithoutKnee, most);
        if (options.NPCs is null && pca.Knee is null)
        {
            reporter.Warn(
                WarningKind.CandidateCount,
                $"The variance curve has no knee, so the first {wanted} PCs are the candidates. "
                    + $"Choose another number with --n-pcs (NPCs)."
            );
        }
        if (wanted > most)
        {
            reporter.Warn(
                WarningKind.CandidateCount,
                $"The data has only {most + 1} PCs with variance and one must remain, so {most} are candidates, "
                    + $"not {wanted}."
            );
        }
        if (options.NIters > Math.Min(wanted, most))
        {
            reporter.Warn(
                WarningKind.CandidateCount,
                $"There are only {Math.Min(wanted, most)} candidate PCs, "
                    + $"so the search makes that many iterations, not {options.NIters}."
            );
        }
        return pca.Project(parts.Data.Data, [.. Enumerable.Range(0, Math.Min(wanted, most))], execution);
    }

    public SearchOutcome Search(
        TrainingSet set,
        Decomposition parts,
        FeatureMatrix candidates,
        PairIndex index,
        Action<string>? log,
        Action<double>? advance
    )
    {
        int count = candidates.FeatureCount;
        PairSubset revisited = options.Method == SearchMethod.Weighted ? PairSubset.All : PairSubset.Training;
        using var scorer = new RemovalScorer(
            index,
            parts.Data,
            candidates.Values,
            parts.Model.Pca.Pca.Loadings,
            revisited,
            SpareBytes(set, index.Plan, count),
            execution
        );
        Ids groups = new(parts.Data.Groups.Names, "the groups");
        Ids collections = new(setup.Collections.Select(collection => collection.Name), "the collections");
        return new PcSearch(scorer, log, advance).Run(
            options.Method,
            Math.Min(options.NIters ?? count, count),
            groups,
            collections,
            index.Metric
        );
    }

    /// <summary>The search, and the checks that the options ask for.</summary>
    public FittedModel Complete(TrainingSet set, Decomposition parts, PairIndex index, Action<string>? log)
    {
        FeatureMatrix candidates = Candidates(parts);
        AssociationTable? associations = AssociationTable.Test(candidates, set.Samples, options.Categorical);
        reporter.Begin("Searching for confounders");
        SearchOutcome search = Search(set, parts, candidates, index, log, reporter.Advance);
        log?.Invoke($"Confounder PCs: {search.Confounders}");
        if (search.Final.Significant == 0)
        {
            reporter.Warn(
                WarningKind.NoSignal,
                $"No feature is significantly enriched at the peak, "
                    + $"so the choice of PCs ({search.Confounders}) may reflect chance. "
                    + $"Check the coverage and the names, or test the link with --permutations."
            );
        }

        var checks = new Checks(setup, options, execution, reporter);
        var fit = new FitResult(
            options,
            set.Data.SampleCount,
            candidates.FeatureCount,
            search,
            [.. index.Collections.Select(collection => collection.Coverage)]
        )
        {
            Associations = associations,
            Splits = options.Splits > 0 ? checks.Split(set, index) : null,
            Permutations = options.Permutations > 0 ? checks.Permute(set, parts, candidates, search) : null,
            Warnings = reporter.Warnings,
        };
        return parts.Model.Remembering(index) with { Confounders = search.Confounders, Fit = fit };
    }

    private static long DataBytes(TrainingSet set) =>
        MemoryBudget.InputBytes(set.Data)
        + MemoryBudget.Bytes(set.Data)
        + Pca.BytesNeeded(set.Data.SampleCount, set.Data.FeatureCount);

    private long SpareBytes(TrainingSet set, PairPlan plan, int candidates) =>
        MemoryBudget.Spare(
            execution,
            "The fit",
            DataBytes(set)
                + plan.IndexBytes * (options.Permutations > 0 ? 2 : 1)
                + (options.Splits > 0 ? 3 * MemoryBudget.Bytes(set.Data) : 0)
                + RemovalScorer.BytesNeeded(plan, set.Data.SampleCount, set.Groups.Count, candidates, execution)
        );
}
