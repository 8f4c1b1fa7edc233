namespace CorrAdjustNet;

/// <summary>One group's rows of a matrix, ready to be correlated.</summary>
/// <param name="Data">All samples × features.</param>
/// <param name="Rows">The group's samples.</param>
/// <param name="Undefined">The features that have no correlations here.</param>
/// <param name="SampleSize">What p-values rest on: the rows, less the degrees of freedom spent.</param>
internal sealed record GroupData(Columns Data, int[] Rows, bool[] Undefined, double SampleSize) : ICorrelated
{
    public int Depth => Rows.Length;

    /// <summary>Where values were imputed, among all samples; null if none was.</summary>
    public Gaps? Gaps { get; init; }

    /// <summary>The positions in <see cref="Rows"/> by subject; null if no subject has more than one.</summary>
    public Grouping? Subjects { get; init; }

    /// <summary>Whether anything has been regressed out or damped, which ties the subjects to each other.</summary>
    public bool IsAdjusted { get; init; }

    /// <summary>Set for tests, if there are subjects. A pair may then rest on less than the sample size.</summary>
    public SubjectEffect? SubjectEffect { get; init; }

    /// <summary>By feature: by what factor learning or a quiet level raises the variance of its chance correlations; null if for none.</summary>
    public float[]? Inflation { get; init; }

    /// <summary>Whether no pair rests on less than the sample size.</summary>
    public bool HasOneSampleSize => Gaps is null && SubjectEffect is null && Inflation is null;

    public CorrelationKind Kind { get; init; }

    /// <summary>By feature: the share of the samples that were tied, if a removal has since broken the ties.</summary>
    public float[]? BrokenTies { get; init; }

    public static GroupData Of(Preprocessed data, int group)
    {
        int[] rows = data.Groups.Rows[group];
        return new GroupData(
            data.Data.Values,
            rows,
            data.Constant[group],
            rows.Length - data.DegreesOf(data.Removed)[group]
        )
        {
            Gaps = data.Gaps,
            Subjects = data.Subjects?.Select(rows) is { } subjects && subjects.Count < rows.Length ? subjects : null,
            IsAdjusted = data.Removed.Count > 0,
            Inflation = data.Inflation?[group],
            BrokenTies = data.Removed.Count + data.Evenings.Length > 0 ? data.TiedShares?[group] : null,
        };
    }

    /// <summary>The same rows of cleaned data, in which more features may have been left without variance.</summary>
    public GroupData After(Columns clean, Execution execution) =>
        this with
        {
            Data = clean,
            Undefined = clean.Flattened(Rows, Data.Spread(Rows, execution), Undefined, execution),
        };

    public void Standardize(int feature, Span<double> column)
    {
        Data.Gather(feature, Rows, column);
        if (Undefined[feature])
            column.Fill(double.NaN);
        else
            Kind.ForTies(BrokenTies?[feature] ?? 0).Standardize(column);
    }
}
