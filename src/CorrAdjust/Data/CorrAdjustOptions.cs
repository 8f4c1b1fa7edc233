namespace CorrAdjustNet;

/// <summary>How the enrichment of highly ranked pairs becomes one score.</summary>
public enum ScoreMetric
{
    /// <summary>The mean over features of −log10 of the adjusted p-value.</summary>
    EnrichmentBased,

    /// <summary>BP@K: balanced precision among the highly ranked pairs, 0.5 by chance and 1 at best.</summary>
    BalancedPrecisionAtK,
}

/// <summary>What the values of a table are.</summary>
public enum DataScale
{
    /// <summary>Read counts. They are normalised for depth within each feature type, and become log2(x + 1).</summary>
    Counts,

    /// <summary>Normalised amounts, such as TPM or intensities. Logarithms are taken.</summary>
    Linear,

    /// <summary>Logarithms, or anything else that is to be used as it is.</summary>
    Log,

    /// <summary>Logarithms of counts with the depth still in, such as log2(count + 1). They are treated as the counts would be.</summary>
    LoggedCounts,
}

/// <summary>Which features and values give a sample its size factor.</summary>
public enum SizeFactorEstimator
{
    /// <summary>The features that are positive in every training sample.</summary>
    Standard,

    /// <summary>Each sample's positive counts, for sparse data. Zeros count as 1 in a geometric mean.</summary>
    PositiveCounts,
}

/// <summary>What a model does with missing values.</summary>
public enum MissingValues
{
    /// <summary>They are an error.</summary>
    Refuse,

    /// <summary>The features that have any in the training data are left out.</summary>
    Drop,

    /// <summary>They are filled in from a regularised low-rank fit, in later data too.</summary>
    Impute,
}

/// <summary>The settings of a model or a scorer.</summary>
public sealed record CorrAdjustOptions
{
    internal const double UsualMaxMissing = 0.5;

    /// <summary>
    /// The share of values clamped at each end of a feature: 0.05 by default, 0 for none, and below 0.5.
    /// </summary>
    public double Winsorize
    {
        get;
        init => field = OptionProblem.Check(value, value is >= 0 and < 0.5, "at least 0 and below 0.5");
    } = 0.05;

    /// <summary>The score that the search raises.</summary>
    public ScoreMetric Metric
    {
        get;
        init => field = OptionProblem.CheckDefined(value);
    }

    /// <summary>
    /// A feature is scored if it is in this many training pairs and as many validation pairs. The default, 1000, needs
    /// some 2,000 covered features. With fewer, and no number given here, half of the pairs that any feature has will do.
    /// </summary>
    public int MinPairsToScore
    {
        get;
        init => (field, AdaptsMinPairs) = (OptionProblem.Check(value, value >= 1, "at least 1"), false);
    } = 1000;

    /// <summary>
    /// The species of the data, such as mouse, which gene sets reach through orthologs. By default it is recognised from the ids.
    /// </summary>
    public string? Species
    {
        get;
        init =>
            field = OptionProblem.Check(
                value?.ToLowerInvariant(),
                value is null || GeneCatalogue.AllSpecies.Contains(value.ToLowerInvariant()),
                "one of " + string.Join(", ", GeneCatalogue.AllSpecies)
            );
    }

    /// <summary>Whether the caller left <see cref="MinPairsToScore"/> open.</summary>
    internal bool AdaptsMinPairs { get; init; } = true;

    /// <summary>What the values are. By default that is recognised from the values themselves.</summary>
    public DataScale? Scale
    {
        get;
        init => field = OptionProblem.CheckDefined(value);
    }

    /// <summary>The same for single feature types, in a table of several assays. It takes precedence over <see cref="Scale"/>.</summary>
    public IReadOnlyDictionary<string, DataScale> ScaleByType
    {
        get;
        init => field = value.ToDictionary(each => each.Key, each => OptionProblem.CheckDefined(each.Value));
    } = System.Collections.ObjectModel.ReadOnlyDictionary<string, DataScale>.Empty;

    /// <summary>The data is raw counts: short for a <see cref="Scale"/> of <see cref="DataScale.Counts"/>.</summary>
    public bool Counts { get; init; }

    /// <summary>
    /// Makes the Python package's choices wherever our defaults differ, to reproduce the paper. It is saved with the
    /// model. The manual's page "Coming from Python" lists the differences.
    /// </summary>
    public bool AsPublished { get; init; }

    /// <summary>How counts are normalised.</summary>
    public SizeFactorEstimator SizeFactors
    {
        get;
        init => field = OptionProblem.CheckDefined(value);
    }

    /// <summary>
    /// For counts: leave out the features that reach this count in fewer than half of the training
    /// samples. With 0, only the hardly measured ones are left out.
    /// </summary>
    public double MinCount
    {
        get;
        init => field = OptionProblem.Check(value, value is >= 0 and < double.PositiveInfinity, "0 or more");
    }

    /// <summary>With <see cref="AsPublished"/>: leave out constant features, as is otherwise done anyway, and do not refuse them.</summary>
    public bool DropConstantFeatures { get; init; }

    /// <summary>Keep the features that get no more than stray reads.</summary>
    public bool KeepRare { get; init; }

    /// <summary>Keep only so many features of each type: those that vary most within the groups. By default all.</summary>
    public int? MostVariable
    {
        get;
        init => field = OptionProblem.Check(value, value is null or >= 10, "at least 10");
    }

    /// <summary>What to do with the NaNs of a matrix that allows them. By default they are refused.</summary>
    public MissingValues Missing
    {
        get;
        init => field = OptionProblem.CheckDefined(value);
    }

    /// <summary>
    /// With <see cref="MissingValues.Impute"/>: leave out the features missing in more than this share of the training
    /// samples. By default 0.5.
    /// </summary>
    public double? MaxMissing
    {
        get;
        init => field = OptionProblem.Check(value, value is null or (>= 0 and < 1), "at least 0 and below 1");
    }

    /// <summary>Take each 0 for a missing value, here and in later data.</summary>
    public bool ZeroIsMissing { get; init; }

    /// <summary>
    /// Preprocess new data on its own, even if it seems to be on the training data's scale. It is not saved with a model.
    /// </summary>
    public bool RefitPreprocessing { get; init; }

    /// <summary>Use the samples that the fit left out, if new data has them. It is not saved with a model.</summary>
    public bool IncludeExcluded { get; init; }

    /// <summary>A negative control: permute the feature names within each type, by <see cref="RandomSeed"/>.</summary>
    public bool ShuffleFeatureNames { get; init; }

    /// <summary>The types whose names shuffles and permutation tests permute. Null, the default, is all.</summary>
    public IReadOnlyList<string>? ShuffleFeatureTypes
    {
        get;
        init => field = value is null ? null : [.. value];
    }

    /// <summary>Seeds shuffles, permutations and splits; the search itself is not random.</summary>
    public int RandomSeed { get; init; } = 17;

    /// <summary>Goes at the top left of each figure.</summary>
    public string? Title { get; init; }

    /// <summary>Print progress and warnings to standard error. On by default.</summary>
    public bool Verbose { get; init; } = true;

    /// <summary>How notes, warnings and reports name options. By default as they are named in code.</summary>
    public OptionSpelling? OptionSpelling { get; init; }

    /// <summary>The most threads to use; by default one per core. It never changes a result.</summary>
    public int? Threads
    {
        get;
        init => field = OptionProblem.Check(value, value is null or >= 1, "at least 1");
    }

    /// <summary>
    /// The memory budget in bytes; by default 80% of what the process may use. It never changes a result.
    /// </summary>
    public long? MaxMemory
    {
        get;
        init => field = OptionProblem.Check(value, value is null or >= 1, "a positive number of bytes");
    }

    /// <summary>
    /// What <see cref="MaxMemory"/> is by default: 80% of the machine's memory, or of a container's limit.
    /// </summary>
    public static long DefaultMaxMemory => Execution.DefaultMemoryBudget;

    /// <summary>Null if it is to be recognised.</summary>
    internal DataScale? DeclaredScale => Counts ? DataScale.Counts : Scale ?? (AsPublished ? DataScale.Log : null);

    internal DataScale? DeclaredScaleOf(string type) =>
        ScaleByType.TryGetValue(type, out DataScale own) ? own : DeclaredScale;

    internal Execution ToExecution(CancellationToken cancellation) =>
        new()
        {
            Threads = Math.Min(Threads ?? int.MaxValue, Environment.ProcessorCount),
            MemoryBudget = MaxMemory ?? Execution.DefaultMemoryBudget,
            Cancellation = cancellation,
        };

    /// <summary>Refuses options that are each valid but do not go together.</summary>
    internal void CheckTogether()
    {
        if (MaxMissing is not null && Missing != MissingValues.Impute)
        {
            throw OptionProblem.Refuse(
                $"{Option(nameof(MaxMissing))} applies only if {Option(nameof(Missing))} is impute."
            );
        }

        if (Counts && Scale is not (null or DataScale.Counts))
        {
            throw OptionProblem.Refuse($"{Option(nameof(Counts))} contradicts {Option(nameof(Scale))}. Leave one out.");
        }
        if (DeclaredScale is { } scale && ScaleByType.Count == 0)
            CheckWith(hasCounts: scale is DataScale.Counts or DataScale.LoggedCounts);
    }

    /// <summary>Refuses the options of counts for other values.</summary>
    internal void CheckWith(bool hasCounts)
    {
        if (hasCounts || (MinCount == 0 && SizeFactors == SizeFactorEstimator.Standard))
            return;
        throw OptionProblem.Refuse(
            $"{Option(nameof(MinCount))} and {Option(nameof(SizeFactors))} apply only to counts. "
                + $"Set {Option(nameof(Counts))} too, or leave them out."
        );
    }
}
