namespace CorrAdjustNet;

/// <summary>What FindCandidates does, in order: find the sets, clean, rank the other features, cross-validate, and write.</summary>
internal static class CandidatesWorkflow
{
    public static long BytesNeeded(MemoryNeeds needs, Correction? correction) =>
        SetTies.Bytes(needs.Features, needs.Data.Samples) + needs.Data.Bytes + needs.Unlearning(correction);

    public static CandidateResult Run(
        Analysis job,
        CandidateOptions options,
        string? groupName,
        string? folder,
        IReadOnlyList<string> inputs
    )
    {
        QuerySet[] sets = QuerySet.Of(options, job.Setup, job.Model, job.Reporter);
        bool isOneSet = options.Set is not null || options.Genes is not null;
        job.CheckBudget("Finding candidates", BytesNeeded(job.Needs, job.Model.Correction));
        if (folder is not null)
            OutputFile.Reserve(folder, CandidateFiles.AllNames, inputs);

        CandidateResult result = new CandidateSearch(job, options, groupName).Run(sets, isOneSet);
        if (folder is null)
            return result;

        using var files = new OutputSet(folder);
        files.Add(CandidateFiles.Recovery, result.Recovery.Write);
        if (isOneSet)
            files.Add(CandidateFiles.Candidates, result.Candidates.Write);
        EarlierFiles.SetAside(folder, files.Commit(), CandidateFiles.AllNames.Contains, job.Reporter);
        return result;
    }
}
