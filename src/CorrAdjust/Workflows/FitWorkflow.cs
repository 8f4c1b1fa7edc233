namespace CorrAdjustNet;

/// <summary>
/// A finished fit, with the training data before and after it, which is cleaned when first asked for.
/// </summary>
internal sealed record FitOutcome(FittedModel Model, FitResult Result, Lazy<CleanedData> Data, PairIndex Index);

/// <summary>What Fit does, in order. A run goes through the same steps, and does more between them.</summary>
internal sealed class FitWorkflow(WorkflowJob job, FitOptions options, Comparison? comparison, bool hasReport)
{
    private readonly Trainer trainer = new(job.Setup, options, job.Execution, job.Reporter)
    {
        WritesFiles = job.Folder is not null,
    };
    private Comparison? comparison = comparison;
    private Task? warmingUp;
    private long spareBytes;

    public static NewModel<FitResult> Fit(
        WorkflowJob job,
        FeatureMatrix data,
        SampleAnnotation? samples,
        FitOptions options
    )
    {
        TrainingSet set = job.Import(data, samples, options);
        return Fit(job.NamingMemory(set, estimate => estimate.Of(options)), set, options);
    }

    /// <summary>For data that has been imported.</summary>
    public static NewModel<FitResult> Fit(WorkflowJob job, TrainingSet set, FitOptions options)
    {
        var workflow = For(job, set, options, hasReport: false);
        FitOutcome outcome = workflow.Compute(set, workflow.Plan(set));
        return new(outcome.Model, outcome.Result, Publish);

        FitResult Publish()
        {
            if (job.Folder is null)
                return outcome.Result;

            using var files = new OutputSet(job.Folder);
            workflow.Stage(outcome, outcome.Result.Evidence, files, job.Lane);
            job.PublishFit(files);
            return outcome.Result;
        }
    }

    public static NewModel<PcaResult> FitPca(
        WorkflowJob job,
        FeatureMatrix data,
        SampleAnnotation? samples,
        FitPcaOptions options
    )
    {
        var fitOptions = new FitOptions { Covariates = options.Covariates, Categorical = options.Categorical };
        TrainingSet set = job.Import(data, samples, fitOptions);
        string? figure =
            job.Folder is not null && options.PlotVariance
                ? OutputFile.Reserve(job.Folder, [FitFiles.Variance], job.InputFiles)[0]
                : null;

        var (model, raw) = new Trainer(job.Setup, fitOptions, job.Execution, job.Reporter).Decompose(set);
        FeatureMatrix scores = model.Pca.Project(
            raw.Data,
            [.. Enumerable.Range(0, model.Pca.ComponentCount)],
            job.Execution
        );
        FeatureMatrix preprocessed = raw.Data.SelectFeatures(set.CallerOrder);

        return new(model, null, Publish);

        PcaResult Publish()
        {
            if (figure is not null)
                FitFiles.VarianceFigure(model.Pca, job.Setup.Options.Title).Make().Save(figure);
            return new PcaResult(model.Pca, scores, preprocessed);
        }
    }

    /// <summary>Settles the method, by a comparison if the options ask for one.</summary>
    public static FitWorkflow For(WorkflowJob job, TrainingSet set, FitOptions options, bool hasReport)
    {
        if (options.Splits > 0 && SampleSplitter.Obstacle(set) is { } obstacle)
            throw new CorrAdjustException($"{obstacle} Leave the splits out.");
        var (settled, comparison) = CompareWorkflow.ChooseMethod(job, set, options);
        return new FitWorkflow(job, settled, comparison, hasReport);
    }

    /// <summary>Every check that needs no long work, and the index.</summary>
    public PairIndex Plan(TrainingSet set)
    {
        PairIndex index = comparison?.Index ?? trainer.Plan(set);
        if (job.Folder is not null)
            FitFiles.Reserve(job.Folder, set.Groups.Names, options, job.InputFiles);
        return index;
    }

    /// <summary>The fit, and the checks that the options ask for. It writes only the log.</summary>
    public FitOutcome Compute(TrainingSet set, PairIndex index)
    {
        using FitLog? log = job.Folder is null ? null : new FitLog(job.Folder);
        Decomposition parts = comparison?.Parts ?? trainer.DecomposeChecked(set);
        WarmUpGraphics(parts.Model.Pca);

        FitProblem problem = trainer.Pose(set, parts, index) with
        {
            Log = log is null ? null : log.WriteLine,
            Advance = job.Reporter.Advance,
            Validation = options.Method == SearchMethod.Learned ? comparison?.Validation : null,
        };
        comparison = comparison is null ? null : comparison with { Validation = null };
        spareBytes = problem.SpareBytes;
        job.Reporter.Begin("Searching for the correction");
        Finding finding = trainer.Find(problem);
        problem = problem with { Validation = null };
        job.Reporter.Advance(1);
        log?.WriteLine($"Correction: {finding.Correction}");

        FittedModel model = parts.Model with { Correction = finding.Correction };
        model.Remember(index);
        var cleaned = new Lazy<CleanedData>(() => parts.Cleaned(finding.Correction, job.Execution));
        return new FitOutcome(model, Check(set, problem, finding, cleaned), cleaned, index);
    }

    /// <summary>Writes the fit's files, all of them even if the user cancels meanwhile. Returns its figures.</summary>
    public Picture[] Stage(FitOutcome outcome, Evidence? evidence, OutputSet files, Lane lane, long? bytesHeld = null)
    {
        lane.Reporter.Begin("Writing the results");
        long spare = bytesHeld is { } held ? MemoryBudget.Spare(lane.Execution, "The run", held) : spareBytes;
        var (model, fit, _, _) = outcome;
        string? title = job.Setup.Options.Title;
        PicturePlan[] plans = options.Plots
            ?
            [
                .. FitFiles.Figures(fit, evidence, title),
                FitFiles.VarianceFigure(model.Pca, title),
                .. hasReport ? RunFiles.QualityFigure(fit, title) : [],
            ]
            : [];
        var tables = FitFiles.Tables(job.Setup, model, fit, evidence).ToArray();
        Picture[] pictures = [];
        warmingUp?.GetAwaiter().GetResult();

        Execution uninterrupted = job.Execution with { Cancellation = default };
        var painter = new Painter(files, uninterrupted, spare) { ForReport = hasReport, AsSvgToo = options.Svg };
        uninterrupted.Together([() => pictures = painter.Draw(plans), .. tables.Select(TableJob)]);
        string[] names =
        [
            .. tables.Select(table => table.Name),
            .. pictures.SelectMany(picture => picture.FileNames),
            FitLog.Name,
        ];
        files.Add(Summary.Name, path => Summary.Write(path, model, fit, evidence, names));
        return pictures;

        Action TableJob((string Name, Action<string> Write) table) => () => files.Add(table.Name, table.Write);
    }

    /// <summary>
    /// The first figure pays for loading the graphics code, which a tiny one can do beside the search.
    /// </summary>
    private void WarmUpGraphics(PcaModel pca)
    {
        if (job.Folder is null || !options.Plots || job.Execution.Threads == 1)
            return;
        warmingUp = Task.Run(() => PcaVariancePlotter.Plot(pca, new FigureOptions { Dpi = 30 }).ToPng());
    }

    private FitResult Check(TrainingSet set, FitProblem problem, Finding finding, Lazy<CleanedData> cleaned)
    {
        if (finding.Scores.Significant == 0 && job.Setup.Collections.Length > 0)
        {
            string result = finding.Correction.RemovesNothing
                ? ", so nothing was removed"
                : $" after cleaning, so the correction ({finding.Correction}) may reflect chance";
            job.Reporter.Warn(
                WarningKind.NoSignal,
                $"No feature is significantly enriched{result}. "
                    + $"Check the coverage and the names, or test the link with {Option("Permutations")}."
            );
        }

        var traits = new TraitModels(set.Design);
        foreach (string note in traits.Notes)
            job.Reporter.Note(note);
        Columns described = DescribedPCs(problem, finding);
        if (finding.Correction.Confounders is null)
        {
            IEnumerable<FitTable> removed = RemovedVariance.Tables(
                cleaned.Value,
                problem.Pca,
                described.Count,
                set.Design,
                job.Execution
            );
            finding = finding with { Tables = [.. finding.Tables, .. removed] };
        }

        var (splits, evidence) = new SplitChecker(job.Setup, set, problem, finding).Check();
        var permutations = new PermutationChecker(job.Setup, job.Reporter);
        CollectionCoverage[] coverage = [.. problem.Index.Collections.Select(collection => collection.Coverage)];
        return new FitResult(options, set.Data.SampleCount, described.Count, finding, coverage)
        {
            Associations = AssociationTable.Test(described, traits, job.Execution),
            IsShuffled = job.Setup.Options.ShuffleFeatureNames,
            VarianceRemoved = VarianceRemoved(problem, finding, cleaned),
            Comparison = comparison?.Table,
            SampleQuality = set.Quality.With(problem.Data.Evenings, Assay.MainOf(set.Assays).Type),
            Splits = splits,
            Evidence = evidence,
            Permutations = options.Permutations > 0 ? permutations.Check(problem, finding) : null,
            Warnings = job.Reporter.Warnings,
        };
    }

    /// <summary>The scores of the candidates, and of any further PCs up to the last one removed.</summary>
    private static Columns DescribedPCs(FitProblem problem, Finding finding)
    {
        int count = finding.Correction.Confounders is { Count: > 0 } removed ? removed.PCs.Max() + 1 : 0;
        if (count <= problem.Candidates.Count)
            return problem.Candidates;
        return problem.Pca.Project(problem.Data.Data, [.. Enumerable.Range(0, count)], problem.Execution).Values;
    }

    private static double VarianceRemoved(FitProblem problem, Finding finding, Lazy<CleanedData> cleaned)
    {
        if (finding.Correction.Confounders is { } confounders)
            return RemovedVariance.Share(problem.Pca, confounders);
        IEnumerable<GroupData> clean = problem.Groups.Select(group =>
            group with
            {
                Data = cleaned.Value.Clean!.Values,
            }
        );
        return RemovedVariance.Share(
            problem.Groups.Select(group => group with { Data = cleaned.Value.Raw.Data.Values }),
            clean,
            problem.Execution
        );
    }
}
