namespace CorrAdjustNet;

/// <summary>What Diff does, in order.</summary>
internal static class DiffWorkflow
{
    public static DiffResult Run(Analysis job, DiffOptions options, string? folder, IReadOnlyList<string> inputs)
    {
        if (folder is not null)
            OutputFile.Reserve(folder, DiffFiles.AllNames, inputs);
        DiffResult result = new DiffSearch(job, options).Run();
        if (folder is null)
            return result;

        job.Reporter.Begin("Writing the results");
        using var files = new OutputSet(folder);
        files.Add(DiffFiles.Pairs, result.Pairs.Write);
        files.Add(DiffFiles.Features, result.Features.Write);
        files.Commit();
        return result;
    }
}
