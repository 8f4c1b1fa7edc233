namespace CorrAdjustNet;

/// <summary>What Network does, in order: check, clean, find the network, and write.</summary>
internal static class NetworkWorkflow
{
    public static NetworkResult Run(
        Analysis job,
        FitResult? fit,
        NetworkOptions given,
        SampleAnnotation? samples,
        string? groupName,
        string? folder,
        IReadOnlyList<string> inputs
    )
    {
        var (setup, model, execution, reporter) = (job.Setup, job.Model, job.Execution, job.Reporter);
        NetworkOptions options = given.Settled(model.Features.Count, setup.Options);
        if (setup.Options.ShuffleFeatureNames)
            reporter.Note("NEGATIVE CONTROL: the feature names are shuffled.");

        var enrichment = new ModuleEnrichment(
            model.Features,
            setup.Collections,
            options.Collections,
            execution,
            reporter
        );
        long needed = job.Needs.Network(
            options.Neighbours,
            options.Resamples,
            draws: folder is not null && options.Plots
        );
        needed += job.Needs.Unlearning(model.Correction);
        PairIndex index = model.Index(setup, execution, plan =>
            job.CheckBudget("The network", plan.IndexBytes + needed)
        );
        if (folder is null)
            return Compute();

        OutputFile.Reserve(folder, NetworkFiles.AllNames, inputs);
        var record = RunRecord.OfNetwork(job, samples, options, groupName);
        NetworkResult result = Compute();

        using var files = new OutputSet(folder);
        var report = new NetworkReport(
            setup,
            options,
            result,
            [new SavedModel(setup, model, fit)],
            enrichment.Memberships
        );
        NetworkFiles.Add(files, "", report, record, execution, job.SpareBytes, reporter);
        if (
            OutputFolder.HoldsRun(folder)
            && (files.WouldChange(NetworkFiles.Modules) || files.WouldChange(MethodsText.FileName))
        )
        {
            reporter.Note($"{OutputFolder.ReportName} describes the run, and not this network.");
            EarlierFiles.SetAside(folder, EarlierFiles.InSubfolders(folder), NetworkFiles.IsOurs, reporter);
        }

        EarlierFiles.SetAside(
            folder,
            [.. files.Commit(), .. EarlierFiles.InSubfolders(folder)],
            NetworkFiles.IsOurs,
            reporter
        );
        return result;

        NetworkResult Compute()
        {
            CleanedData cleaned = job.Clean(options.Mode);
            var group = StudyGroup.Of(
                cleaned,
                job.Dataset.Design,
                groupName,
                options.Correlation,
                setup.Options,
                execution,
                reporter
            );
            if (model.Groups.Count > 1)
                reporter.Note($"These are the modules of one group. {CleanedData.AcrossGroups}");
            return new NetworkFinder(index, options, execution, reporter) { Enrichment = enrichment }.OfGroup(group);
        }
    }
}
