namespace CorrAdjustNet;

/// <summary>One candidate in one fold, on one group and collection.</summary>
internal sealed record FoldScore(
    string Method,
    string Group,
    string Collection,
    Judgement Judgement,
    double VarianceRemoved
);

/// <summary>A comparison's result, and the PCA that a fit can go on from.</summary>
internal sealed record Comparison(ComparisonTable Table, Decomposition Parts);

/// <summary>
/// Puts every candidate through the same folds of features. Each is fitted to all samples but to only two thirds of
/// the memberships, and judged among the features of the other third.
/// </summary>
internal sealed class Comparer(
    ModelSetup setup,
    TrainingSet set,
    CompareOptions options,
    Execution execution,
    Reporter reporter
)
{
    public const int Folds = 3;

    // A collection that is only judged by may be small, and no search depends on its features' scores.
    private const int LeastPairsToJudge = 1;
    private readonly CandidateMethod[] candidates = CandidateMethods.Of(options);

    // The weighted search begins with the greedy one, so one search serves both.
    private readonly Dictionary<Fold, Correction> weighted = [];

    /// <summary>Whether only the choice is wanted, so that a further fold is taken only while that is open.</summary>
    public bool IsRace { get; init; }

    public Comparison Compare()
    {
        var trainer = new Trainer(setup, options.Fit.For(SearchMethod.Greedy), execution, reporter);
        PairIndex index = trainer.Plan(set);
        CheckBudget(index.Plan);
        Fold[] folds = MakeFolds(index);
        Dictionary<string, Preprocessed> ready = options.With.ToDictionary(
            each => each.Key,
            each => OutsideMatrix.Prepare(each.Value, set, setup.Options, execution, reporter)
        );

        Decomposition parts = trainer.DecomposeChecked(set);
        ready[CandidateMethods.Covariates] = parts.Data;
        ready[CandidateMethods.Raw] =
            options.Fit.Covariates.Count == 0
                ? parts.Data
                : Preprocessor
                    .Fit(set.Data, set.Design.OnlyProtected(), set.Assays, setup.Options, execution)
                    .Data.Unprotected(execution);
        GroupData[] raw = GroupsOf(ready[CandidateMethods.Raw]);

        List<FoldScore> foldScores = [];
        Dictionary<string, string[]> corrections = candidates.ToDictionary(
            each => each.Name,
            _ => Array.Empty<string>()
        );
        Dictionary<string, Correction> unaffected = [];
        string[] onlyJudged = [.. options.JudgeBy.Select(collection => collection.Name)];
        ComparisonTable? table = null;
        reporter.Begin("Comparing the methods");
        var progress = new Progression(Folds * candidates.Length, reporter.Advance);
        foreach (Fold fold in folds.TakeWhile(_ => !(IsRace && table is { IsDecided: true })))
        {
            foreach (CandidateMethod candidate in candidates)
            {
                Entry entry = candidate.Options is null ? AsGiven(candidate.Name) : Fitted(candidate, fold);
                foldScores.AddRange(Judge(candidate.Name, entry, raw, fold));
                corrections[candidate.Name] = [.. corrections[candidate.Name], entry.Description];
            }

            table = ComparisonTable.Of(foldScores, corrections, onlyJudged, EligibleToRecommend());
        }

        return new Comparison(table!, parts);

        Entry Fitted(CandidateMethod candidate, Fold fold)
        {
            Action<double> advance = progress.Next(1);
            Correction correction = unaffected.GetValueOrDefault(candidate.Name)
                ?? Find(candidate.Options!, parts, fold, advance);
            if (!Methods.Of(candidate.Options!).UsesReference)
                unaffected[candidate.Name] = correction;
            var cleaned = new CleanedData(
                parts.Data,
                correction,
                correction.ModeFor(set.Data.SampleCount),
                execution,
                parts.Spectra
            );
            return new Entry(
                [.. cleaned.Groups.Select(group => cleaned.Of(group, Reporter.Silent).Clean!)],
                correction.ToString(),
                IsExternal: false
            );
        }

        Entry AsGiven(string name) => new(GroupsOf(ready[name]), "", IsExternal: options.With.ContainsKey(name));
    }

    private static GroupData[] GroupsOf(Preprocessed data) =>
        [.. Enumerable.Range(0, data.Groups.Count).Select(group => GroupData.Of(data, group))];

    /// <summary>
    /// Covariates that are given stay in a fit, so a choice among methods cannot fall on the data without them.
    /// </summary>
    private string[] EligibleToRecommend()
    {
        bool keepsCovariates = options.Fit.Method == SearchMethod.Auto && options.Fit.Covariates.Count > 0;
        return [.. candidates.Select(candidate => candidate.Name).Skip(keepsCovariates ? 1 : 0)];
    }

    private Trainer TrainerFor(FitOptions fit, PairPlan plan, Reporter news)
    {
        var needs = new MemoryNeeds(setup, StudySize.Of(set.Data), execution);
        return new Trainer(setup, fit with { Splits = 0, Permutations = 0 }, execution, news)
        {
            OtherBytes = needs.Comparing(plan, options.With.Count, options.JudgeBy.Count, fit.Plots),
        };
    }

    private void CheckBudget(PairPlan plan)
    {
        foreach (FitOptions fit in candidates.Select(candidate => candidate.Options).OfType<FitOptions>())
            TrainerFor(fit, plan, reporter).CheckBudget(set, plan);
    }

    private Fold[] MakeFolds(PairIndex index)
    {
        PairIndex? judges = null;
        if (options.JudgeBy.Count > 0)
        {
            ReferenceCollection.CheckList([.. setup.Collections, .. options.JudgeBy]);
            judges = new PairIndex(
                new PairPlan(set.Features, options.JudgeBy),
                setup.Options with
                {
                    MinPairsToScore = LeastPairsToJudge,
                },
                execution
            );
            CoverageNotes.Report(judges, reporter);
        }

        var splitter = new FeatureSplitter(
            index,
            Folds,
            SeededRandom.For(setup.Options.RandomSeed, RandomPurpose.FeatureFolds, 0)
        );
        try
        {
            return [.. Enumerable.Range(0, Folds).Select(MakeFold)];
        }
        catch (CorrAdjustException error)
        {
            throw new CorrAdjustException(
                $"A comparison judges on a third of the features at a time, which are too few here. {error.Template}"
            );
        }

        Fold MakeFold(int fold)
        {
            var (seen, unseen) = splitter.Split(index, fold, execution);
            return new Fold(
                index.Plan,
                seen,
                judges is null ? [unseen] : [unseen, splitter.Only(judges, fold, execution)]
            );
        }
    }

    private Correction Find(FitOptions fit, Decomposition parts, Fold fold, Action<double> advance)
    {
        if (fit.Method == SearchMethod.Weighted && weighted.TryGetValue(fold, out Correction? found))
        {
            return found;
        }

        bool goesOn =
            fit.Method == SearchMethod.Greedy && candidates.Any(each => each.Options?.Method == SearchMethod.Weighted);
        Trainer trainer = TrainerFor(goesOn ? fit.For(SearchMethod.Weighted) : fit, fold.Whole, reporter);
        FitProblem problem = trainer.Pose(set, parts, fold.Seen) with
        {
            Advance = advance,
            WantsOnlyCorrection = true,
            KeepsChanceFindings = true,
        };
        Finding finding = trainer.Find(problem);
        if (!goesOn)
        {
            return finding.Correction;
        }

        weighted[fold] = finding.Correction;
        return finding.Unrefined ?? finding.Correction;
    }

    private IEnumerable<FoldScore> Judge(string method, Entry entry, GroupData[] raw, Fold fold)
    {
        foreach (var (g, group) in entry.Groups.Index())
        {
            double removed = entry.IsExternal
                ? OutsideMatrix.VarianceLost(raw[g], group)
                : RemovedVariance.Share([raw[g]], [group], execution);
            foreach (PairIndex unseen in fold.Unseen)
            {
                using var scorer = new GroupScorer(unseen, execution);
                foreach (
                    var (collection, judgement) in unseen.Collections.Zip(scorer.Judge(group, withNeighbours: true))
                )
                {
                    yield return new FoldScore(method, set.Groups.Names[g], collection.Name, judgement, removed);
                }
            }
        }
    }

    private sealed record Fold(PairPlan Whole, PairIndex Seen, PairIndex[] Unseen);

    /// <summary>A candidate's data for one fold, by group.</summary>
    private sealed record Entry(GroupData[] Groups, string Description, bool IsExternal);
}
