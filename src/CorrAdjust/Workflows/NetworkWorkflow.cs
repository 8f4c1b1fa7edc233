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

        NamedModule[]? modules = options
            .Modules?.Among(model.Features, "The model", reporter)
            .Where(module => module.Members.Length >= ModuleScore.FewestMembers)
            .ToArray();
        if (
            modules
                ?.SelectMany(module => module.Members)
                .CountBy(feature => feature)
                .FirstOrDefault(each => each.Value > 1) is
            { Value: > 1 } twice
        )
        {
            throw new CorrAdjustException(
                $"{options.Modules!.Origin} puts {Wording.Quote(model.Features.Names[twice.Key])} into several modules, "
                    + $"but in a network each feature has one. Keep one of its rows."
            );
        }

        var enrichment = new ModuleEnrichment(model.Features, setup, options.Collections, execution, reporter);
        long needed = job.Needs.Network(
            options.Neighbours,
            options.Resamples,
            draws: folder is not null && options.Plots
        );
        needed +=
            job.Needs.Unlearning(model.Correction) + job.Needs.Sharing(groupName is null ? model.Groups.Count : 1);
        PairIndex index = model.Index(setup, execution, plan =>
            job.CheckBudget("The network", plan.IndexBytes + needed)
        );
        if (folder is null)
            return Compute();

        OutputFile.Reserve(folder, NetworkFiles.AllNames, inputs);
        var (record, result) = execution.Both(Record, Compute);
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

        RunRecord Record()
        {
            var ofInputs = RunRecord.OfNetwork(job, samples, options, groupName);
            ofInputs.AddFiles("modules", options.Modules?.Origin);
            return ofInputs;
        }

        NetworkResult Compute()
        {
            var group = StudyGroup.Of(job.CleanStudy(options.Mode), groupName, options.Correlation, reporter);
            Execution inLanes = execution with { EnoughMemory = () => execution.MemoryBudget - job.SpareBytes };
            var finder = new NetworkFinder(index, options, inLanes, reporter)
            {
                Enrichment = enrichment,
                Given = modules,
            };
            return finder.OfGroup(group);
        }
    }
}
