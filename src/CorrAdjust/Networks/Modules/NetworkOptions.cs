namespace CorrAdjustNet;

/// <summary>Options of Network.</summary>
public sealed record NetworkOptions
{
    /// <summary>Each feature is joined to so many of its most positively correlated partners. 20 by default.</summary>
    public int Neighbours
    {
        get;
        init => field = OptionProblem.Check(value, value >= 1, "at least 1");
    } = 20;

    /// <summary>
    /// The least correlation of an edge. By default, what an unrelated feature reaches with any partner only 5% of the
    /// time, so that noise forms no modules. With 0, every feature keeps its neighbours.
    /// </summary>
    public double? MinCorr
    {
        get;
        init => field = OptionProblem.Check(value, value is null or (>= 0 and <= 1), "from 0 to 1");
    }

    /// <summary>Higher gives more and smaller modules. By default 1 for each 2,000 features, and at least 1.</summary>
    public double? Resolution
    {
        get;
        init => field = OptionProblem.Check(value, value is null or (> 0 and < 1e6), "above 0 and below a million");
    }

    /// <summary>The features of a smaller cluster are in no module. 20 by default.</summary>
    public int MinSize
    {
        get;
        init => field = OptionProblem.Check(value, value >= 2, "at least 2");
    } = 20;

    /// <summary>
    /// The resamples that are clustered too, so that only what holds together is kept: 20 by default. With 0, all samples are
    /// clustered once.
    /// </summary>
    public int Resamples
    {
        get;
        init => field = OptionProblem.Check(value, value is >= 0 and <= CorrAdjustNet.Resamples.Most, "from 0 to 1000");
    } = CorrAdjustNet.Resamples.Usual;

    /// <summary>Modules that were found elsewhere. Network then describes and tests these, in place of finding its own.</summary>
    public ModuleList? Modules { get; init; }

    /// <summary>Seeds the resamples and the clustering. By default the model's seed.</summary>
    public int? Seed { get; init; }

    /// <summary>
    /// Further gene sets to test the modules for. One with the name of a collection of the model takes its place.
    /// </summary>
    public IReadOnlyList<ReferenceCollection> Collections
    {
        get;
        init => field = ReferenceCollection.CheckList(value);
    } = [];

    /// <inheritdoc cref="ScoreOptions.Correlation"/>
    public CorrelationKind Correlation
    {
        get;
        init => field = OptionProblem.CheckDefined(value);
    }

    /// <summary>How the Clean data is made.</summary>
    public TransformMode Mode { get; init; }

    /// <inheritdoc cref="FitOptions.Plots"/>
    public bool Plots { get; init; } = true;

    /// <inheritdoc cref="FitOptions.Svg"/>
    public bool Svg { get; init; }

    /// <summary>The numbers of the modules that get a figure and a graph of their own, <c>module_k.png</c> and <c>module_k.graphml</c>.</summary>
    public IReadOnlyList<int> DrawModules
    {
        get;
        init => field = [.. OptionProblem.Check(value, value.All(number => number >= 1), "numbers from 1").Distinct()];
    } = [];

    /// <inheritdoc cref="RunOptions.CommandLine"/>
    public string? CommandLine { get; init; }

    /// <summary>Columns of the sample annotation that are categories although they hold numbers, beside those that the fit named.</summary>
    public IReadOnlyList<string> Categorical
    {
        get;
        init => field = [.. value];
    } = [];

    /// <inheritdoc cref="FitOptions.Numeric"/>
    public IReadOnlyList<string> Numeric
    {
        get;
        init => field = [.. value];
    } = [];

    /// <summary>
    /// Columns of the sample annotation that the tests of traits allow for, beside the fit's covariates. They stay in the
    /// data, and are not tested themselves. By default those that the fit named, and with "none" none.
    /// </summary>
    public IReadOnlyList<string> Adjust
    {
        get;
        init => field = [.. value];
    } = [];

    /// <inheritdoc cref="FitOptions.Survival"/>
    public IReadOnlyList<string> Survival
    {
        get;
        init =>
            field = [.. OptionProblem.Check(value, TraitChoices.AreTimesAndEvents(value), TraitChoices.PairsOfColumns)];
    } = [];

    internal TraitChoices Traits => new(Categorical, Numeric, Adjust, Survival);

    internal Origin?[] Inputs => [Modules?.Origin, .. Collections.Select(collection => collection.Origin)];

    /// <summary>For a job that always finds its own modules.</summary>
    internal NetworkOptions WithoutGivenModules() =>
        Modules is null
            ? this
            : throw OptionProblem.Refuse(
                $"Only Network takes {Option("Modules")} among its options. To test given modules in other studies, set that of ReplicateOptions.",
                nameof(Modules)
            );

    internal NetworkOptions Settled(int features, CorrAdjustOptions model) =>
        this with
        {
            Neighbours = Math.Min(Neighbours, features - 1),
            Seed = Seed ?? model.RandomSeed,
        };
}
