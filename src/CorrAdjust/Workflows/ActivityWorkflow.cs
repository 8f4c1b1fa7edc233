namespace CorrAdjustNet;

/// <summary>What Activity does, in order: match the data, put it on the training scale, score, test, and write.</summary>
internal static class ActivityWorkflow
{
    private const string CoverageName = "module_coverage.tsv";

    private static readonly string[] Names =
    [
        NetworkFiles.Activity,
        CoverageName,
        NetworkFiles.Links,
        NetworkFiles.Confounded,
    ];

    public static ActivityResult Run(
        WorkflowJob job,
        ModuleSet modules,
        FeatureMatrix data,
        SampleAnnotation? samples,
        ActivityOptions options
    )
    {
        var (features, trained, scale) = modules.Basis;
        Reserve(job);
        MemoryBudget.Spare(job.Execution, "Scoring the modules", BytesNeeded(modules, StudySize.Of(data), job));
        var (dataset, sheet) = NewDataImport.AsFarAsPresent(
            Schema(modules.Basis),
            data,
            samples,
            job.Reporter,
            Traits(options, scale)
        );
        dataset = dataset with { Matrix = MissingValueRules.MarkZeros(dataset.Matrix, dataset.Features, trained) };
        ModuleCoverages coverage = Cover(modules, dataset, job.Reporter);

        job.Reporter.Begin("Scoring the modules");
        CorrAdjustOptions settings = trained with { RefitPreprocessing = job.Setup.Options.RefitPreprocessing };
        GroupData values = scale.Apply(
            dataset,
            KnownCovariates.Terms(scale.Steps.Covariates, dataset.Matrix, sheet, job.Reporter),
            [.. modules.Scores.Select(score => score?.Members.Order().ToArray() ?? [])],
            steps => new NewBatch(steps, features, settings, job.Execution, job.Reporter),
            trained,
            job.Execution
        );
        var study = new TestedStudy("new samples", dataset.Matrix.Samples, new TraitModels(dataset.Design), values);
        var activity = ModuleProfiles.Of(
            study,
            modules.Scores.Zip(coverage, (score, own) => own.IsScored ? score!.Of(values) : null)
        );
        var remarks = TraitRemarks.Of([study], [], job.Execution, job.Reporter);
        var result = new ActivityResult(activity, coverage, new StudyLinks(activity, job.Execution), remarks);
        Write(job, result);
        return result;
    }

    /// <summary>The data, and copies of it with the modules' features: matched, as counts, as logarithms, and for the tests.</summary>
    private static long BytesNeeded(ModuleSet modules, StudySize size, WorkflowJob job) =>
        size.Bytes
        + 4 * (size with { Features = modules.Basis.Features.Count }).Bytes
        + Spectrum.BytesNeeded(size.Samples, modules.Basis.Features.Count, job.Execution);

    private static void Reserve(WorkflowJob job)
    {
        if (job.Folder is null)
            return;
        if (
            File.Exists(Path.Combine(job.Folder, NetworkFiles.Modules))
            || File.Exists(Path.Combine(job.Folder, ModuleSet.UsualName))
        )
        {
            throw new CorrAdjustException(
                $"{job.Folder} holds a network, whose own activities would be replaced. Choose another folder."
            );
        }

        job.Reserve(Names);
    }

    private static DataSchema Schema(ScoringBasis basis) =>
        new(basis.Features, [], [SampleDesign.DefaultGroup], null, [], Exclusions.None)
        {
            Anchors = Assay.AnchorsOf(basis.Scale.Steps.Assays),
        };

    /// <summary>What was taken out of the activity must be taken out of the traits too.</summary>
    private static TraitChoices Traits(ActivityOptions options, ActivityScale scale)
    {
        string[] removed = [.. scale.Steps.Covariates.Where(each => !each.IsProtected).Select(each => each.Name)];
        return options.Traits with
        {
            Adjust = [.. options.Adjust.Except([TraitChoices.None]).Union(removed)],
            MayLack = name => !options.Traits.Columns.Contains(name),
        };
    }

    private static ModuleCoverages Cover(ModuleSet modules, Dataset dataset, Reporter reporter)
    {
        Columns values = dataset.Matrix.Values;
        var sizes = modules.Members.CountBy(member => member.Module).ToDictionary();
        var coverage = new ModuleCoverages(
            modules.Names.Zip(modules.Scores, (name, score) =>
                new ModuleCoverage(name, sizes.GetValueOrDefault(name), score?.Members.Count(IsPresent) ?? 0)
            )
        );
        string[] empty = [.. coverage.Where(module => !module.IsScored).Select(module => module.Module)];
        if (empty.Length == coverage.Count)
        {
            throw new CorrAdjustException(
                coverage.Count == 0
                    ? (Message)$"{modules.Origin} has no module to score. Give a network that has some."
                    : (Message)(
                        $"{dataset.Given.Origin} has fewer than half of the features of every module. The modules have "
                        + $"{Wording.Few(modules.Members.Select(member => member.FeatureId))}. Give data with such ids or names."
                    )
            );
        }

        int lacking = coverage.Sum(module => module.Size - module.Present);
        if (lacking > 0)
        {
            reporter.Note(
                $"The data lacks {lacking:N0} of the modules' {modules.Members.Count:N0} features, for which the others stand in."
            );
        }

        if (empty.Length > 0)
        {
            reporter.Warn(
                WarningKind.FeaturesDropped,
                $"These modules are left empty, since the data has fewer than half of their features: {Wording.Few(empty, 20)}."
            );
        }

        return coverage;

        bool IsPresent(int feature) => values[feature].ContainsAnyExcept(double.NaN);
    }

    private static void Write(WorkflowJob job, ActivityResult result)
    {
        if (job.Folder is null)
            return;
        using var files = new OutputSet(job.Folder);
        files.Add(NetworkFiles.Activity, path => result.Activity.Write(path));
        files.Add(CoverageName, result.Coverage.Write);
        if (result.Associations.Count > 0)
        {
            files.Add(NetworkFiles.Links, result.Associations.Write);
            files.Add(NetworkFiles.Confounded, result.ConfoundedTraits.Write);
        }

        job.Publish(files, Names.Contains);
    }
}
