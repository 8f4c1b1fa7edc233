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
        string[] folders = RunFiles.GroupFolders("", fit.Model.Groups);
        List<(NetworkResult Network, string Folder)> made = [];
        NetworkResult?[] ofGroups = [.. fit.Model.Groups.Zip(folders, TryGroup)];
        NetworkResult? shared = ofGroups.Length > 1 ? TryGroup(null, "") : null;

        // Each page lists the others, so all must be known first.
        (string, string)[] pages =
        [
            .. made.OrderBy(each => each.Network != shared)
                .Select(each => (SitePage.TitleOf(each.Network.Group), each.Folder)),
        ];
        made.ForEach(each => Write(each.Network, each.Folder));
        return ([.. ofGroups.OfType<NetworkResult>()], shared);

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

            made.Add((network, folder));
            return network;
        }

        void Write(NetworkResult network, string folder)
        {
            var report = new NetworkReport(
                job.Setup,
                options,
                network,
                [new SavedModel(job.Setup, fit.Model, fit.Result)],
                enrichment.Memberships
            )
            {
                Site = SitePage.OfRun(pages, folder),
            };
            NetworkFiles.Add(
                files,
                folder,
                report,
                record,
                job.Execution,
                MemoryBudget.Spare(job.Execution, "The run", needed),
                job.Reporter
            );
        }
    }
}
