namespace CorrAdjustNet;

/// <summary>Cleaned data, and what was taken out of it.</summary>
public sealed partial class TransformResult
{
    private readonly Execution execution;

    private readonly bool removedPCs;
    private readonly CleanDataOptions form;
    private readonly string[] names;

    internal TransformResult(
        Preprocessed cleaned,
        Cleaning cleaning,
        FeatureAnnotation features,
        int[] callerOrder,
        CleanDataOptions form,
        Execution execution
    )
    {
        this.execution = execution;
        this.form = form;
        removedPCs = cleaning.Scores is not null;
        names = Array.ConvertAll(callerOrder, j => features.Names[j]);
        FeatureMatrix clean = form.AddGroupMeans ? cleaned.Uncentred(execution) : cleaned.Data;
        Clean = clean.SelectFeatures(callerOrder);
        RSquareds = new RSquaredTable(Clean.Features, callerOrder.Select(j => cleaning.RSquareds[j]));
        Confounders = cleaning.Scores ?? clean.SelectFeatures(Array.Empty<int>());
    }

    /// <summary>
    /// The residuals, in the caller's order. They suit correlation and network analysis, but not differential
    /// expression.
    /// </summary>
    public FeatureMatrix Clean { get; }

    /// <summary>The share of each feature's variance that was removed.</summary>
    public RSquaredTable RSquareds { get; }

    /// <summary>Each sample's scores on the confounder PCs, in columns <c>PC_k</c>.</summary>
    public FeatureMatrix Confounders { get; }

    /// <summary>The size, and the mean share removed.</summary>
    public override string ToString() =>
        Invariant(
            $"Cleaned {Clean.SampleCount:N0} samples × {Clean.FeatureCount:N0} features; "
                + $"mean R² {RSquareds.Average():0.000}."
        );

    /// <summary>The two results of the Python package.</summary>
    public void Deconstruct(out FeatureMatrix clean, out RSquaredTable rSquareds)
    {
        clean = Clean;
        rSquareds = RSquareds;
    }
}

/// <summary>An R² for each feature, in the order of <see cref="FeatureIds"/>.</summary>
public sealed class RSquaredTable : ResultTable<double>
{
    private readonly Ids features;

    internal RSquaredTable(Ids features, IEnumerable<double> values)
        : base(values) => this.features = features;

    /// <summary>The features' ids.</summary>
    public IReadOnlyList<string> FeatureIds => features;

    /// <summary>One feature's R².</summary>
    public double this[string featureId] =>
        features.Has(featureId)
            ? this[features.IndexOf(featureId)]
            : throw new KeyNotFoundException($"No feature {Wording.Quote(featureId)}.");

    internal override PlainTable ToTable() => new PlainTable().Text("feature_id", features).Number("rsquared", this);
}
