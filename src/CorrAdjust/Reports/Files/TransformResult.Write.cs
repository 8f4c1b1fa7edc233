namespace CorrAdjustNet;

public sealed partial class TransformResult
{
    internal static readonly string[] FileNames =
    [
        "data_clean.tsv",
        "rsquareds.tsv",
        "confounders.tsv",
        "data_clean.bin",
    ];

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
        if (form.Binary)
        {
            yield return (FileNames[3], path => Clean.Write(path, cancellation));
        }

        if (removedPCs)
            yield return (FileNames[2], path => Confounders.Write(path, cancellation));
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
