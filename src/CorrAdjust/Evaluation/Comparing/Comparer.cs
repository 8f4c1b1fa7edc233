namespace CorrAdjustNet;

/// <summary>One candidate in one fold, on one group and collection.</summary>
internal sealed record FoldScore(
    string Method,
    string Group,
    string Collection,
    Judgement Judgement,
    double VarianceRemoved
);

/// <summary>A comparison's result, and what a fit can go on from.</summary>
internal sealed record Comparison(
    ComparisonTable Table,
    PairIndex Index,
    Decomposition Parts,
    InnerValidation? Validation
);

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

    /// <summary>Whether only the choice is wanted, so that a further fold is taken only while that is open.</summary>
    public bool IsRace { get; init; }

    public Comparison Compare()
    {
        var trainer = new Trainer(setup, options.Fit.For(SearchMethod.Greedy), execution, reporter);
        PairIndex index = trainer.Plan(set);
        CheckBudget(index.Plan);
        FeatureFolds folds = MakeFolds(index);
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
        string[] onlyJudged = [.. options.JudgeBy.Select(collection => collection.Name)];
        LearningRace? race = IsRace ? RaceOf(parts, index) : null;
        var fitter = new FoldFitter(set, parts, (fit, lane) => TrainerFor(fit, index.Plan, lane), race);
        CandidateMethod[][] families = [.. candidates.GroupBy(fitter.FamilyOf).Select(family => family.ToArray())];
        ComparisonTable? table = null;

        reporter.Begin("Comparing the methods");
        for (int number = 0; number < Folds && !(IsRace && table is { IsDecided: true }); number++)
        {
            Outcome[] outcomes = RunFold(number);
            foreach (
                Outcome outcome in candidates.Select(candidate =>
                    outcomes.Single(each => each.Method == candidate.Name)
                )
            )
            {
                foldScores.AddRange(outcome.Scores);
                corrections[outcome.Method] = [.. corrections[outcome.Method], outcome.Description];
            }

            table = ComparisonTable.Of(foldScores, corrections, onlyJudged, EligibleToRecommend());
        }

        return new Comparison(table!, index, parts, race?.Validation);

        Outcome[] RunFold(int number)
        {
            Fold fold = folds.Get(number);
            return [.. SideBySide.Map(families, execution, reporter, RunFamily).SelectMany(own => own)];

            Outcome[] RunFamily(CandidateMethod[] family, Lane lane)
            {
                int done = number * families.Length + Array.IndexOf(families, family);
                IEnumerable<Entry> entries = family[0].Options is null
                    ? [AsGiven(family[0].Name)]
                    : fitter
                        .Fit(family, fold, lane, share =>
                            lane.Reporter.Advance((done + share) / (Folds * families.Length))
                        )
                        .Select(Cleaned);
                return
                [
                    .. family.Zip(entries, (each, entry) =>
                        new Outcome(each.Name, entry.Description, [.. Judge(each.Name, entry, raw, fold)])
                    ),
                ];
            }
        }

        Entry Cleaned(Correction correction)
        {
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

    private Trainer TrainerFor(FitOptions fit, PairPlan plan, Lane lane)
    {
        var needs = new MemoryNeeds(setup, StudySize.Of(set.Data), execution);
        return new Trainer(setup, fit with { Splits = 0, Permutations = 0 }, lane.Execution, lane.Reporter)
        {
            OtherBytes = needs.Comparing(plan, options.With.Count, options.JudgeBy.Count, fit.Plots),
        };
    }

    private void CheckBudget(PairPlan plan)
    {
        foreach (FitOptions fit in candidates.Select(candidate => candidate.Options).OfType<FitOptions>())
            TrainerFor(fit, plan, new Lane(execution, reporter)).CheckBudget(set, plan);
    }

    private LearningRace RaceOf(Decomposition parts, PairIndex index)
    {
        Trainer trainer = TrainerFor(options.Fit.For(SearchMethod.Learned), index.Plan, new Lane(execution, reporter));
        return new LearningRace(trainer.Pose(set, parts, index));
    }

    private FeatureFolds MakeFolds(PairIndex index)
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

        int seed = setup.Options.RandomSeed;
        FeatureSplitter splitter = IsRace
            ? LearnedMethod.SplitterOf(index, seed)
            : new FeatureSplitter(index, Folds, SeededRandom.For(seed, RandomPurpose.FeatureFolds, 0));
        var folds = new FeatureFolds(index, judges, splitter, execution);

        // Too few features are refused before any long work.
        for (int fold = 0; fold < (IsRace ? 1 : Folds); fold++)
            folds.Get(fold);
        return folds;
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

    private sealed record Outcome(string Method, string Description, FoldScore[] Scores);

    /// <summary>A candidate's data for one fold, by group.</summary>
    private sealed record Entry(GroupData[] Groups, string Description, bool IsExternal);
}
