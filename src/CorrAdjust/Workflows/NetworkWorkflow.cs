namespace CorrAdjustNet;

/// <summary>What Network does, in order: check, clean, find the network, and write.</summary>
internal static class NetworkWorkflow
{
    public static NetworkResult Run(
        WorkflowJob job,
        Analysis analysis,
        FitResult? fit,
        NetworkOptions given,
        SampleAnnotation? samples,
        string? groupName
    )
    {
        var (setup, model, execution, reporter) = (job.Setup, analysis.Model, job.Execution, job.Reporter);
        NetworkOptions options = given.Settled(model.Features.Count, setup.Options);
        if (setup.Options.ShuffleFeatureNames)
            reporter.Note("NEGATIVE CONTROL: the feature names are shuffled.");

        NamedModule[]? modules = options.Modules?.ForNetwork(model.Features, "The model", reporter);
        var enrichment = new ModuleEnrichment(model.Features, setup, options.Collections, execution, reporter);
        bool draws = job.Folder is not null && options.Plots;
        int groups = groupName is null ? model.Groups.Count : 1;
        long needed = analysis.Needs.NetworkOfModel(
            model.Correction,
            groups,
            options.Neighbours,
            options.Resamples,
            draws
        );
        PairIndex index = model.Index(setup, execution, plan =>
            analysis.CheckBudget("The network", plan.IndexBytes + needed)
        );
        if (job.Folder is not { } folder)
            return Compute();

        job.Reserve(NetworkFiles.AllNames);
        var (record, result) = execution.Both(Record, Compute);
        using var files = new OutputSet(folder);
        var report = new NetworkReport(
            setup,
            options,
            result,
            [new SavedModel(setup, model, fit)],
            enrichment.Memberships
        );
        NetworkFiles.Add(files, "", report, record, execution, analysis.SpareBytes, reporter);
        Publish(job, folder, files);
        return result;

        RunRecord Record()
        {
            var ofJob = new RunRecord(setup, options.CommandLine);
            ofJob.AddOption("Group", groupName);
            ofJob.AddNetwork(options);
            ofJob.AddModel();
            ofJob.AddStudy(analysis.Data, samples);
            return ofJob;
        }

        NetworkResult Compute()
        {
            var group = StudyGroup.Of(analysis.CleanStudy(options.Mode), groupName, options.Correlation, reporter);
            Execution inLanes = execution with { EnoughMemory = () => execution.MemoryBudget - analysis.SpareBytes };
            var finder = new NetworkFinder(index, options, inLanes, reporter)
            {
                Enrichment = enrichment,
                Given = modules,
            };
            return finder.OfGroup(group);
        }
    }

    /// <summary>A run's own network is set aside, and not replaced, if this one differs. Those of its groups stay.</summary>
    private static void Publish(WorkflowJob job, string folder, OutputSet files)
    {
        string[] ofGroups = EarlierFiles.InSubfolders(folder);
        bool displacesRun =
            OutputFolder.HoldsRun(folder)
            && (files.WouldChange(NetworkFiles.Modules) || files.WouldChange(MethodsText.FileName));
        if (displacesRun)
        {
            job.Reporter.Note($"{OutputFolder.ReportName} describes the run, and not this network.");
            if (EarlierFiles.SetAside(folder, ofGroups, NetworkFiles.IsOurs, job.Reporter) is { } subfolder)
                EarlierFiles.Relink(folder, subfolder);
        }

        job.Publish(files, NetworkFiles.IsOurs, spared: ofGroups);
    }
}
