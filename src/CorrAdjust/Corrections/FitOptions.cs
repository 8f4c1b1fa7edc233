namespace CorrAdjustNet;

/// <summary>Options of Fit.</summary>
public sealed record FitOptions
{
    /// <summary>How the correction is found. Greedy by default.</summary>
    public SearchMethod? Method
    {
        get;
        init => field = OptionProblem.CheckDefined(value);
    }

    /// <summary>
    /// How many leading PCs are candidates; by default those up to the knee of the variance curve. For
    /// <see cref="SearchMethod.TopPcs"/>, how many to remove.
    /// </summary>
    public int? NPCs
    {
        get;
        init => field = OptionProblem.Check(value, value is null or >= 1, "at least 1");
    }

    /// <summary>How many PCs the search removes before it looks for the peak. By default every candidate.</summary>
    public int? NIters
    {
        get;
        init => field = OptionProblem.Check(value, value is null or >= 1, "at least 1");
    }

    /// <summary>
    /// Ends a search among PCs once the validation score has been past its peak for three iterations. It is faster, and
    /// may choose fewer PCs. By default only a search among more than 40 candidates does so.
    /// </summary>
    public bool StopEarly { get; init; }

    /// <summary>Your own choice of PCs, from 0, in place of any method. An empty list removes none.</summary>
    public IReadOnlyList<int>? RemovePCs
    {
        get;
        init =>
            field = OptionProblem.Check(value, value is null || ArePCs(value), "distinct numbers from 0")?.ToArray();
    }

    /// <summary>Columns of the sample annotation to regress out before PCA. Later data must come with them too.
    /// </summary>
    public IReadOnlyList<string> Covariates
    {
        get;
        init => field = [.. value];
    } = [];

    /// <summary>Columns of the sample annotation whose numbers are labels, such as batches 1, 2 and 3.</summary>
    public IReadOnlyList<string> Categorical
    {
        get;
        init => field = [.. value];
    } = [];

    /// <summary>Covariates and traits to take only as amounts, although they have few values, or seem to be censored times.</summary>
    public IReadOnlyList<string> Numeric
    {
        get;
        init => field = [.. value];
    } = [];

    /// <summary>
    /// Columns of the sample annotation that the tests of traits allow for, beside the fit's covariates. They stay in the
    /// data, and are not tested themselves.
    /// </summary>
    public IReadOnlyList<string> Adjust
    {
        get;
        init => field = [.. value];
    } = [];

    /// <summary>
    /// A column of censored times and then that of their events, for a Cox model; or several such pairs. "status=2" names the
    /// value that means an event. The usual headings are recognised anyway, unless this is only "none".
    /// </summary>
    public IReadOnlyList<string> Survival
    {
        get;
        init =>
            field = [.. OptionProblem.Check(value, TraitChoices.AreTimesAndEvents(value), TraitChoices.PairsOfColumns)];
    } = [];

    /// <summary>
    /// Columns of the sample annotation whose effect stays in the cleaned data. The correction is found on, and applied to,
    /// what they do not explain.
    /// </summary>
    public IReadOnlyList<string> Protect
    {
        get;
        init => field = [.. value];
    } = [];

    /// <summary>What is correlated if subjects have several samples. By default all variation.</summary>
    public Variation Variation
    {
        get;
        init => field = OptionProblem.CheckDefined(value);
    }

    /// <summary>
    /// Does the correction help on unseen samples? Repeats the fit on this many random halves, and scores the other
    /// half.
    /// </summary>
    public int Splits
    {
        get;
        init => field = OptionProblem.Check(value, value >= 0, "0 or more");
    }

    /// <summary>
    /// Do the reference sets have any link to this data? Repeats the search under this many shuffles of the feature
    /// names.
    /// </summary>
    public int Permutations
    {
        get;
        init => field = OptionProblem.Check(value, value >= 0, "0 or more");
    }

    /// <summary>Write figures, if the model has an output folder. On by default.</summary>
    public bool Plots { get; init; } = true;

    /// <summary>Write each figure as SVG too.</summary>
    public bool Svg { get; init; }

    /// <summary>As in <c>summary.json</c>.</summary>
    internal string MethodName => RemovePCs is null ? (Method ?? SearchMethod.Greedy).Name() : "remove-pcs";

    /// <summary>Whether the sheet is one of several studies', and so may lack the columns named for the traits.</summary>
    internal bool IsOfSeveralSheets { get; init; }

    /// <summary>Whether the method would use gene sets.</summary>
    internal bool WantsSets => Method == SearchMethod.Auto || Methods.Of(this).UsesReference;

    internal TraitChoices Traits => new(Categorical, Numeric, Adjust, Survival) { MayLack = _ => IsOfSeveralSheets };

    /// <summary>With the choices that a network of the same job has made, so that both test the traits alike.</summary>
    internal FitOptions Following(TraitChoices? network)
    {
        TraitChoices joint = network?.After(Traits) ?? Traits;
        return this with
        {
            Categorical = joint.Categorical,
            Numeric = joint.Numeric,
            Adjust = joint.Adjust,
            Survival = joint.Survival,
        };
    }

    /// <summary>Refuses options that are each valid but do not go together.</summary>
    internal void CheckTogether()
    {
        if (NIters > NPCs)
        {
            throw OptionProblem.Refuse(
                $"{Option(nameof(NIters))} cannot exceed {Option(nameof(NPCs))}, "
                    + $"since each iteration removes one candidate."
            );
        }
        if (RemovePCs is not null && Method is not null)
        {
            throw OptionProblem.Refuse(
                $"{Option(nameof(RemovePCs))} takes the place of a method. Leave out {Option(nameof(Method))}."
            );
        }

        string? ofSearch =
            NIters is not null ? nameof(NIters)
            : StopEarly ? nameof(StopEarly)
            : null;
        if (ofSearch is not null && Method != SearchMethod.Auto && !Methods.Of(this).SearchesPCs)
            throw OptionProblem.Refuse($"{Option(ofSearch)} applies only to a search among PCs. Leave it out.");
    }

    /// <summary>Refuses what needs known pairs, if there are none.</summary>
    internal void CheckWith(ReferenceCollection[] collections)
    {
        if (collections.Length > 0)
            return;
        if (WantsSets && Method != SearchMethod.Shrink)
        {
            throw OptionProblem.Refuse(
                $"The method {MethodName} needs known pairs, and the built-in gene sets do not fit these features. "
                    + $"Give the reference sets with {Option("Collections")}, "
                    + $"or choose {Option(nameof(Method), SearchMethod.Shrink)}, {Option(nameof(Method), SearchMethod.TopPcs)} or {Option(nameof(RemovePCs))}."
            );
        }
        if (Splits + Permutations > 0)
        {
            throw OptionProblem.Refuse(
                $"{Option(nameof(Splits))} and {Option(nameof(Permutations))} need known pairs. Give gene sets, "
                    + $"or leave them out."
            );
        }
    }

    /// <summary>These options, as far as they apply to a method.</summary>
    internal FitOptions For(SearchMethod method)
    {
        FitOptions chosen = this with { Method = method, RemovePCs = null };
        return Methods.Of(chosen).SearchesPCs ? chosen : chosen with { NIters = null, StopEarly = false };
    }

    private static bool ArePCs(IReadOnlyList<int> pcs) => pcs.All(pc => pc >= 0) && pcs.Distinct().Count() == pcs.Count;
}
