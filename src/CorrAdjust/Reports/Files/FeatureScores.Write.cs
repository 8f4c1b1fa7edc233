namespace CorrAdjustNet;

public sealed partial class FeatureScores
{
    /// <summary>
    /// Writes <c>scores.&lt;Raw or Clean&gt;.&lt;collection&gt;.tsv</c> for each table, creating the folder if needed.
    /// </summary>
    public void Write(string folder)
    {
        OutputFolder.RequireNoRun(folder);
        OutputFile.Reserve(folder, TableNames([.. Raw.Keys]), InputFiles);
        using var files = new OutputSet(folder);
        foreach (var (name, table) in Files)
            files.Add(name, table.Write);
        files.Commit();
    }

    internal IEnumerable<(string Name, FeatureScoreTable Table)> Files =>
        TableNames([.. Raw.Keys]).Zip(Raw.Values.Concat(Clean.Values));

    internal static IEnumerable<string> TableNames(IReadOnlyList<string> collections) =>
        FileNames
            .For(collections)
            .Select(name => $"scores.Raw.{name}.tsv")
            .Concat(FileNames.For(collections).Select(name => $"scores.Clean.{name}.tsv"));
}
