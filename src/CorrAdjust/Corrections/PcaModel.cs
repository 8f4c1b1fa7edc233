namespace CorrAdjustNet;

/// <summary>The principal components of the preprocessed training data, numbered from 0.</summary>
public sealed class PcaModel
{
    private readonly Lazy<FeatureMatrix> components;

    internal PcaModel(Pca pca, Ids features)
    {
        Pca = pca;
        double total = pca.Variances.Sum();
        ExplainedVarianceRatio = Array.ConvertAll(pca.Variances, variance => variance / total).AsReadOnly();
        Knee = CorrAdjustNet.Knee.Find(pca.Variances);
        components = new(() =>
            new FeatureMatrix(
                Labels(Enumerable.Range(0, ComponentCount)),
                features,
                pca.Loadings.Transpose(),
                Origin.InMemory("the loadings")
            )
        );
    }

    /// <summary>The variance of every PC.</summary>
    public IReadOnlyList<double> ExplainedVariance => Pca.Variances.AsReadOnly();

    /// <summary>Every PC's share of the total variance.</summary>
    public IReadOnlyList<double> ExplainedVarianceRatio { get; }

    /// <summary>The number of PCs up to the knee of the cumulative variance curve; null if it has none.</summary>
    public int? Knee { get; }

    /// <summary>
    /// How many leading PCs have loadings: all candidates, and at least 100 if that many have variance.
    /// </summary>
    public int ComponentCount => Pca.Loadings.Count;

    /// <summary>
    /// The loadings, a row <c>PC_k</c> per PC. Each has unit length, and its entry of largest magnitude is positive.
    /// </summary>
    public FeatureMatrix Components => components.Value;

    internal Pca Pca { get; }

    /// <summary>For each of another model's PCs, the one here whose loadings are nearest, each at most once.</summary>
    internal int[] MostAlike(PcaModel other, IReadOnlyList<int> pcs)
    {
        List<int> matches = [];
        foreach (int pc in pcs.Take(ComponentCount))
        {
            IEnumerable<int> free = Enumerable.Range(0, ComponentCount).Except(matches);
            matches.Add(free.MaxBy(own => Math.Abs(Vectors.Dot(Pca.Loadings[own], other.Pca.Loadings[pc]))));
        }

        return [.. matches];
    }

    internal static Ids Labels(IEnumerable<int> pcs) => new(pcs.Select(Confounders.Label), "the PCs");

    /// <summary>Samples × PCs, for data in the model's feature order.</summary>
    internal FeatureMatrix Project(FeatureMatrix centred, IReadOnlyList<int> pcs, Execution execution) =>
        new(
            centred.Samples,
            Labels(pcs),
            centred.Values.Times(Pca.Loadings.SelectColumns(pcs), execution),
            centred.Origin
        );

    /// <summary>The number of PCs, and the share of the first.</summary>
    public override string ToString() =>
        Invariant(
            $"{Wording.Count(ExplainedVariance.Count, "PC")}; the first explains {ExplainedVarianceRatio[0]:0.0%}"
        );
}

/// <summary>What FitPca found.</summary>
public sealed class PcaResult
{
    internal PcaResult(PcaModel model, FeatureMatrix scores, FeatureMatrix preprocessed)
    {
        Model = model;
        PCs = scores;
        Preprocessed = preprocessed;
    }

    /// <summary>The variances, loadings and knee.</summary>
    public PcaModel Model { get; }

    /// <summary>Each sample's scores, in columns <c>PC_k</c>.</summary>
    public FeatureMatrix PCs { get; }

    /// <summary>The data that PCA saw: winsorized and centred.</summary>
    public FeatureMatrix Preprocessed { get; }

    /// <summary>The four results of the Python package: scores, loadings, knee and preprocessed data.</summary>
    public void Deconstruct(
        out FeatureMatrix pcs,
        out FeatureMatrix coefficients,
        out int? knee,
        out FeatureMatrix preprocessed
    )
    {
        pcs = PCs;
        coefficients = Model.Components;
        knee = Model.Knee;
        preprocessed = Preprocessed;
    }

    /// <summary>The model's summary.</summary>
    public override string ToString() => Model.ToString();
}
