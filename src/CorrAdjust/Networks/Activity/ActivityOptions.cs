namespace CorrAdjustNet;

/// <summary>Options of Activity.</summary>
public sealed record ActivityOptions
{
    /// <summary>Columns of the sample annotation that are categories although they hold numbers.</summary>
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

    /// <summary>Columns of the sample annotation that the tests of traits allow for, beside the training covariates.</summary>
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
}
