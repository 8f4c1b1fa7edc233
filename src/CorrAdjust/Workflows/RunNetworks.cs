namespace CorrAdjustNet;

/// <summary>A run's network for each group and, if there are several, the one that they share. One that cannot be made costs a warning, and not the rest of the run.</summary>
internal sealed class RunNetworks(WorkflowJob job, NetworkOptions options, TrainingSet set)
{
    /// <summary>What the run holds beside the networks.</summary>
    public required long BytesHeld { get; init; }

    public (NetworkResult[] OfGroups, NetworkResult? Shared) Add(FitOutcome fit, OutputSet files, RunRecord record)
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
            return ([], null);
        }

        var cleaned = new CleanedStudy(fit.Data.Value, set.Design, set.Features, job.Setup.Options, job.Execution);
        var enrichment = new ModuleEnrichment(
            set.Features,
            job.Setup,
            options.Collections,
            job.Execution,
            job.Reporter
        );
        NetworkResult?[] ofGroups = [.. fit.Model.Groups.Zip(RunFiles.GroupFolders("", fit.Model.Groups), TryGroup)];
        return ([.. ofGroups.OfType<NetworkResult>()], ofGroups.Length > 1 ? TryGroup(null, "") : null);

        NetworkResult? TryGroup(string? name, string folder)
        {
            Reporter reporter =
                fit.Model.Groups.Count == 1 ? job.Reporter : job.Reporter.About(name ?? StudyGroup.AllGroups);
            NetworkResult network;
            try
            {
                // The run has already said whatever is odd about the group.
                var group = StudyGroup.Of(cleaned, name, options.Correlation, Reporter.Silent);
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
