namespace CorrAdjustNet;

/// <summary>A study as the caller gave it, with its model if it has one.</summary>
internal sealed record StudyRequest(
    string Name,
    FeatureMatrix Data,
    SampleAnnotation? Samples,
    string? Group,
    SavedModel? Model
);

/// <summary>
/// Several studies. Making the set runs every quick check, and <see cref="Clean"/> does the long work. Studies that are groups
/// of one data set share its model and its cleaning.
/// </summary>
internal sealed class StudySet
{
    private readonly WorkflowJob job;
    private readonly StudyRequest[] requests;
    private readonly Source[] sourceOf;

    public StudySet(WorkflowJob job, StudyRequest[] requests, StudiesOptions options)
    {
        this.job = job;
        this.requests = requests;
        InLanes = job.Execution;
        if (requests.Length < 2)
        {
            throw new CorrAdjustException(
                $"There {(requests.Length == 1 ? "is only one study" : "are no studies")}, and at least two are needed. Add another, or name two groups of one data set as studies."
            );
        }

        options = options with
        {
            Fit = options.Fit.Following(options.Network.Traits) with { IsOfSeveralSheets = true },
        };
        _ = new Ids(requests.Select(request => request.Name), "The studies");
        Dictionary<(FeatureMatrix, SampleAnnotation?, FittedModel?), Source> sources = [];
        sourceOf = Array.ConvertAll(requests, SourceOf);
        StudyPreview[] previews =
        [
            .. requests.Zip(sourceOf, (request, source) => Naming(request, () => source.Preview(request))),
        ];
        RequireColumns(options.Fit.Traits, previews);
        Features = MatchedFeatures.Of(previews);
        SharedSamples.Refuse(previews, Features, job.Execution);

        Source SourceOf(StudyRequest request)
        {
            var key = (request.Data, request.Samples, request.Model?.Model);
            return sources.TryGetValue(key, out Source? known)
                ? known
                : sources[key] = Naming(request, () => new Source(job, request, options));
        }
    }

    public MatchedFeatures Features { get; }

    /// <summary>Null for a study that came with its model. The usual method depends on the sets that fit a study.</summary>
    public IEnumerable<string?> MethodsAskedFor => sourceOf.Select(source => source.MethodAskedFor);

    /// <summary>Once the budget has been checked, it knows how many stages may run side by side.</summary>
    public Execution InLanes { get; private set; }

    public IReadOnlyList<StudyRequest> Requests => requests;

    /// <summary>Of the first study's model, or of the job if that has yet to be fitted.</summary>
    public ModelSetup FirstSetup => sourceOf[0].Setup;

    /// <summary>Each study's, once they have been cleaned.</summary>
    public SavedModel[] Models => Array.ConvertAll(sourceOf, source => source.Model!);

    public int MostSamples => sourceOf.Max(source => source.Needs.Data.Samples);

    /// <summary>Refuses a job that does not fit: all studies, cleaned, and so many bytes more. Returns what is left.</summary>
    public long CheckBudget(string name, int features, Func<MemoryNeeds, long> further)
    {
        long held = sourceOf.Distinct().Sum(source => source.Needs.Applying(null) + 2 * source.Needs.Data.Bytes);
        Execution naming = job.Execution with { EnoughMemory = () => sourceOf.Max(source => source.MemoryOfFit) };
        long spare = MemoryBudget.Spare(naming, name, held + further(sourceOf[0].Needs with { Features = features }));
        foreach (var (request, source) in requests.Zip(sourceOf))
        {
            Naming(request, source.PlanFit);
        }

        long enough = job.Execution.MemoryBudget - spare + sourceOf.Max(source => source.MemoryOfFit);
        InLanes = job.Execution with { EnoughMemory = () => enough };
        return spare;
    }

    /// <summary>Fits the studies that have no model, and cleans all.</summary>
    public StudyGroup[] Clean(MatchedFeatures features)
    {
        var groups = new StudyGroup[requests.Length];
        IEnumerable<int[]> bySource = Enumerable
            .Range(0, requests.Length)
            .GroupBy(n => sourceOf[n], (_, own) => own.ToArray());
        SideBySide.Run(InLanes, job.Reporter, [.. bySource.Select(CleaningOf)]);
        return groups;

        Action<Lane> CleaningOf(int[] studies) =>
            lane =>
            {
                foreach (int n in studies)
                {
                    StudyGroup group = Naming(requests[n], () => sourceOf[n].Clean(requests[n], lane));
                    groups[n] = group with { Name = requests[n].Name, Own = features.Own[n] };
                }
            };
    }

    /// <summary>Keeps the models that were fitted here, so that none need be fitted again.</summary>
    public void AddNewModels(OutputSet files)
    {
        string[] names = StudiesFiles.ModelNames([.. requests.Select(request => request.Name)]);
        foreach (var (request, model, name) in requests.Zip(Models, names).Where(each => each.First.Model is null))
            files.Add(name, path => ModelFile.Save(path, model));
    }

    /// <summary>A study may lack a column that the caller has named, but one that all lack is a mistake.</summary>
    private static void RequireColumns(TraitChoices choices, StudyPreview[] studies)
    {
        string[] headings = [.. studies.SelectMany(study => study.Design.Headings)];
        if (choices.Columns.FirstOrDefault(name => !SampleVariable.IsAmong(name, headings)) is { } absent)
        {
            throw new CorrAdjustException(
                $"No study's sample annotation has a column {Wording.Quote(absent)}. "
                    + $"{(headings.Length == 0 ? "Give the studies their samples" : $"Choose from {Wording.Few(headings.Distinct(), 20)}")}."
            );
        }
    }

    private static T Naming<T>(StudyRequest study, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (CorrAdjustException error)
        {
            throw new CorrAdjustException(
                $"The study {Wording.Quote(study.Name)}: {error.Template}",
                error.InnerException
            );
        }
    }

    /// <summary>One data set with one model.</summary>
    private sealed class Source
    {
        private readonly WorkflowJob job;
        private readonly StudyRequest request;
        private readonly StudiesOptions options;
        private readonly (FeatureMatrix Data, FeatureAnnotation Features, SampleDesign Design) imported;
        private readonly TrainingSet? training;

        private Analysis? analysis;
        private CleanedStudy? cleaned;

        public Source(WorkflowJob whole, StudyRequest request, StudiesOptions options)
        {
            this.request = request;
            this.options = options;
            SavedModel? model = Model = request.Model;
            job = whole with
            {
                Setup = model?.Setup ?? whole.Setup,
                Folder = null,
                Reporter = whole.Reporter.About(request.Name),
            };
            if (model is not null)
            {
                analysis = Apply(model, job);
                imported = (analysis.Data, model.Model.Features, analysis.Dataset.Design);
                return;
            }

            options.Fit.CheckTogether();
            job = job with
            {
                Setup = ReferenceChoice.Settle(job.Setup, request.Data, options.Fit.WantsSets, job.Reporter),
            };
            if (
                job.Setup.Collections.Length == 0
                && options.Fit is { WantsSets: true, Method: not (null or SearchMethod.Shrink) }
            )
            {
                throw new CorrAdjustException(
                    $"It has no model, and no built-in gene set fits it. Give it a model, or give the sets ({Option("Collections")})."
                );
            }

            options = this.options = options with { Fit = job.WithUsualMethod(options.Fit) };
            training = job.Import(request.Data, request.Samples, options.Fit);
            job = job.NamingMemory(training, estimate => estimate.Of(options.Fit));
            imported = (training.Data, training.Features, training.Design);
        }

        /// <summary>Null until it has been fitted.</summary>
        public SavedModel? Model { get; private set; }

        public ModelSetup Setup => job.Setup;

        public string? MethodAskedFor => training is null ? null : options.Fit.MethodName;

        public long MemoryOfFit => job.Execution.EnoughMemory?.Invoke() ?? 0;

        /// <summary>The quick checks of a fit, if there is to be one.</summary>
        public PairIndex? PlanFit() =>
            training is null
                ? null
                : new Trainer(
                    job.Setup,
                    options.Fit.Method == SearchMethod.Auto ? options.Fit.For(SearchMethod.Learned) : options.Fit,
                    job.Execution,
                    job.Reporter
                ).Plan(training);

        public MemoryNeeds Needs =>
            new(job.Setup, StudySize.Of(imported.Data), job.Execution)
            {
                Beside = MemoryNeeds.CopyOf(request.Data, imported.Data),
            };

        public StudyPreview Preview(StudyRequest study) =>
            new(
                study.Name,
                imported.Data,
                imported.Features,
                imported.Design,
                StudyPreview.RowsOf(study.Group, imported.Design.Groups)
            )
            {
                Sheet = request.Samples is { IsOfData: false } sheet ? sheet : request.Data,
            };

        public StudyGroup Clean(StudyRequest study, Lane lane)
        {
            WorkflowJob own = job with
            {
                Execution = job.Execution with { MemoryBudget = lane.Execution.MemoryBudget },
                Reporter = lane.Reporter.About(request.Name),
            };
            if (Model is null)
            {
                NewModel<FitResult> fitted = FitWorkflow.Fit(own, training!, options.Fit);
                Model = new SavedModel(job.Setup, fitted.Model, fitted.Fit);
            }

            analysis ??= Apply(Model, own);
            cleaned ??= analysis.CleanStudy(options.Network.Mode, own.Reporter);
            return StudyGroup.Of(cleaned, study.Group, options.Network.Correlation, own.Reporter);
        }

        private Analysis Apply(SavedModel saved, WorkflowJob own) =>
            own.Apply(saved.Model, saved.Fit, request.Data, request.Samples, testsPairs: true, options.Fit.Traits);
    }
}
