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
        MemoryBudget.Spare(execution, "Scoring", CleanedData.BytesNeeded(data, index.Plan, null, execution));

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
        reporter.Begin("Cleaning the data");
        GroupOutcome[] training = Describe(fit, fit.Data.Value, callerOrder, files, into: "");
        GroupOutcome[] test = options.TestData is null ? [] : DescribeTest(fit, options.TestData, files);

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

    private GroupOutcome[] DescribeTest(FitOutcome fit, FeatureMatrix given, OutputSet files)
    {
        reporter.Begin("Cleaning the test data");
        var (data, callerOrder) = fit.Model.Align(given, Reporter.Silent);
        Correction correction = fit.Model.RequireCorrection();
        TransformMode mode = correction.ModeFor(data.SampleCount);
        if (mode == TransformMode.Project)
        {
            reporter.Warn(
                WarningKind.FewSamples,
                $"{data.Origin} has too few samples to regress on the confounders, so they were projected out."
            );
        }
        var cleaned = new CleanedData(fit.Model.Preprocess(data, samples, execution), correction, mode, execution);
        return Describe(fit, cleaned, callerOrder, files, RunFiles.TestFolder);
    }

    /// <summary>Writes cleaned data, and each group's results from it.</summary>
    private GroupOutcome[] Describe(
        FitOutcome fit,
        CleanedData cleaned,
        int[] callerOrder,
        OutputSet files,
        string into
    )
    {
        foreach (var (name, write) in cleaned.ToResult(callerOrder).Files(execution.Cancellation))
            files.Add(Path.Combine(into, name), write);

        // Scores are shown as evidence, so those of a learned correction come from its rehearsal.
        Rehearsed? rehearsed = fit.Result.Finding.Rehearsed;
        CleanedData scored = rehearsed is null
            ? cleaned
            : new CleanedData(cleaned.Raw, rehearsed.Correction, TransformMode.Regress, execution);
        List<GroupOutcome> outcomes = [];
        foreach (var (group, groupFolder) in fit.Model.Groups.Zip(RunFiles.GroupFolders(into, fit.Model.Groups)))
        {
            if (!cleaned.Groups.Contains(group))
                continue;
            CleanedGroup exported = cleaned.Of(group, reporter);
            CleanedGroup judged = rehearsed is null ? exported : scored.Of(group, reporter);
            reporter.Begin("Scoring the features");
            FeatureScores scores = judged.Score(
                rehearsed?.Unseen ?? fit.Index,
                PairSubset.All,
                execution,
                reporter.Advance
            );
            outcomes.Add(DescribeGroup(fit.Index, exported, scores, files, groupFolder));
        }

        return [.. outcomes];
    }

    private GroupOutcome DescribeGroup(
        PairIndex index,
        CleanedGroup group,
        FeatureScores scores,
        OutputSet files,
        string into
    )
    {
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
