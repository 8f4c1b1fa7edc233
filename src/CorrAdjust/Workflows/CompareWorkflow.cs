namespace CorrAdjustNet;

/// <summary>What Compare does, and how a fit chooses its own method. Neither changes the model.</summary>
internal static class CompareWorkflow
{
    public static ComparisonTable Compare(
        WorkflowJob job,
        FeatureMatrix data,
        SampleAnnotation? samples,
        CompareOptions options
    )
    {
        TrainingSet set = job.Import(data, samples, options.Fit);
        job = job.NamingMemory(set, estimate => estimate.Of(options));
        if (options.Fit.Splits + options.Fit.Permutations > 0)
            job.Reporter.Note("A comparison makes no splits or permutations: its folds of features are its check.");
        if (job.Folder is null)
            return Compute(job, set, options).Table;

        CompareFiles.Reserve(job.Folder, job.InputFiles);
        RunRecord record = Record(job.Setup, data, samples, options);
        ComparisonTable comparison = Compute(job, set, options).Table;

        job.Reporter.Begin("Writing the results");
        string? title = job.Setup.Options.Title;
        using var files = new OutputSet(job.Folder);
        files.Add(CompareFiles.Table, comparison.Write);
        var painter = new Painter(files, job.Execution, spareBytes: 0) { ForReport = true, AsSvgToo = options.Fit.Svg };
        Picture[] pictures = painter.Draw(options.Fit.Plots ? [CompareFiles.FigureOf(comparison, title)] : []);
        files.Add(CompareFiles.Report, path =>
            CompareReport.Write(path, title, comparison, pictures, job.Reporter.Warnings, record)
        );
        files.Commit();
        return comparison;
    }

    /// <summary>The options with <see cref="SearchMethod.Auto"/> replaced by what a comparison recommends.</summary>
    public static (FitOptions Options, Comparison? Comparison) ChooseMethod(
        WorkflowJob job,
        TrainingSet set,
        FitOptions options
    )
    {
        if (options.Method != SearchMethod.Auto)
            return (options, null);
        if (job.Folder is not null)
        {
            CompareFiles.Reserve(job.Folder, job.InputFiles);
            foreach (SearchMethod method in Methods.BySimplicity)
                FitFiles.Reserve(job.Folder, set.Groups.Names, options.For(method), job.InputFiles);
        }

        Comparison comparison = Compute(
            job,
            set,
            new CompareOptions { Fit = options, Methods = Racers(options) },
            isRace: true
        );
        job.Reporter.Note($"The comparison recommends {comparison.Table.Recommended}.");
        SearchMethod[] chosen =
        [
            .. Methods.BySimplicity.Where(method => method.Name() == comparison.Table.Recommended),
        ];
        return (
            chosen is [var only]
                ? options.For(only)
                : options with
                {
                    Method = null,
                    NIters = null,
                    StopEarly = false,
                    RemovePCs = [],
                },
            comparison
        );
    }

    /// <summary>The other methods are rarely the best, and take as long.</summary>
    private static string[] Racers(FitOptions options) =>
        [
            .. options.Covariates.Count > 0 ? (string[])[CandidateMethods.Covariates] : [],
            SearchMethod.Greedy.Name(),
            SearchMethod.Shrink.Name(),
            SearchMethod.Learned.Name(),
        ];

    private static Comparison Compute(WorkflowJob job, TrainingSet set, CompareOptions options, bool isRace = false)
    {
        var matched = options.With.ToDictionary(
            each => each.Key,
            each => NewDataImport.Like(set.Data, each.Value, job.Reporter)
        );
        Comparison comparison = new Comparer(
            job.Setup,
            set,
            options with
            {
                With = matched,
            },
            job.Execution,
            job.Reporter
        )
        {
            IsRace = isRace,
        }.Compare();
        comparison.Table.IsShuffled = job.Setup.Options.ShuffleFeatureNames;
        comparison.Table.Spelling = job.Setup.Options.OptionSpelling;
        return comparison;
    }

    private static RunRecord Record(
        ModelSetup setup,
        FeatureMatrix data,
        SampleAnnotation? samples,
        CompareOptions options
    )
    {
        var record = new RunRecord(setup, options.CommandLine);
        record.AddOption(nameof(options.Methods), CandidateMethods.Of(options).Select(candidate => candidate.Name));
        record.AddFit(options.Fit);
        record.AddStudy(data, samples);
        record.AddCollections(nameof(options.JudgeBy), options.JudgeBy);
        foreach (var (name, matrix) in options.With)
            record.AddMatrix($"with {name}", matrix);
        return record;
    }
}
