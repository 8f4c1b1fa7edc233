namespace CorrAdjustNet;

/// <summary>One group of samples, or all groups together, cleaned, with what it takes to describe modules in it.</summary>
internal sealed record StudyGroup : TestedStudy
{
    /// <summary>Stands for the groups together.</summary>
    public const string AllGroups = "all groups";

    private const int FewestSamples = 3;

    private StudyGroup(TestedStudy samples, CleanedGroup cleaned, ScoringBasis basis)
        : base(samples)
    {
        Cleaned = cleaned;
        Basis = basis;
    }

    /// <summary>Ready for tests.</summary>
    public CleanedGroup Cleaned { get; }

    public ScoringBasis Basis { get; }

    /// <summary>Its share in a consensus.</summary>
    public double Weight { get; init; } = 1;

    /// <summary>The group cleaned without the learning; null if nothing was learned.</summary>
    public Lazy<GroupData>? WithoutLearning { get; private init; }

    /// <summary>With only the samples that the correlations rest on.</summary>
    public TestedStudy Correlated =>
        Cleaned.Best.Depth == Samples.Count
            ? this
            : this with
            {
                Samples = new Ids(Cleaned.Best.Rows.Select(row => Samples[row]), "the samples"),
            };

    public AlignedGroup Unlearned => new(WithoutLearning?.Value ?? Cleaned.Best, Own);

    public AlignedGroup Raw => new(Cleaned.Raw, Own);

    public AlignedGroup Best => new(Cleaned.Best, Own);

    /// <summary>The named group or, with null, all that the data has.</summary>
    public static StudyGroup Of(CleanedStudy study, string? name, CorrelationKind kind, Reporter reporter)
    {
        var (data, design, features, options, execution) = study;
        bool isShared = name is null && data.Groups.Count > 1;
        CleanedGroup group = ForTests(data, reporter);
        if (group.Best.SampleSize < FewestSamples)
        {
            throw new CorrAdjustException(
                $"The group {Wording.Quote(group.Name)} has {group.Best.Depth} samples, "
                    + $"and confounders and covariates leave fewer than {FewestSamples} of them, too few for a network. "
                    + $"Use more samples, or remove fewer PCs."
            );
        }

        int[] rows = isShared ? [.. Enumerable.Range(0, data.Raw.Data.SampleCount)] : group.Best.Rows;
        var samples = new Ids(rows.Select(row => data.Raw.Data.Samples[row]), "the samples");
        design = design.Select(rows);
        var (scale, values, clipped) = ActivityScale.Fit(data.Raw.Source!, rows, design, options, execution);
        var traits = new TraitModels(isShared ? design.WithGroupsAsTrait() : design);
        var basis = new ScoringBasis(features, options, scale);
        var tested = new TestedStudy(group.Name, samples, traits, values) { Clipped = clipped };
        return new StudyGroup(tested, group, basis)
        {
            WithoutLearning = data.HasLearned ? new(() => ForTests(data.Unlearned!, Reporter.Silent).Best) : null,
        };

        CleanedGroup ForTests(CleanedData cleaned, Reporter told)
        {
            string?[] names = isShared ? [.. cleaned.Groups] : [name];
            CleanedGroup[] groups = Array.ConvertAll(names, each =>
                cleaned.Of(each, told, kind).ForTests(options, execution)
            );
            return isShared ? Shared(groups, cleaned.Raw.Subjects, execution) : groups[0];
        }
    }

    /// <summary>A group that is too small for correlations is left out of them. Its samples still get an activity.</summary>
    public static CleanedGroup Shared(CleanedGroup[] all, Grouping? subjects, Execution execution)
    {
        CleanedGroup[] groups = Array.FindAll(all, group => group.Best.SampleSize >= FewestSamples);
        if (groups.Length == 0)
            return all[0];
        GroupData raw = WithinGroups.Of(Array.ConvertAll(groups, group => group.Raw), subjects, execution);
        GroupData? clean = groups[0].Clean is null
            ? null
            : WithinGroups.Of(Array.ConvertAll(groups, group => group.Best), subjects, execution);
        return new CleanedGroup(AllGroups, raw, clean);
    }
}

/// <summary>A cleaned data set, with what is known of its samples and features.</summary>
internal sealed record CleanedStudy(
    CleanedData Data,
    SampleDesign Design,
    FeatureAnnotation Features,
    CorrAdjustOptions Options,
    Execution Execution
);
