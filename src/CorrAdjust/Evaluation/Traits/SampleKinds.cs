namespace CorrAdjustNet;

/// <summary>
/// The kinds of sample that a subject may give, such as tumour and normal tissue. If only some gave both, a subject's mean
/// mostly shows which it gave, so a test between subjects allows for that.
/// </summary>
internal sealed class SampleKinds
{
    // With fewer pairs, an ordinary trait could differ within each by chance.
    private const int FewestWithSeveral = 10;
    private const double LeastShareAllUnlike = 0.9;
    private const int SubjectsOfAKind = 10;

    private readonly (string Heading, double[] IsOfKind)[] indicators;

    public SampleKinds(SampleDesign design)
    {
        Trait[] traits = design.Repeats is { } subjects
            ? Array.FindAll(design.Traits, trait =>
                NamesKinds(trait, subjects, isGroup: trait.Name == design.GroupHeading)
            )
            : [];
        indicators =
        [
            .. from trait in traits
            from kind in trait.Labels.Distinct().Skip(1)
            select (trait.Name, Array.ConvertAll(trait.Labels, label => label == kind ? 1.0 : 0)),
        ];
    }

    /// <summary>Each subject's share of each kind in which subjects differ, and the columns that name those kinds.</summary>
    public (Columns Shares, string[] Headings) SharesOf(Units subjects)
    {
        (string Heading, double[] Shares)[] uneven =
        [
            .. indicators
                .Select(kind => (kind.Heading, Shares: subjects.Of(kind.IsOfKind)))
                .Where(kind => kind.Shares.Distinct().Count() > 1),
        ];
        var shares = new Columns(subjects.Count, uneven.Length, [.. uneven.SelectMany(kind => kind.Shares)]);
        return (shares, [.. uneven.Select(kind => kind.Heading).Distinct()]);
    }

    /// <summary>The groups do, and so does a column of which a subject has each level once. A symptom would recur.</summary>
    private static bool NamesKinds(Trait trait, Grouping subjects, bool isGroup)
    {
        if (trait.IsAdjustedFor || trait.BelongsTo(subjects))
            return false;
        if (isGroup)
            return true;

        string[][] ofSeveral =
        [
            .. subjects.Rows.Select(rows => trait.LabelsOf(rows).ToArray()).Where(own => own.Length > 1),
        ];
        int allUnlike = ofSeveral.Count(own => own.Distinct().Count() == own.Length);
        bool hasFewLevels = SubjectsOfAKind * (trait.Labels.Distinct().Count() - 1) <= subjects.Count;
        return hasFewLevels
            && ofSeveral.Length >= FewestWithSeveral
            && allUnlike >= LeastShareAllUnlike * ofSeveral.Length;
    }
}
