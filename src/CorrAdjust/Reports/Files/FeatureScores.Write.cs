namespace CorrAdjustNet;

public sealed partial class FeatureScores
{
    private const string OverviewName = "scores.tsv";

    /// <summary>
    /// Writes <c>scores.&lt;Raw or Clean&gt;.&lt;collection&gt;.tsv</c> for each table and <c>scores.tsv</c> about them all, creating the folder if needed.
    /// </summary>
    public void Write(string folder)
    {
        OutputFolder.RequireNoRun(folder);
        OutputFile.Reserve(folder, [OverviewName, .. TableNames([.. Raw.Keys])], InputFiles);
        using var files = new OutputSet(folder);
        foreach (var (name, table) in Files)
            files.Add(name, table.Write);
        files.Add(OverviewName, Overview().Write);
        files.Commit();
    }

    private PlainTable Overview() =>
        new PlainTable()
            .Text("collection", Raw.Keys.Concat(Clean.Keys))
            .Text("data", Raw.Keys.Select(_ => "Raw").Concat(Clean.Keys.Select(_ => "Clean")))
            .Number("score", Files.Select(file => file.Table.Score))
            .Whole("significant_features", Files.Select(file => (int?)file.Table.SignificantFeatures))
            .Text("file", Files.Select(file => file.Name));

    internal IEnumerable<(string Name, FeatureScoreTable Table)> Files =>
        TableNames([.. Raw.Keys]).Zip(Raw.Values.Concat(Clean.Values));

    internal static IEnumerable<string> TableNames(IReadOnlyList<string> collections) =>
        FileNames
            .For(collections)
            .Select(name => $"scores.Raw.{name}.tsv")
            .Concat(FileNames.For(collections).Select(name => $"scores.Clean.{name}.tsv"));
}
