namespace CorrAdjustNet;

/// <summary>
/// What Run does, in order: fit, then clean, score and export the training data and any test data, then report.
/// </summary>
internal sealed class RunWorkflow(WorkflowJob job, string folder, RunOptions options, SampleAnnotation? samples)
{
    private const int UsualSplits = 3;
    private readonly ModelSetup setup = job.Setup;
    private readonly Execution execution = job.Execution;
    private readonly Reporter reporter = job.Reporter;

    public RunResult Run(FeatureMatrix data)
    {
        TrainingSet set = Prepare(data);
        FitOptions fitOptions = WithUsualSplits(set);
        var fitting = new FitWorkflow(job, fitOptions, hasReport: true);
        PairIndex index = fitting.Plan(set);
        CheckScoringFits(set.Data, index);
        if (options.TestData is { } test)
            CheckScoringFits(test, index);
        RunRecord record = Record(fitOptions, data);

        FitOutcome fit = fitting.Compute(set, index);
        using var files = new OutputSet(folder);
        Picture[] pictures = fitting.Stage(fit, files);
        try
        {
            RunResult result = Evaluate(fit, data, files, pictures, record);
            Finish();
            return result;
        }
        catch (CorrAdjustException error) when (error.InnerException is null)
        {
            // A refusal of the test data must not cost the fit.
            Finish();
            throw;
        }

        void Finish()
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            job.Adopt(fit.Model, fit.Result);
            files.Commit();
        }
    }

    private TrainingSet Prepare(FeatureMatrix data)
    {
        var set = TrainingSet.Prepare(setup, data, samples, options.Fit, reporter);
        if (options.TestData is not null)
            set.CheckTestData(options.TestData, setup.Options, reporter);
        RunFiles.Reserve(folder, set.Groups.Names, setup, job.InputFiles);
        if (options.TestData is not null)
            RunFiles.Reserve(Path.Combine(folder, RunFiles.TestFolder), set.Groups.Names, setup, job.InputFiles);
        return set;
    }

    private FitOptions WithUsualSplits(TrainingSet set)
    {
        bool hasCheck = options.TestData is not null || options.Fit.Splits > 0;
        return hasCheck || SampleSplitter.Obstacle(set) is not null
            ? options.Fit
            : options.Fit with
            {
                Splits = UsualSplits,
            };
    }

    private void CheckScoringFits(FeatureMatrix data, PairIndex index) =>
        MemoryBudget.Spare(execution, "Scoring", CleanedData.BytesNeeded(data, index.Plan, execution));

    private RunRecord Record(FitOptions fitOptions, FeatureMatrix data)
    {
        var record = new RunRecord(setup, fitOptions, data, samples);
        record.Note("top", options.TopPairs);
        if (options.TestData is { } test)
            record.AddMatrix("test data", test);
        return record;
    }

    private RunResult Evaluate(
        FitOutcome fit,
        FeatureMatrix data,
        OutputSet files,
        Picture[] pictures,
        RunRecord record
    )
    {
        int[] callerOrder = fit.Model.Align(data, Reporter.Silent).CallerOrder;
        GroupOutcome[] training = Describe(fit, fit.Data, callerOrder, files, into: "");
        GroupOutcome[] test = [];
        if (options.TestData is not null)
        {
            AlignedData aligned = fit.Model.Align(options.TestData, Reporter.Silent);
            Preprocessed raw = fit.Model.Preprocess(aligned.Data, samples, execution);
            test = Describe(fit, raw, aligned.CallerOrder, files, RunFiles.TestFolder);
        }

        reporter.Begin("Writing the report");
        var result = new RunResult(
            fit.Result,
            [.. training.Select(group => group.Scores)],
            [.. test.Select(group => group.Scores)],
            Path.Combine(folder, RunFiles.ReportName)
        );
        var report = new RunReport(setup, fit.Model, result)
        {
            FitPictures = pictures,
            Training = training,
            Test = test,
            Warnings = reporter.Warnings,
            Record = record,
        };
        files.Add(RunFiles.ReportName, report.Write);
        return result;
    }

    /// <summary>Cleans some data once, and takes its file and each group's results from that.</summary>
    private GroupOutcome[] Describe(FitOutcome fit, Preprocessed raw, int[] callerOrder, OutputSet files, string into)
    {
        reporter.Begin("Cleaning the data");
        Correction correction = fit.Model.RequireCorrection();
        TransformMode mode = correction.ModeFor(raw.Data.SampleCount);
        if (mode == TransformMode.Project)
        {
            reporter.Warn(
                WarningKind.FewSamples,
                $"{raw.Data.Origin} has too few samples to regress on the confounders, so they were projected out."
            );
        }
        var cleaned = new CleanedData(raw, correction, mode, execution);
        foreach (var (name, write) in cleaned.ToResult(callerOrder).Files(execution.Cancellation))
            files.Add(Path.Combine(into, name), write);

        List<GroupOutcome> outcomes = [];
        foreach (var (group, groupFolder) in fit.Model.Groups.Zip(RunFiles.GroupFolders(into, fit.Model.Groups)))
        {
            if (cleaned.Groups.Contains(group))
                outcomes.Add(DescribeGroup(fit.Index, cleaned.Of(group, reporter), files, groupFolder));
        }

        return [.. outcomes];
    }

    private GroupOutcome DescribeGroup(PairIndex index, CleanedGroup group, OutputSet files, string into)
    {
        reporter.Begin("Scoring the features");
        FeatureScores scores = group.Score(index, PairSubset.All, execution, reporter.Advance);
        foreach (var (name, table) in scores.Files)
            files.Add(Path.Combine(into, name), table.Write);

        PicturePlan[] plans = options.Fit.Plots ? RunFiles.Figures(scores, setup.Options.Title) : [];
        Picture[] pictures = execution.Map(plans, plan => plan.Draw(forReport: true));
        foreach (Picture picture in pictures)
            files.Add(Path.Combine(into, picture.Name), picture.Png);

        var top = ExportOptions.TopFor(setup.Collections, options.TopPairs);
        var export = new PairExport(index, group, top, spareBytes: 0, execution, reporter);
        files.Add(Path.Combine(into, RunFiles.TopPairs), path => PairFile.Write(export, path));
        return new GroupOutcome(
            scores,
            [.. export.FirstPairs.Select(pair => new CorrPair(export, pair))],
            pictures,
            into
        );
    }
}
