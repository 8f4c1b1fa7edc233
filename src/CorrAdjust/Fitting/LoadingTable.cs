namespace CorrAdjustNet;

/// <summary>One feature's part in one PC.</summary>
public sealed class FeatureLoading
{
    internal FeatureLoading(int pc, string id, string name, double loading)
    {
        PC = pc;
        FeatureId = id;
        FeatureName = name;
        Loading = loading;
    }

    /// <summary>The PC, from 0.</summary>
    public int PC { get; }

    /// <summary>The feature's id.</summary>
    public string FeatureId { get; }

    /// <summary>The feature's name.</summary>
    public string FeatureName { get; }

    /// <summary>Its entry in the PC's unit-length loading vector.</summary>
    public double Loading { get; }

    /// <summary>The PC, the name and the loading.</summary>
    public override string ToString() => Invariant($"PC {PC}, {FeatureName}: {Loading:g3}");
}

/// <summary>
/// For each confounder, the features with the largest loadings by magnitude: the table <c>loadings.tsv</c>.
/// </summary>
public sealed class LoadingTable : ResultTable<FeatureLoading>
{
    internal const int UsualCount = 20;

    internal LoadingTable(FittedModel model, int count)
        : base((model.RequireCorrection().Confounders?.PCs ?? []).SelectMany(pc => Largest(model, pc, count))) { }

    internal override PlainTable ToTable() =>
        new PlainTable()
            .Whole("PC", this.Select(row => (int?)row.PC))
            .Text("feature_id", this.Select(row => row.FeatureId))
            .Text("feature_name", this.Select(row => row.FeatureName))
            .Number("loading", this.Select(row => row.Loading));

    private static IEnumerable<FeatureLoading> Largest(FittedModel model, int pc, int count)
    {
        double[] loadings = model.Pca.Pca.Loadings[pc].ToArray();
        return Enumerable
            .Range(0, loadings.Length)
            .OrderByDescending(j => Math.Abs(loadings[j]))
            .Take(count)
            .Select(j => new FeatureLoading(pc, model.Features.Ids[j], model.Features.Names[j], loadings[j]));
    }
}
