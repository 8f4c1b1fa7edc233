namespace CorrAdjustNet;

/// <summary>Cleaned data, and what was taken out of it.</summary>
public sealed class TransformResult
{
    internal static readonly string[] FileNames = ["data_clean.tsv", "rsquareds.tsv", "confounders.tsv"];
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

    internal IReadOnlyList<string> InputFiles { get; set; } = [];

    /// <summary>
    /// Writes <c>data_clean.tsv</c>, <c>rsquareds.tsv</c> and <c>confounders.tsv</c>, creating the folder if needed.
    /// </summary>
    public void Write(string folder, CancellationToken cancellationToken = default)
    {
        OutputFolder.RequireNoRun(folder);
        OutputFile.Reserve(folder, FileNames, InputFiles);
        using var files = new OutputSet(folder);
        foreach (var (name, write) in Files(cancellationToken))
            files.Add(name, write);
        files.Commit();
    }

    /// <summary>Each file's name, with what writes it to a path.</summary>
    internal IEnumerable<(string Name, Action<string> Write)> Files(CancellationToken cancellation)
    {
        yield return (FileNames[0], path => WriteClean(path, execution with { Cancellation = cancellation }));
        yield return (FileNames[1], RSquareds.Write);
        if (removedPCs)
            yield return (FileNames[2], path => Confounders.Write(path, cancellation));
    }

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

    private void WriteClean(string path, Execution how)
    {
        FeatureMatrix labelled = form.FeatureNames ? Clean.Renamed(DistinctNames()) : Clean;
        if (form.FeaturesInRows)
            MatrixFile.Write(labelled.Transpose(), path, how, form.FeatureNames ? "feature_name" : "feature_id");
        else
            MatrixFile.Write(labelled, path, how);
    }

    private Ids DistinctNames()
    {
        Dictionary<string, int> uses = names.CountBy(name => name).ToDictionary();
        HashSet<string> taken = [.. names];
        return new Ids(names.Select(Label), "the features' names");

        string Label(string name, int j)
        {
            if (name.Length > 0 && uses[name] == 1)
                return name;
            string label = name.Length > 0 ? $"{name}|{Clean.Features[j]}" : Clean.Features[j];
            while (!taken.Add(label))
                label += "|";
            return label;
        }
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
