namespace CorrAdjustNet;

/// <summary>The regression on groups and covariates.</summary>
internal static class CovariateDesign
{
    /// <summary>
    /// A basis of the group indicators, then the design. Refuses covariates that cannot be told apart.
    /// </summary>
    public static Basis WithGroups(Covariate[] covariates, Columns design, Grouping groups)
    {
        if (design.Count + groups.Count + 3 > design.Rows)
        {
            string names = Wording.Few(covariates.Select(covariate => covariate.Name));
            throw new CorrAdjustException(
                $"The covariates ({names}) take {design.Count} degrees of freedom, "
                    + $"too many for {design.Rows} samples. Use fewer covariates, or merge their levels."
            );
        }

        Columns joint = AfterGroups(design, groups);
        var basis = new Basis(joint);
        if (basis.Dependent is [int culprit, ..])
            throw Collinear(covariates, groups.Count, culprit, basis.Solve(joint[culprit]));
        return basis;
    }

    /// <summary>For each term: 0 if it is protected, and otherwise 1.</summary>
    public static double[] SharesRemoved(Covariate[] covariates) =>
        [.. covariates.SelectMany(covariate => Enumerable.Repeat(covariate.IsProtected ? 0.0 : 1, covariate.Terms))];

    public static Columns AfterGroups(Columns design, Grouping groups)
    {
        var indicators = new Columns(design.Rows, groups.Count);
        for (int i = 0; i < design.Rows; i++)
            indicators[groups.GroupOf[i]][i] = 1;
        return indicators.Beside(design);
    }

    /// <summary>
    /// Names the owners of the columns that the culprit is made of. The recipe gives each one's part.
    /// </summary>
    private static CorrAdjustException Collinear(Covariate[] covariates, int groups, int culprit, double[] recipe)
    {
        string[] ownerOf =
        [
            .. Enumerable.Repeat("the groups", groups),
            .. covariates.SelectMany(covariate => Enumerable.Repeat(Wording.Quote(covariate.Name), covariate.Terms)),
        ];
        double negligible = 1e-8 * recipe.Max(Math.Abs);

        // Equal parts of every group are only an intercept.
        bool involvesGroups = recipe[..groups].Max() - recipe[..groups].Min() > negligible;
        string[] partners =
        [
            .. Enumerable
                .Range(0, culprit)
                .Where(column => Math.Abs(recipe[column]) > negligible && (column >= groups || involvesGroups))
                .Select(column => ownerOf[column])
                .Except([ownerOf[culprit]]),
        ];
        string others = partners.Length > 0 ? string.Join(" and ", partners) : "the other covariates";
        string advice = involvesGroups
            ? $" If it says which samples belong together, give it as {Option("WithSubjects")}."
            : "";
        return new(
            $"The covariate {ownerOf[culprit]} is collinear with {others}, "
                + $"so their effects cannot be told apart. Leave it out.{advice}"
        );
    }
}
