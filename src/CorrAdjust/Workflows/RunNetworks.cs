namespace CorrAdjustNet;

/// <summary>
/// A run's network for each group and, if there are several, the one that they share. One that cannot be made costs a warning,
/// and not the rest of the run.
/// </summary>
internal sealed class RunNetworks(WorkflowJob job, NetworkOptions options, TrainingSet set, FitOutcome fit)
{
    private Made[] made = [];
    private Membership[] collections = [];

    /// <summary>What the run holds beside the networks.</summary>
    public required long BytesHeld { get; init; }

    public NetworkResult[] OfGroups => [.. made.Where(each => !each.IsShared).Select(each => each.Network)];

    public NetworkResult? Shared => Array.Find(made, each => each.IsShared)?.Network;

    private long BytesNeeded =>
        BytesHeld
        + new MemoryNeeds(job.Setup, StudySize.Of(set.Data), job.Execution).NetworksOfRun(
            set.Groups.Count,
            options.Neighbours,
            options.Resamples,
            options.Plots
        );

    public void Find(Lane lane)
    {
        if (!MemoryBudget.Allows(lane.Execution, BytesNeeded))
        {
            lane.Reporter.Warn(
                WarningKind.CheckSkipped,
                $"No network was made. {MemoryBudget.Refusal(lane.Execution, "With it, the run", BytesNeeded).Template}"
            );
            return;
        }

        var cleaned = new CleanedStudy(fit.Data.Value, set.Design, set.Features, job.Setup.Options, job.Execution);
        var enrichment = new ModuleEnrichment(
            set.Features,
            job.Setup,
            options.Collections,
            job.Execution,
            lane.Reporter
        );
        collections = enrichment.Memberships;

        Ids groups = fit.Model.Groups;
        List<(string? Group, string Folder)> wanted = [.. groups.Zip(RunFiles.GroupFolders("", groups))];
        if (groups.Count > 1)
            wanted.Add((null, ""));
        made = [.. SideBySide.Map(wanted, lane.Execution, lane.Reporter, TryGroup).OfType<Made>()];

        Made? TryGroup((string? Group, string Folder) each, Lane own)
        {
            Reporter reporter =
                groups.Count == 1 ? own.Reporter : own.Reporter.About(each.Group ?? StudyGroup.AllGroups);
            try
            {
                // The run has already said whatever is odd about the group.
                var group = StudyGroup.Of(cleaned, each.Group, options.Correlation, Reporter.Silent);
                var finder = new NetworkFinder(fit.Index, options, own.Execution, reporter) { Enrichment = enrichment };
                return new Made(finder.OfGroup(group), each.Folder, IsShared: each.Group is null);
            }
            catch (CorrAdjustException refusal)
            {
                reporter.Warn(WarningKind.CheckSkipped, $"No network was made. {refusal.Template}");
                return null;
            }
        }
    }

    /// <summary>Each page lists the others and the run's warnings, so all must be known first.</summary>
    public void Write(OutputSet files, RunRecord record)
    {
        (string, string)[] pages =
        [
            .. made.OrderBy(each => !each.IsShared).Select(each => (SitePage.TitleOf(each.Network.Group), each.Folder)),
        ];
        foreach (var (network, folder, _) in made)
        {
            var report = new NetworkReport(
                job.Setup,
                options,
                network,
                [new SavedModel(job.Setup, fit.Model, fit.Result)],
                collections
            )
            {
                Site = SitePage.OfRun(pages, folder),
            };
            long spareBytes = MemoryBudget.Spare(job.Execution, "The run", BytesNeeded);
            NetworkFiles.Add(files, folder, report, record, job.Execution, spareBytes, job.Reporter);
        }
    }

    private sealed record Made(NetworkResult Network, string Folder, bool IsShared);
}
