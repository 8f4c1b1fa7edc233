namespace CorrAdjustNet;

/// <summary>Options of Consensus.</summary>
public record StudiesOptions
{
    /// <summary>How a study without a model is fitted.</summary>
    public FitOptions Fit
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(Fit));
    } = new();

    /// <summary>The graph, the clustering and the figures.</summary>
    public NetworkOptions Network
    {
        get;
        init => field = value?.WithoutGivenModules() ?? throw new ArgumentNullException(nameof(Network));
    } = new();
}
