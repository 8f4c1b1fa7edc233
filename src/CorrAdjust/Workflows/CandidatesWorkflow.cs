namespace CorrAdjustNet;

/// <summary>What FindCandidates does, in order: find the sets, clean, rank the other features, cross-validate, and write.</summary>
internal static class CandidatesWorkflow
{
    public static long BytesNeeded(MemoryNeeds needs, Correction? correction) =>
        SetTies.Bytes(needs.Features, needs.Data.Samples) + needs.Data.Bytes + needs.Unlearning(correction);

    public static CandidateResult Run(WorkflowJob job, Analysis analysis, CandidateOptions options, string? groupName)
    {
        QuerySet[] sets = QuerySet.Of(options, job.Setup, analysis.Model, job.Reporter);
        bool isOneSet = options.Set is not null || options.Genes is not null;
        analysis.CheckBudget("Finding candidates", BytesNeeded(analysis.Needs, analysis.Model.Correction));
        job.Reserve(CandidateFiles.AllNames);

        CandidateResult result = new CandidateSearch(analysis, options, groupName).Run(sets, isOneSet);
        if (job.Folder is null)
            return result;

        using var files = new OutputSet(job.Folder);
        files.Add(CandidateFiles.Recovery, result.Recovery.Write);
        if (isOneSet)
            files.Add(CandidateFiles.Candidates, result.Candidates.Write);
        job.Publish(files, CandidateFiles.AllNames.Contains);
        return result;
    }
}
