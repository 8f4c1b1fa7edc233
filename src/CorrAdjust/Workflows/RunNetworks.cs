namespace CorrAdjustNet;

/// <summary>A run's network for each group. One that cannot be made costs a warning, and not the rest of the run.</summary>
internal sealed class RunNetworks(WorkflowJob job, NetworkOptions options, TrainingSet set)
{
    /// <summary>What the run holds beside the networks.</summary>
    public required long BytesHeld { get; init; }

    public NetworkResult[] Add(FitOutcome fit, OutputSet files, RunRecord record)
    {
        var needs = new MemoryNeeds(job.Setup, StudySize.Of(set.Data), job.Execution);
        long needed =
            BytesHeld + needs.NetworksOfRun(set.Groups.Count, options.Neighbours, options.Resamples, options.Plots);
        if (!MemoryBudget.Allows(job.Execution, needed))
        {
            job.Reporter.Warn(
                WarningKind.CheckSkipped,
                $"No network was made. {MemoryBudget.Refusal(job.Execution, "With it, the run", needed).Template}"
            );
            return [];
        }

        CleanedData cleaned = fit.Data.Value;
        var enrichment = new ModuleEnrichment(
            set.Features,
            job.Setup.Collections,
            options.Collections,
            job.Execution,
            job.Reporter
        );
        return [.. fit.Model.Groups.Zip(RunFiles.GroupFolders("", fit.Model.Groups), TryGroup).OfType<NetworkResult>()];

        NetworkResult? TryGroup(string name, string folder)
        {
            Reporter reporter = fit.Model.Groups.Count == 1 ? job.Reporter : job.Reporter.About(name);
            NetworkResult network;
            try
            {
                // The run has already said whatever is odd about the group.
                var group = StudyGroup.Of(
                    cleaned,
                    set.Design,
                    name,
                    options.Correlation,
                    job.Setup.Options,
                    job.Execution,
                    Reporter.Silent
                );
                network = new NetworkFinder(fit.Index, options, job.Execution, reporter)
                {
                    Enrichment = enrichment,
                }.OfGroup(group);
            }
            catch (CorrAdjustException refusal)
            {
                reporter.Warn(WarningKind.CheckSkipped, $"No network was made. {refusal.Template}");
                return null;
            }

            var report = new NetworkReport(
                job.Setup,
                options,
                network,
                [new SavedModel(job.Setup, fit.Model, fit.Result)],
                enrichment.Memberships
            );
            NetworkFiles.Add(
                files,
                folder,
                report,
                record,
                job.Execution,
                MemoryBudget.Spare(job.Execution, "The run", needed),
                job.Reporter
            );
            return network;
        }
    }
}
