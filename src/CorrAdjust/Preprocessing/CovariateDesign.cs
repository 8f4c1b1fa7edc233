namespace CorrAdjustNet;

/// <summary>A known covariate: a number, or categories whose first level is the baseline.</summary>
internal sealed record Covariate(string Name, string[]? Levels)
{
    public int Terms => Levels is null ? 1 : Levels.Length - 1;
}

/// <summary>Turns covariates into columns for regression.</summary>
internal static class CovariateDesign
{
    public static Covariate[] Learn(
        FeatureMatrix data,
        SampleAnnotation? samples,
        IReadOnlyList<string> names,
        IReadOnlyList<string> categorical,
        Reporter reporter
    ) =>
        [
            .. names
                .Select(name => Variable(data, samples, name))
                .Select(variable => Describe(variable, IsDeclaredCategorical(variable, categorical), reporter)),
        ];

    public static bool IsDeclaredCategorical(SampleVariable variable, IReadOnlyList<string> categorical) =>
        categorical.Any(name => Wording.Heading(name) == Wording.Heading(variable.Name));

    /// <summary>Samples × terms.</summary>
    public static Columns Encode(Covariate[] covariates, FeatureMatrix data, SampleAnnotation? samples)
    {
        var design = new Columns(data.SampleCount, covariates.Sum(covariate => covariate.Terms));
        int term = 0;
        foreach (Covariate covariate in covariates)
        {
            SampleVariable variable = Variable(data, samples, covariate.Name);
            for (int i = 0; i < design.Rows; i++)
            {
                int level = covariate.Levels is null ? 0 : Array.IndexOf(covariate.Levels, variable.Texts[i]);
                if (level < 0)
                {
                    throw new CorrAdjustException(
                        $"{variable.Place(i)}: the level {Wording.Quote(variable.Texts[i])} was not seen in "
                            + $"training ({Wording.Few(covariate.Levels!, 8)}), so its effect is unknown. "
                            + $"Remove its samples, or fit again with them."
                    );
                }
                if (covariate.Levels is null && double.IsNaN(variable.Numbers[i]))
                {
                    throw new CorrAdjustException(
                        $"{variable.Place(i)}: {Wording.Quote(variable.Texts[i])} is not a number, "
                            + $"but this covariate was numeric in training. Correct the value."
                    );
                }
                if (covariate.Levels is null)
                    design[term][i] = variable.Numbers[i];
                else if (level > 0)
                    design[term + level - 1][i] = 1;
            }

            term += covariate.Terms;
        }

        return design;
    }

    /// <summary>
    /// A basis of the group indicators, then the design. Refuses covariates that cannot be told apart.
    /// </summary>
    public static Basis WithGroups(Covariate[] covariates, Columns design, Grouping groups)
    {
        if (design.Count + groups.Count + 3 > design.Rows)
        {
            throw new CorrAdjustException(
                $"The covariates ({Wording.Few(covariates.Select(covariate => covariate.Name))}) take "
                    + $"{design.Count} degrees of freedom, too many for {design.Rows} samples. "
                    + $"Use fewer covariates, or merge their levels."
            );
        }
        var indicators = new Columns(design.Rows, groups.Count);
        for (int i = 0; i < design.Rows; i++)
            indicators[groups.GroupOf[i]][i] = 1;
        var joint = new Columns(design.Rows, groups.Count + design.Count, [.. indicators.Values, .. design.Values]);
        var basis = new Basis(joint);
        if (basis.Dependent.Count == 0)
            return basis;

        string[] owners =
        [
            .. groups.Names.Select(_ => "the groups"),
            .. covariates.SelectMany(covariate => Enumerable.Repeat(Wording.Quote(covariate.Name), covariate.Terms)),
        ];
        int culprit = basis.Dependent[0];
        double[] recipe = basis.Solve(joint[culprit]);
        string[] partners =
        [
            .. Enumerable
                .Range(0, culprit)
                .Where(c =>
                    Math.Abs(recipe[c]) > 1e-8 * recipe.Max(Math.Abs)
                    && (
                        c >= groups.Count
                        || recipe[..groups.Count].Max() - recipe[..groups.Count].Min() > 1e-8 * recipe.Max(Math.Abs)
                    )
                )
                .Select(c => owners[c])
                .Distinct()
                .Except([owners[culprit]]),
        ];
        throw new CorrAdjustException(
            $"The covariate {owners[culprit]} is collinear with "
                + $"{(partners.Length > 0 ? string.Join(" and ", partners) : "the other covariates")}, "
                + $"so their effects cannot be told apart. Leave it out."
        );
    }

    private static SampleVariable Variable(FeatureMatrix data, SampleAnnotation? samples, string name)
    {
        if (samples is null)
        {
            throw new CorrAdjustException(
                $"The covariate {Wording.Quote(name)} needs a sample annotation (--samples) with that column."
            );
        }
        var variable = new SampleVariable(samples, samples.Table.Require(name), samples.RowsOf(data));
        return Array.FindIndex(variable.Texts, NumberReader.IsMissing) is not (>= 0 and int missing)
            ? variable
            : throw new CorrAdjustException(
                $"{variable.Place(missing)}: the covariate is missing for the sample "
                    + $"{Wording.Quote(data.Samples[missing])}. Fill it in, or remove the sample."
            );
    }

    private static Covariate Describe(SampleVariable variable, bool isCategorical, Reporter reporter)
    {
        string[] levels = [.. variable.Texts.Distinct()];
        if (levels.Length == 1 || (variable.IsNumeric && variable.Numbers.Distinct().Count() == 1))
        {
            throw new CorrAdjustException(
                $"The covariate {Wording.Quote(variable.Name)} is {Wording.Quote(levels[0])} for every sample, "
                    + $"so it explains nothing. Leave it out."
            );
        }
        if (isCategorical)
            return new Covariate(variable.Name, levels);
        if (
            !variable.IsNumeric
            && 2 * variable.Numbers.Count(double.IsNaN) < variable.Numbers.Length
            && Array.FindIndex(variable.Numbers, double.IsNaN) is int odd
        )
        {
            throw new CorrAdjustException(
                $"{variable.Place(odd)}: {Wording.Quote(variable.Texts[odd])} is not a number, "
                    + $"but most of this covariate is. "
                    + $"Correct it, or declare the column categorical (--categorical, FitOptions.Categorical)."
            );
        }
        if (variable.IsNumeric && levels.Length is > 2 and <= 12 && variable.Numbers.All(double.IsInteger))
        {
            reporter.Warn(
                WarningKind.SampleVariable,
                $"The covariate {Wording.Quote(variable.Name)} has only {levels.Length} whole values and is "
                    + $"fitted as a number. If they are labels, such as batches, "
                    + $"declare it categorical (--categorical, FitOptions.Categorical)."
            );
        }
        return new Covariate(variable.Name, variable.IsNumeric ? null : levels);
    }
}
