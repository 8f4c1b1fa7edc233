namespace CorrAdjustNet;

/// <summary>What Diff does, in order.</summary>
internal static class DiffWorkflow
{
    private const string PairsName = "diff_pairs.tsv";
    private const string FeaturesName = "diff_features.tsv";

    public static DiffResult Run(Application job, DiffOptions options, string? folder, IReadOnlyList<string> inputs)
    {
        if (folder is not null)
            OutputFile.Reserve(folder, [PairsName, FeaturesName], inputs);
        DiffResult result = new DiffSearch(job, options).Run();
        if (folder is null)
            return result;

        job.Reporter.Begin("Writing the results");
        using var files = new OutputSet(folder);
        files.Add(PairsName, result.Pairs.Write);
        files.Add(FeaturesName, result.Features.Write);
        files.Commit();
        return result;
    }
}
