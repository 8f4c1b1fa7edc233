namespace CorrAdjustNet;

/// <summary>A model with its PCA done, and the training data as PCA saw it.</summary>
internal sealed record Decomposition(FittedModel Model, Preprocessed Data)
{
    /// <summary>With the effect of the protected variables.</summary>
    public required Preprocessed Raw { get; init; }

    public required Spectra Spectra { get; init; }

    /// <summary>The training data, before and after a correction.</summary>
    public CleanedData Cleaned(Correction correction, Execution execution) =>
        new(Raw, correction, correction.ModeFor(Data.Data.SampleCount), execution, Spectra);
}

/// <summary>The stages of a fit, in order: plan, decompose, choose the candidates, find the correction.</summary>
internal sealed class Trainer(ModelSetup setup, FitOptions options, Execution execution, Reporter reporter)
{
    public const int LikelyCandidates = 30;

    private const int CandidatesWithoutKnee = 10;
    private readonly CorrectionMethod method = Methods.Of(options);

    /// <summary>Memory that the caller holds meanwhile.</summary>
    public long OtherBytes { get; init; }

    public bool WritesFiles { get; init; }

    public void CheckBudget(TrainingSet set, PairPlan plan) =>
        SpareBytes(set, plan, Math.Min(options.NPCs ?? LikelyCandidates, set.Data.SampleCount));

    /// <summary>The index, once the fit is known to be within the budget.</summary>
    public PairIndex Plan(TrainingSet set)
    {
        reporter.Begin("Indexing the collections");
        var plan = new PairPlan(set.Features, setup.Collections);
        CheckBudget(set, plan);
        var index = new PairIndex(plan, setup.Options, execution);
        CoverageNotes.Report(index, reporter);
        return index;
    }

    /// <summary>For the user's own samples, which may hide repeats.</summary>
    public Decomposition DecomposeChecked(TrainingSet set)
    {
        NearCopies.Refuse(set.Data, set.Design, execution);
        Decomposition parts = Decompose(set);
        parts.Raw.TellOfEvening(set.Assays.Length > 1, reporter);
        return parts;
    }

    public Decomposition Decompose(TrainingSet set)
    {
        reporter.Begin("Finding the principal components");
        MemoryBudget.Spare(execution, "PCA", NeedsOf(set).Pca);
        var (preprocessor, raw) = Preprocessor.Fit(set.Data, set.Design, set.Assays, setup.Options, execution);
        Preprocessed data = raw.Unprotected(execution);
        foreach (var (group, constant) in data.Groups.Names.Zip(data.Constant))
        {
            DataChecks.WarnOfUndefined(
                set.Features.Ids,
                constant,
                group,
                "after winsorizing, or only stray reads",
                reporter
            );
        }

        Pca pca = Pca.Fit(data.Data.Values, LoadingsWanted(), execution, reporter.Advance);
        if (pca.Rank < 2)
        {
            throw new CorrAdjustException(
                $"{set.Data.Origin} varies in only {Wording.Count(pca.Rank, "direction")} after preprocessing, "
                    + $"so no PC can be removed. Check for copied samples, or winsorize less."
            );
        }

        var components = new PcaModel(pca, set.Features.Index);
        var model = new FittedModel(set.Features, set.Dropped, set.GroupColumn, preprocessor, components)
        {
            Exclusions = set.Exclusions,
            Subjects = SubjectChoice.Of(set.Design),
        };
        return new Decomposition(model, data) { Raw = raw, Spectra = new Spectra(data, execution) };
    }

    /// <summary>Chooses the candidate PCs, and gathers all that the method needs.</summary>
    public FitProblem Pose(TrainingSet set, Decomposition parts, PairIndex index)
    {
        PcaModel pca = parts.Model.Pca;
        int[] candidates = [.. Enumerable.Range(0, CountCandidates(pca))];
        return new FitProblem
        {
            Data = parts.Data,
            Pca = pca,
            Candidates = pca.Project(parts.Data.Data, candidates, execution).Values,
            Index = index,
            Options = options,
            SpareBytes = SpareBytes(set, index.Plan, candidates.Length),
            Execution = execution,
            Seed = setup.Options.RandomSeed,
            KeepsChanceFindings = setup.Options.AsPublished,
            IsAsPublished = setup.Options.AsPublished,
            Spectra = parts.Spectra,
            Reporter = reporter,
        };
    }

    public Finding Find(FitProblem problem) => method.Find(problem);

    /// <summary>Every stage after the plan, for a check that repeats a fit.</summary>
    public FittedModel Refit(TrainingSet set, PairIndex index, PcaModel original, Action<double>? advance)
    {
        Decomposition parts = Decompose(set);
        FitProblem problem = Pose(set, parts, index) with
        {
            Advance = advance,
            WantsOnlyCorrection = true,
            KeepsChanceFindings = true,
        };

        // Other samples number their PCs differently, so the user's choice is carried over by its loadings.
        if (options.RemovePCs is { } chosen)
        {
            problem = problem with
            {
                Options = options with { RemovePCs = parts.Model.Pca.MostAlike(original, chosen) },
            };
        }
        return parts.Model with { Correction = Find(problem).Correction };
    }

    private MemoryNeeds NeedsOf(TrainingSet set) =>
        new(setup, StudySize.Of(set.Data), execution)
        {
            Beside = set.BytesBeside + OtherBytes + (options.Protect.Count > 0 ? 2 * set.Data.Bytes : 0),
        };

    /// <summary>Null for those up to the knee.</summary>
    private int? LoadingsWanted() =>
        options.RemovePCs is { Count: > 0 } chosen
            ? (int)Math.Min(int.MaxValue, Math.Max(chosen.Max() + 1L, options.NPCs ?? 0))
            : options.NPCs;

    private int CountCandidates(PcaModel pca)
    {
        int most = pca.Pca.Rank - 1;
        int wanted = options.NPCs ?? pca.Knee ?? Math.Min(CandidatesWithoutKnee, most);
        int count = Math.Min(Math.Min(wanted, most), pca.ComponentCount);
        if (method.SearchesPCs && options.NPCs is null && pca.Knee is null)
        {
            Warn(
                $"The variance curve has no knee, so the first {wanted} PCs are the candidates. "
                    + $"Choose another number with {Option("NPCs")}."
            );
        }
        if (wanted > most)
        {
            Warn(
                $"The data has only {most + 1} PCs with variance and one must remain, so {most} are candidates, "
                    + $"not {wanted}."
            );
        }
        if (options.NIters > count)
        {
            Warn(
                $"There are only {count} candidate PCs, so the search makes that many iterations, "
                    + $"not {options.NIters}."
            );
        }
        return count;

        void Warn(Message message) => reporter.Warn(WarningKind.CandidateCount, message);
    }

    private long SpareBytes(TrainingSet set, PairPlan plan, int candidates)
    {
        var size = new ProblemSize(plan, set.Data.SampleCount, set.Groups.Count, candidates);
        return MemoryBudget.Spare(execution, "The fit", NeedsOf(set).Fit(options, size, WritesFiles));
    }
}
