namespace CorrAdjustNet;

/// <summary>Where a legend goes.</summary>
public enum LegendPlace
{
    /// <summary>Under the panel, where it hides no data.</summary>
    Below,

    /// <summary>Inside the panel.</summary>
    UpperLeft,

    /// <summary>Inside the panel.</summary>
    UpperRight,

    /// <summary>Inside the panel.</summary>
    LowerLeft,

    /// <summary>Inside the panel.</summary>
    LowerRight,

    /// <summary>No legend.</summary>
    None,
}

/// <summary>The look of a figure. Sizes of text are in points.</summary>
public record FigureOptions
{
    /// <summary>Goes at the top left. A model's methods use its own title by default.</summary>
    public string? Title { get; init; }

    /// <summary>Of one panel, in inches: 5.6 by default.</summary>
    public double PanelWidth
    {
        get;
        init => field = Within(value, 2, 40);
    } = 5.6;

    /// <summary>Of one panel, in inches: 4.8 by default.</summary>
    public double PanelHeight
    {
        get;
        init => field = Within(value, 2, 40);
    } = 4.8;

    /// <summary>Of a PNG: 300 by default.</summary>
    public int Dpi
    {
        get;
        init => field = (int)Within(value, 30, 1200);
    } = 300;

    /// <summary>Of axis labels, 11 by default; other text follows.</summary>
    public double FontSize
    {
        get;
        init => field = Within(value, 4, 48);
    } = 11;

    /// <summary>9.5 by default.</summary>
    public double LegendFontSize
    {
        get;
        init => field = Within(value, 4, 48);
    } = 9.5;

    /// <summary>Below by default.</summary>
    public LegendPlace Legend { get; init; }

    /// <summary>
    /// Colours such as <c>#0072B2</c>, used in turn. The default is Okabe and Ito's, safe for colour-blind readers.
    /// </summary>
    public IReadOnlyList<string>? Palette
    {
        get;
        init =>
            field =
                value is null ? null
                : value.Count > 0
                && value.All(colour => colour is ['#', _, _, _, _, _, _] && colour.Skip(1).All(char.IsAsciiHexDigit))
                    ? [.. value]
                : throw OptionProblem.Refuse(
                    $"{Option(nameof(Palette))} needs at least one colour, each as #RRGGBB.",
                    nameof(Palette)
                );
    }

    private protected static double Within(
        double value,
        double least,
        double most,
        [System.Runtime.CompilerServices.CallerMemberName] string name = ""
    ) => OptionProblem.Check(value, value >= least && value <= most, Invariant($"from {least} to {most}"), name);
}

/// <summary>
/// The look of a volcano plot. The palette's first colour marks significant features, its second the rest.
/// </summary>
public sealed record VolcanoOptions : FigureOptions
{
    /// <summary>How many of the most significant features to label in each panel: 8 by default.</summary>
    public int AnnotateFeatures
    {
        get;
        init => field = (int)Within(value, 0, 200);
    } = 8;

    /// <summary>8 by default.</summary>
    public double LabelFontSize
    {
        get;
        init => field = Within(value, 4, 48);
    } = 8;

    /// <summary>Gives a feature's label. By default its name.</summary>
    public Func<FeatureScore, string>? LabelFormatter { get; init; }
}

/// <summary>
/// The look of a correlation distribution plot. The palette's first colour is for Clean, its second for Raw.
/// </summary>
public sealed record CorrDistrOptions : FigureOptions
{
    /// <summary>The pairs to show. By default those that were scored.</summary>
    public PairSubset? PairsSubset { get; init; }
}
