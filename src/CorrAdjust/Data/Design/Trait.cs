namespace CorrAdjustNet;

/// <summary>A column of the sample annotation that PCs, modules and features are tested against.</summary>
/// <param name="Name">Its heading.</param>
/// <param name="Labels">Each sample's value as text; null where it is missing.</param>
/// <param name="Numbers">The same as numbers; null for categories.</param>
internal sealed record Trait(string Name, string?[] Labels, double[]? Numbers)
{
    /// <summary>The samples or subjects that a number needs, on average, to count as a level.</summary>
    public const int UnitsOfALevel = 3;

    /// <summary>What it is known by in other studies.</summary>
    public string Meaning { get; init; } = Wording.Heading(Name) is { Length: > 0 } heading ? heading : Name;

    /// <summary>Whether its values are levels: categories, or a few numbers that recur.</summary>
    public bool HasLevels { get; init; } = Numbers is null;

    /// <summary>For categories that have an order, each sample's place in it, or NaN. Otherwise null.</summary>
    public double[]? Ranks { get; init; }

    /// <summary>If its numbers are times that may be censored, what ended them. Otherwise null.</summary>
    public Censoring? Censoring { get; init; }

    /// <summary>Whether the tests of the other traits allow for it, in which case it is not tested itself.</summary>
    public bool IsAdjustedFor { get; init; }

    /// <summary>Whether every subject has at most one value.</summary>
    public bool BelongsTo(Grouping subjects) => subjects.Rows.All(rows => LabelsOf(rows).Distinct().Count() <= 1);

    /// <summary>A number such as an age is no level merely because it recurs in each of a subject's samples.</summary>
    public Trait CountedBy(Grouping subjects)
    {
        if (Numbers is null || !HasLevels || !BelongsTo(subjects))
            return this;

        int levels = Labels.OfType<string>().Distinct().Count();
        int withValue = subjects.Rows.Count(rows => LabelsOf(rows).Any());
        return this with { HasLevels = UnitsOfALevel * levels <= withValue };
    }

    public IEnumerable<string> LabelsOf(int[] rows) => rows.Select(row => Labels[row]).OfType<string>();

    public Trait Select(int[] rows)
    {
        return this with
        {
            Labels = Chosen(Labels),
            Numbers = Numbers is null ? null : Chosen(Numbers),
            Ranks = Ranks is null ? null : Chosen(Ranks),
            Censoring = Censoring is { Events: { } events } ? Censoring with { Events = Chosen(events) } : Censoring,
        };

        T[] Chosen<T>(T[] values) => Array.ConvertAll(rows, row => values[row]);
    }
}

/// <summary>How each sample's time of follow-up ended.</summary>
/// <param name="Events">True at the event, and false if the time was censored. Null if that is not known.</param>
/// <param name="Account">For the user: which columns were taken, or what is missing.</param>
internal sealed record Censoring(bool[]? Events, string Account);

/// <summary>The caller's word on how the columns of the sample annotation are to be tested.</summary>
/// <param name="Categorical">Columns whose numbers are labels.</param>
/// <param name="Numeric">Columns whose few numbers are only amounts.</param>
/// <param name="Adjust">Covariates of the tests.</param>
/// <param name="Survival">Columns of times and of events, in turn.</param>
internal sealed record TraitChoices(
    IReadOnlyList<string> Categorical,
    IReadOnlyList<string> Numeric,
    IReadOnlyList<string> Adjust,
    IReadOnlyList<string> Survival
)
{
    /// <summary>In place of columns: adjust for nothing, or take nothing for survival.</summary>
    public const string None = "none";

    public const string PairsOfColumns = "a column of times and one of events, or none";

    /// <summary>Whether a sheet may lack a column: one that only the fit named, or any if it is one of several studies.</summary>
    public Func<string, bool> MayLack { get; init; } = _ => false;

    /// <summary>Every column that is named.</summary>
    public IEnumerable<string> Columns =>
        Categorical.Concat(Numeric).Concat(Adjust).Concat(Survival.Select(name => name.Split('=')[0])).Except([None]);

    public static bool AreTimesAndEvents(IReadOnlyList<string> columns) => columns is [None] || columns.Count % 2 == 0;

    /// <summary>These choices, and the fit's where they are silent.</summary>
    public TraitChoices After(TraitChoices fit) =>
        this with
        {
            Categorical = [.. Categorical.Union(fit.Categorical.Except(Numeric))],
            Numeric = [.. Numeric.Union(fit.Numeric.Except(Categorical))],
            Adjust = Adjust.Count > 0 ? Adjust : fit.Adjust,
            Survival = Survival.Count > 0 ? Survival : fit.Survival,
            MayLack = name => MayLack(name) || !Columns.Contains(name),
        };
}
