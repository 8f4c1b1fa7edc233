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

    private long neededBytes;

    private Execution Execution => job.Execution;

    public NewModel<RunResult> Run(FeatureMatrix data)
    {
        TrainingSet set = Prepare(data);
        job = job.NamingMemory(set, estimate => estimate.Of(options));
        FitOptions fitOptions = WithUsualSplits(set);
        var (record, (fitting, fit)) = Execution.Both(() => Record(fitOptions, data), () => Fit(set, fitOptions));

        var files = new OutputSet(folder);
        try
        {
            Func<RunResult> outcome = EvaluateOrRefuse(fitting, fit, set, files, record);
            Execution.Cancellation.ThrowIfCancellationRequested();
            return new(fit.Model, fit.Result, () =>
            {
                using (files)
                    job.PublishFit(files);
                return outcome();
            });
        }
        catch
        {
            files.Dispose();
            throw;
        }
    }

    private (FitWorkflow, FitOutcome) Fit(TrainingSet set, FitOptions fitOptions)
    {
        var fitting = FitWorkflow.For(job, set, fitOptions, hasReport: true);
        PairIndex index = fitting.Plan(set);
        neededBytes = BytesNeeded(set, index.Plan);
        MemoryBudget.Spare(Execution, "The run", neededBytes);
        return (fitting, fitting.Compute(set, index));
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
            fitting.Stage(fit, fit.Result.Evidence, files, job.Lane, neededBytes);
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
        var record = new RunRecord(setup, options.CommandLine);
        record.AddOption(nameof(fitOptions.Method), fitOptions.RemovePCs is null ? fitOptions.MethodName : null);
        record.AddFit(fitOptions);
        record.AddStudy(data, samples);
        record.AddOptions(options);
        record.AddOptions(options.CleanData);
        if (options.TestData is { } test)
            record.AddMatrix("test data", test);
        return record;
    }

    private RunResult Evaluate(FitWorkflow fitting, FitOutcome fit, TrainingSet set, OutputSet files, RunRecord record)
    {
        var describer = new RunDescriber(setup, options, fit, files) { BytesHeld = neededBytes };
        var (test, onTest) = options.TestData is null ? ([], null) : DescribeTest(fit, options.TestData, describer);
        fit.Result.TestEvidence = onTest;
        NetworkOptions? network = NetworkOptionsFor(set);
        if (network is not null)
            record.AddNetwork(network);

        reporter.Begin("Cleaning the data");
        CleanedData cleaned = fit.Data.Value;
        RunNetworks? finder = network is null
            ? null
            : new RunNetworks(job, network, set, fit) { BytesHeld = neededBytes };
        GroupOutcome[] training = [];
        Picture[] pictures = [];
        SideBySide.Run(
            Execution,
            reporter,
            lane =>
                training = describer.Describe(
                    cleaned,
                    Judged.Of(fit, cleaned, Execution),
                    set.CallerOrder,
                    into: "",
                    lane
                ),
            lane => finder?.Find(lane),
            lane => pictures = fitting.Stage(fit, onTest ?? fit.Result.Evidence, files, lane, neededBytes)
        );

        finder?.Write(files, record);
        NetworkResult[] networks = finder?.OfGroups ?? [];
        NetworkResult? shared = finder?.Shared;
        files.Add(
            MethodsText.FileName,
            new MethodsText(
                [new SavedModel(setup, fit.Model, fit.Result)],
                record.Readings,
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
        RunDescriber describer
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

        Judged judged = Judged.Of(fit, cleaned, Execution);
        Evidence? evidence =
            setup.Collections.Length == 0
                ? null
                : Evidence.Of(
                    [BeforeAndAfter.Of(judged.Data, judged.Index, Execution)],
                    fit.Model.Groups,
                    fit.Result.ScoredOnUnseenFeatures
                );
        return (describer.Describe(cleaned, judged, test.CallerOrder, RunFiles.TestFolder, job.Lane), evidence);
    }
}
