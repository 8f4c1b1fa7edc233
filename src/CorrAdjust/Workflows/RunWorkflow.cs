namespace CorrAdjustNet;

/// <summary>
/// What Run does, in order: fit, then clean, score and export the training data and any test data, then report.
/// </summary>
internal sealed class RunWorkflow(WorkflowJob job, string folder, RunOptions options, SampleAnnotation? samples)
{
    private const int UsualSplits = 3;
    private readonly ModelSetup setup = job.Setup;
    private readonly Reporter reporter = job.Reporter;
    private WorkflowJob job = job;
    private long spareBytes;
    private long neededBytes;

    private Execution Execution => job.Execution;

    public NewModel<RunResult> Run(FeatureMatrix data)
    {
        TrainingSet set = Prepare(data);
        job = job.NamingMemory(set, estimate => estimate.Of(options));
        FitOptions fitOptions = WithUsualSplits(set);
        RunRecord record = Record(fitOptions, data);
        var fitting = FitWorkflow.For(job, set, fitOptions, hasReport: true);
        PairIndex index = fitting.Plan(set);
        neededBytes = BytesNeeded(set, index.Plan);
        spareBytes = MemoryBudget.Spare(Execution, "The run", neededBytes);

        FitOutcome fit = fitting.Compute(set, index);
        var files = new OutputSet(folder);
        try
        {
            Func<RunResult> outcome = EvaluateOrRefuse(fitting, fit, set, files, record);
            Execution.Cancellation.ThrowIfCancellationRequested();
            return new(fit.Model, fit.Result, () =>
            {
                using (files)
                    EarlierFiles.SetAsideAfterFit(folder, files.Commit(), job.InputFiles, reporter);
                return outcome();
            });
        }
        catch
        {
            files.Dispose();
            throw;
        }
    }

    /// <summary>A refusal of the test data must not cost the fit, so it is thrown only once the fit is saved.</summary>
    private Func<RunResult> EvaluateOrRefuse(
        FitWorkflow fitting,
        FitOutcome fit,
        TrainingSet set,
        OutputSet files,
        RunRecord record
    )
    {
        try
        {
            RunResult result = Evaluate(fitting, fit, set, files, record);
            return () => result;
        }
        catch (CorrAdjustException refusal) when (refusal.InnerException is null)
        {
            fitting.Stage(fit, fit.Result.Evidence, files);
            return () => throw refusal;
        }
    }

    private TrainingSet Prepare(FeatureMatrix data)
    {
        TrainingSet set = job.Import(data, samples, options.Fit);
        if (options.TestData is not null)
        {
            set.CheckTestData(
                NewDataImport.Of(set.Schema, options.TestData, samples, reporter, testsPairs: true),
                setup.Options,
                reporter
            );
        }

        RunFiles.Reserve(folder, set.Groups.Names, setup, job.InputFiles);
        if (options.TestData is not null)
            RunFiles.Reserve(Path.Combine(folder, RunFiles.TestFolder), set.Groups.Names, setup, job.InputFiles);
        return set with { BytesBeside = set.BytesBeside + (options.TestData?.Bytes ?? 0) };
    }

    private FitOptions WithUsualSplits(TrainingSet set)
    {
        if (options.TestData is not null || options.Fit.Splits > 0 || setup.Collections.Length == 0)
            return options.Fit;
        if (SampleSplitter.Obstacle(set) is not { } obstacle)
            return options.Fit with { Splits = UsualSplits };
        reporter.Warn(
            WarningKind.CheckSkipped,
            $"{obstacle} Merge small groups ({Option("GroupColumn", "none")}), or give test samples ({Option("TestData")})."
        );
        return options.Fit;
    }

    /// <summary>
    /// Of what follows the fit. Test data is described first, and its figures and scores are kept too.
    /// </summary>
    private long BytesNeeded(TrainingSet set, PairPlan plan)
    {
        FeatureMatrix larger = options.TestData?.Bytes > set.Data.Bytes ? options.TestData : set.Data;
        long ofOther = options.TestData is null
            ? 0
            : 2 * Math.Min(options.TestData.Bytes, set.Data.Bytes) + larger.Bytes;
        var needs = new MemoryNeeds(setup, StudySize.Of(larger), Execution) { Beside = set.BytesBeside + ofOther };
        int groups = set.Groups.Count * (options.TestData is null ? 1 : 2);
        return needs.Describing(plan, groups, options.Fit.Plots, options.FurtherCopies);
    }

    private NetworkOptions? NetworkOptionsFor(TrainingSet set) =>
        options.Network?.Settled(set.Features.Count, setup.Options) is { } settled
            ? settled with
            {
                Plots = options.Fit.Plots,
                Svg = options.Fit.Svg,
            }
            : null;

    private RunRecord Record(FitOptions fitOptions, FeatureMatrix data)
    {
        var record = new RunRecord(setup, fitOptions, data, samples) { CommandLine = options.CommandLine };
        record.Note("top", options.TopPairs);
        record.Note("add-group-means", options.CleanData.AddGroupMeans ? true : null);
        if (options.TestData is { } test)
            record.AddMatrix("test data", test);
        return record;
    }

    private RunResult Evaluate(FitWorkflow fitting, FitOutcome fit, TrainingSet set, OutputSet files, RunRecord record)
    {
        var (test, onTest) = options.TestData is null ? ([], null) : DescribeTest(fit, options.TestData, files);
        fit.Result.TestEvidence = onTest;
        reporter.Begin("Cleaning the data");

        GroupOutcome[] training = Describe(
            fit,
            fit.Data.Value,
            AsJudged(fit, fit.Data.Value),
            set.CallerOrder,
            files,
            into: ""
        );

        NetworkOptions? network = NetworkOptionsFor(set);
        if (network is not null)
            record.NoteNetwork(network);
        (NetworkResult[] networks, NetworkResult? shared) = network is null
            ? ([], null)
            : new RunNetworks(job, network, set) { BytesHeld = neededBytes }.Add(fit, files, record);
        files.Add(
            MethodsText.FileName,
            new MethodsText(
                [new SavedModel(setup, fit.Model, fit.Result)],
                network,
                shared is null ? networks : [shared]
            ).Write
        );

        var result = new RunResult(fit.Result, onTest, Path.Combine(folder, RunFiles.ReportName))
        {
            Networks = networks,
            SharedNetwork = shared,
            WantsNetwork = network is not null,
            FeatureCount = set.Features.Count,
            Scores = [.. training.Select(group => group.Scores)],
            TestScores = [.. test.Select(group => group.Scores)],
            ChangedPairs = [.. training.Select(group => group.Changes)],
            Warnings = reporter.Warnings,
            Spelling = setup.Options.OptionSpelling,
        };
        Picture[] pictures = fitting.Stage(fit, result.Evidence, files);

        reporter.Begin("Writing the report");
        var report = new RunReport(setup, fit.Model, result)
        {
            FitPictures = pictures,
            Design = set.Design,
            MostlyRemoved = RemovedVariance.MostlyRemoved(fit.Data.Value, set.Design, Execution),
            Training = training,
            Test = test,
            Record = record,
        };
        files.Add(RunFiles.ReportName, report.Write);
        return result;
    }

    private (GroupOutcome[] Groups, Evidence? Evidence) DescribeTest(
        FitOutcome fit,
        FeatureMatrix given,
        OutputSet files
    )
    {
        reporter.Begin("Cleaning the test data");
        Dataset imported = NewDataImport.Of(
            fit.Model.Schema(setup.Options),
            given,
            samples,
            Reporter.Silent,
            testsPairs: true
        );
        Dataset test = NewBatch.Checked(imported, setup.Options, Reporter.Silent);
        FeatureMatrix data = test.Matrix;
        Correction correction = fit.Model.RequireCorrection();
        TransformMode mode = correction.ModeFor(data.SampleCount);
        if (mode == TransformMode.Project)
        {
            reporter.Warn(
                WarningKind.FewSamples,
                $"{data.Origin} has too few samples to regress on the confounders, so they were projected out."
            );
        }
        Preprocessed raw = new NewBatch(fit.Model, setup.Options, Execution, reporter).Preprocess(test);
        var cleaned = new CleanedData(raw, correction, mode, Execution);

        Judged judged = AsJudged(fit, cleaned);
        Evidence? evidence =
            setup.Collections.Length == 0
                ? null
                : Evidence.Of(
                    [BeforeAndAfter.Of(judged.Data, judged.Index, Execution)],
                    fit.Model.Groups,
                    fit.Result.ScoredOnUnseenFeatures
                );
        return (Describe(fit, cleaned, judged, test.CallerOrder, files, RunFiles.TestFolder), evidence);
    }

    /// <summary>Scores are shown as evidence, so those of a learned correction come from its inner validation.</summary>
    private Judged AsJudged(FitOutcome fit, CleanedData cleaned)
    {
        if (fit.Result.Finding.InnerFit is not { } innerFit)
            return new Judged(cleaned, fit.Index);
        return new Judged(
            new CleanedData(cleaned.Raw, innerFit.Correction, TransformMode.Regress, Execution, cleaned.Spectra),
            innerFit.Unseen
        );
    }

    /// <summary>Writes cleaned data, and each group's results from it.</summary>
    private GroupOutcome[] Describe(
        FitOutcome fit,
        CleanedData cleaned,
        Judged judged,
        int[] callerOrder,
        OutputSet files,
        string into
    )
    {
        TransformResult transformed = cleaned.ToResult(fit.Model.Features, callerOrder, options.CleanData);
        foreach (var (name, write) in transformed.Files(Execution.Cancellation))
            files.Add(Path.Combine(into, name), write);

        List<GroupOutcome> outcomes = [];
        foreach (var (group, groupFolder) in fit.Model.Groups.Zip(RunFiles.GroupFolders(into, fit.Model.Groups)))
        {
            if (!cleaned.Groups.Contains(group))
                continue;
            CleanedGroup exported = cleaned.Of(group, reporter).ForTests(setup.Options, Execution);
            CleanedGroup scored = judged.Data == cleaned ? exported : judged.Data.Of(group, reporter);
            reporter.Begin("Scoring the features");
            FeatureScores scores = scored.Score(judged.Index, PairSubset.All, Execution, reporter.Advance);
            outcomes.Add(DescribeGroup(fit, exported, scores, files, groupFolder));
        }

        return [.. outcomes];
    }

    private GroupOutcome DescribeGroup(
        FitOutcome fit,
        CleanedGroup group,
        FeatureScores scores,
        OutputSet files,
        string into
    )
    {
        foreach (var (name, table) in scores.Files)
            files.Add(Path.Combine(into, name), table.Write);

        PicturePlan[] plans = options.Fit.Plots ? RunFiles.Figures(scores, setup.Options.Title) : [];
        var painter = new Painter(files, Execution, spareBytes) { ForReport = true, AsSvgToo = options.Fit.Svg };
        Picture[] pictures = painter.Draw(plans, into);

        bool isUnchanged = fit.Model.RequireCorrection().RemovesNothing;
        ChangedPairs changes = isUnchanged
            ? ChangedPairs.None(group.Name)
            : ChangedPairs.Of(fit.Index, group, Execution);
        files.Add(Path.Combine(into, RunFiles.ChangedPairs), changes.Write);

        var top = ExportOptions.TopFor(setup.Collections, options.TopPairs);
        var export = new PairExport(fit.Index, group, top, spareBytes: 0, Execution, reporter);
        files.Add(Path.Combine(into, RunFiles.TopPairs), path => PairFile.Write(export, path));
        return new GroupOutcome(
            scores,
            [.. export.FirstPairs.Select(pair => new CorrPair(export, pair))],
            changes,
            pictures,
            into
        );
    }

    /// <summary>Cleaned data, and the reference that it may be judged by.</summary>
    private sealed record Judged(CleanedData Data, PairIndex Index);
}
