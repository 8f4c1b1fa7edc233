namespace CorrAdjustNet;

/// <summary>A matrix with samples in rows, matched to its features and its samples' design.</summary>
/// <param name="Matrix">For a model, in the order of its features.</param>
/// <param name="Features">Has a row for each of the matrix's features. For training, it may have more.</param>
/// <param name="Design">In the order of the matrix's samples.</param>
internal sealed record Dataset(FeatureMatrix Matrix, FeatureAnnotation Features, SampleDesign Design)
{
    /// <summary>The matrix's columns, listed as the caller had them. Only data for a model is reordered.</summary>
    public int[] CallerOrder { get; init; } = [];

    /// <summary>Where the sample annotation had the groups, if the caller said.</summary>
    public string? GroupColumn { get; init; }

    public Exclusions Exclusions { get; init; } = Exclusions.None;

    /// <summary>The caller's matrix, which stays in memory beside any copy.</summary>
    public required FeatureMatrix Given { get; init; }
}

/// <summary>The samples that a fit left out, which stay out when its model is applied to the same study.</summary>
/// <param name="Named">Those that the user named, or that were incomplete.</param>
/// <param name="Unchosen">Those that lacked the values which the user chose in the sample annotation.</param>
internal sealed record Exclusions(string[] Named, string[] Unchosen)
{
    public static Exclusions None { get; } = new([], []);
}

/// <summary>How a model was told to treat subjects.</summary>
/// <param name="Column">Null if no subject had several samples, and <see cref="None"/> if the caller ruled them out.</param>
/// <param name="Variation">What is correlated.</param>
internal sealed record SubjectChoice(string? Column = null, Variation Variation = default)
{
    public const string None = "none";

    public static SubjectChoice Of(SampleDesign design) =>
        new(
            design.AreIndependent ? None
                : design.Repeats is null ? null
                : design.Subjects!.Column,
            design.Variation
        );
}

/// <summary>What a model, fitted or about to be, expects of further data.</summary>
/// <param name="Features">In pair order.</param>
/// <param name="Dropped">Features that the filters left out, which the data may still have.</param>
/// <param name="Groups">Those of the training samples.</param>
/// <param name="GroupColumn">Where the sample annotation had the groups, if the caller said.</param>
/// <param name="Covariates">With the levels seen in training.</param>
/// <param name="Exclusions">Samples that stay out.</param>
internal sealed record DataSchema(
    FeatureAnnotation Features,
    string[] Dropped,
    IReadOnlyList<string> Groups,
    string? GroupColumn,
    Covariate[] Covariates,
    Exclusions Exclusions
)
{
    public SubjectChoice Subjects { get; init; } = new();

    /// <summary>The ids of the features that size factors rest on, if those are not the fitted ones.</summary>
    public string[] Anchors { get; init; } = [];
}
