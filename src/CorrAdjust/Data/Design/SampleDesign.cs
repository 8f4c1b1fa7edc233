namespace CorrAdjustNet;

/// <summary>A known covariate: a number, or categories whose first level is the baseline.</summary>
internal sealed record Covariate(string Name, string[]? Levels)
{
    /// <summary>Whether its effect is to stay in the cleaned data, in place of being removed.</summary>
    public bool IsProtected { get; init; }

    public int Terms => Levels is null ? 1 : Levels.Length - 1;
}

/// <summary>What is known of each sample. Preprocessing, splits and tests all ask this.</summary>
/// <param name="Groups">Correlations are taken within each.</param>
/// <param name="Covariates">Perhaps none.</param>
/// <param name="CovariateValues">For each covariate and sample: the number, or the position of the level.</param>
/// <param name="Traits">Empty if the job tests none.</param>
internal sealed record SampleDesign(Grouping Groups, Covariate[] Covariates, double[][] CovariateValues, Trait[] Traits)
{
    public const string DefaultGroup = "all_samp";

    /// <summary>Stands for the mean over groups or collections in result tables.</summary>
    public const string Mean = "mean";

    /// <summary>Null if nothing names them.</summary>
    public Subjects? Subjects { get; init; }

    /// <summary>Those of the sample annotation, if traits were read from it.</summary>
    public IReadOnlyList<string> Headings { get; init; } = [];

    /// <summary>The heading of the groups in the sample annotation.</summary>
    public string GroupHeading { get; init; } = "group";

    /// <summary>Whether tests across the groups allow for them, in place of testing them.</summary>
    public bool AdjustsForGroups { get; init; }

    /// <summary>The counts that size factors rest on, if those are not the fitted features. Otherwise null.</summary>
    public FeatureMatrix? Anchors { get; init; }

    /// <summary>Whether the caller has said that there are no subjects.</summary>
    public bool AreIndependent { get; init; }

    public Variation Variation { get; init; }

    /// <summary>The samples by subject; null if no subject has more than one.</summary>
    public Grouping? Repeats => Subjects is { HaveRepeats: true } ? Subjects.Samples : null;

    public static Grouping OneGroup(int samples) => Grouping.Of(Enumerable.Repeat(DefaultGroup, samples));

    public SampleDesign Select(int[] rows)
    {
        return this with
        {
            Groups = Groups.Select(rows),
            Subjects = Subjects?.Select(rows),
            Anchors = Anchors?.SelectSamples(rows),
            CovariateValues = Array.ConvertAll(CovariateValues, Chosen),
            Traits = Array.ConvertAll(Traits, trait => trait.Select(rows)),
        };

        T[] Chosen<T>(T[] values) => Array.ConvertAll(rows, row => values[row]);
    }

    /// <summary>All samples as one group, with their groups as the first trait.</summary>
    public SampleDesign WithGroupsAsTrait()
    {
        string?[] labels = Array.ConvertAll(Groups.GroupOf, group => Groups.Names[group]);
        var groups = new Trait(GroupHeading, labels, null) { IsAdjustedFor = AdjustsForGroups };
        return this with { Groups = OneGroup(labels.Length), Traits = [groups, .. Traits] };
    }

    /// <summary>All samples as one group, with their groups as the first covariate.</summary>
    public SampleDesign WithGroupsAsCovariate() =>
        this with
        {
            Groups = OneGroup(Groups.GroupOf.Length),
            Covariates = [new Covariate(GroupHeading, Groups.Names), .. Covariates],
            CovariateValues = [Array.ConvertAll(Groups.GroupOf, group => (double)group), .. CovariateValues],
        };

    public SampleDesign OnlyProtected() => KeepingCovariates(covariate => covariate.IsProtected);

    public SampleDesign KeepingCovariates(Func<Covariate, bool> isKept) =>
        this with
        {
            Covariates = [.. Covariates.Where(isKept)],
            CovariateValues = [.. CovariateValues.Where((_, c) => isKept(Covariates[c]))],
        };

    /// <summary>With only the covariates that vary among these samples, and only the levels that they have.</summary>
    public SampleDesign AsFarAsItVaries()
    {
        List<Covariate> covariates = [];
        List<double[]> values = [];
        foreach (var (covariate, own) in Covariates.Zip(CovariateValues))
        {
            double[] present = [.. own.Distinct()];
            if (present.Length == 1)
                continue;
            string[]? levels = covariate.Levels is { } all ? Array.ConvertAll(present, level => all[(int)level]) : null;
            covariates.Add(covariate with { Levels = levels });
            values.Add(levels is null ? own : Array.ConvertAll(own, level => (double)Array.IndexOf(present, level)));
        }
        return this with { Covariates = [.. covariates], CovariateValues = [.. values] };
    }

    /// <summary>Samples × terms: a column for a number, and an indicator for each level but the first.</summary>
    public Columns CovariateTerms()
    {
        var terms = new Columns(Groups.GroupOf.Length, Covariates.Sum(covariate => covariate.Terms));
        int first = 0;
        foreach (var (covariate, values) in Covariates.Zip(CovariateValues))
        {
            for (int i = 0; i < values.Length; i++)
            {
                if (covariate.Levels is null)
                    terms[first][i] = values[i];
                else if (values[i] > 0)
                    terms[first + (int)values[i] - 1][i] = 1;
            }
            first += covariate.Terms;
        }
        return terms;
    }
}
