namespace CorrAdjustNet;

/// <summary>Raw data: normalised, winsorized, freed of covariates and centred.</summary>
/// <param name="Data">In the model's feature order. The caller owns its values.</param>
/// <param name="Groups">Of its samples.</param>
/// <param name="Constant">
/// By group, then feature: whether it had one value after winsorizing, or covariates explained all of it.
/// </param>
/// <param name="CovariateTerms">The degrees of freedom that covariates have used.</param>
internal sealed record Preprocessed(FeatureMatrix Data, Grouping Groups, bool[][] Constant, int CovariateTerms)
{
    /// <summary>Where values were imputed; null if none was.</summary>
    public Gaps? Gaps { get; init; }

    /// <summary>By group, then feature: the share of its samples that had one and the same value, before covariates.</summary>
    public float[][]? TiedShares { get; init; }

    /// <summary>The samples by subject; null if no subject has more than one.</summary>
    public Grouping? Subjects { get; init; }

    public Protection? Protection { get; init; }

    /// <summary>The share of the measured values that winsorizing changed.</summary>
    public double ShareClamped { get; init; }

    /// <summary>What centring subtracted: a row for each group, by its name.</summary>
    public FeatureMatrix? Means { get; init; }

    /// <summary>A copy of the data with the means put back.</summary>
    public FeatureMatrix Uncentred(Execution execution)
    {
        Columns values = Data.Values.Copy();
        int[] rowOfGroup = Array.ConvertAll(Groups.Names, Means!.Samples.IndexOf);
        values.ForEach(execution, j =>
        {
            for (int i = 0; i < values.Rows; i++)
                values[j][i] += Means.Values[j][rowOfGroup[Groups.GroupOf[i]]];
        });
        return Data.With(values);
    }

    /// <summary>What a correction sees. It is a copy if anything is protected.</summary>
    public Preprocessed Unprotected(Execution execution)
    {
        if (Protection is null)
            return this;
        Preprocessed rest = Copy();
        Protection.SetAside(rest.Data, Groups.Count, execution);
        return rest with { Protection = null, CovariateTerms = CovariateTerms + Protection.Degrees };
    }

    public Preprocessed ForModules() =>
        this with
        {
            Protection = Protection is null ? null : Protection with { OnlyWhereSignificant = true },
        };

    public Preprocessed Copy() => this with { Data = Data.With(Data.Values.Copy()) };
}
