namespace CorrAdjustNet;

/// <summary>Options of Compare.</summary>
public sealed record CompareOptions
{
    /// <summary>
    /// The covariates, the candidate PCs and whether to draw.
    /// A method or a choice of PCs that is set here joins the comparison. Splits and permutations do not apply.
    /// </summary>
    public FitOptions Fit
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(Fit));
    } = new();

    /// <summary>
    /// Which of <c>covariates</c>, <c>top-pcs</c>, <c>first-n</c>, <c>greedy</c>, <c>weighted</c>, <c>shrink</c> and
    /// <c>learned</c> to compare. By default all but first-n. <c>raw</c> is always compared.
    /// </summary>
    public IReadOnlyList<string>? Methods
    {
        get;
        init => field = CandidateMethods.CheckNames(value);
    }

    /// <summary>
    /// Matrices of the same samples and features that were corrected elsewhere, by name. Each is preprocessed on its
    /// own.
    /// </summary>
    public IReadOnlyDictionary<string, FeatureMatrix> With
    {
        get;
        init => field = CandidateMethods.CheckExternal(value);
    } = new Dictionary<string, FeatureMatrix>();

    /// <summary>Further collections to judge by, which no method is fitted to.</summary>
    public IReadOnlyList<ReferenceCollection> JudgeBy
    {
        get;
        init => field = [.. value];
    } = [];

    /// <summary>The command that asked for this, to be shown in the report.</summary>
    public string? CommandLine { get; init; }
}
