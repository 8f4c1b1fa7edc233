namespace CorrAdjustNet;

/// <summary>Options of Run.</summary>
public sealed record RunOptions
{
    /// <summary>
    /// Options of the fit. With no test data and no splits asked for, Run makes three where the samples allow.
    /// </summary>
    public FitOptions Fit
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(Fit));
    } = new();

    /// <summary>
    /// Samples that the fit does not see, on which the gain is checked. The sample annotation must list them too.
    /// </summary>
    public FeatureMatrix? TestData { get; init; }

    /// <summary>How many of the strongest pairs to export for each group. 10,000 by default.</summary>
    public int TopPairs
    {
        get;
        init => field = OptionProblem.Check(value, value >= 1, "at least 1");
    } = 10_000;

    /// <summary>How each group's modules are found, or null for no network. Figures follow <see cref="Fit"/>.</summary>
    public NetworkOptions? Network
    {
        get;
        init => field = value?.WithoutGivenModules();
    } = new();

    /// <summary>The form of <c>data_clean.tsv</c>.</summary>
    public CleanDataOptions CleanData
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(CleanData));
    } = new();

    /// <summary>The command that asked for this run, to be shown in the report.</summary>
    public string? CommandLine { get; init; }

    /// <summary>Of the data, once it is cleaned. A learned correction is judged on one more.</summary>
    internal int FurtherCopies =>
        CleanData.FurtherCopies + (Fit.Method is SearchMethod.Learned or SearchMethod.Auto ? 1 : 0);
}
