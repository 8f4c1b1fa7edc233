namespace CorrAdjustNet;

/// <summary>What Network does, in order: clean, join neighbours, cluster, describe the modules, and write.</summary>
internal sealed class NetworkWorkflow(Analysis job, NetworkOptions given, FitResult? fit)
{
    private readonly Reporter reporter = job.Reporter;
    private readonly FeatureAnnotation features = job.Model.Features;
    private readonly NetworkOptions options = given with
    {
        Neighbours = Math.Min(given.Neighbours, job.Model.Features.Count - 1),

        Seed = given.Seed ?? job.Setup.Options.RandomSeed,
    };

    public NetworkResult Run(SampleAnnotation? samples, string? group, string? folder, IReadOnlyList<string> inputs)
    {
        Membership[] collections = ChooseCollections();
        job.CheckBudget(
            "The network",
            job.Needs.Network(options.Neighbours, draws: folder is not null && options.Plots)
        );
        if (folder is null)
            return Compute(group, collections);

        NetworkFiles.Reserve(folder, inputs);
        var record = RunRecord.OfNetwork(job, samples, options, group);
        NetworkResult result = Compute(group, collections);
        record.Note("resolution", result.Resolution);

        reporter.Begin("Writing the results");
        PicturePlan[] plans = options.Plots ? [.. NetworkFiles.Figures(result, job.Setup.Options.Title)] : [];
        using var files = new OutputSet(folder);
        var painter = new Painter(files, job.Execution, job.SpareBytes) { ForReport = true, AsSvgToo = options.Svg };
        Picture[] pictures = [];
        job.Execution.Together(
            () => pictures = painter.Draw(plans),
            () => NetworkFiles.AddTables(files, result, features)
        );
        var report = new NetworkReport(job, options, result, collections.Length > 0)
        {
            HeldOut = fit?.HeldOut ?? HeldOutOutcome.NotChecked,
        };
        files.Add(NetworkFiles.Report, path => report.Write(path, pictures, record));
        EarlierFiles.SetAside(folder, files.Commit(), name => NetworkFiles.AllNames.Contains(name), reporter);
        return result;
    }

    private NetworkResult Compute(string? groupName, Membership[] collections)
    {
        CleanedGroup group = job.Clean(options.Mode, forModules: true)
            .Of(groupName, reporter, options.Correlation)
            .ForTests(job.Setup.Options, job.Execution);
        CheckSampleSize(group);
        TestableVariable[] variables = TestableVariable.Of(job.Dataset.Design.Select(group.Best.Rows), reporter);
        if (job.Model.Groups.Count > 1)
            reporter.Note($"These are the modules of one group. {CleanedData.AcrossGroups}");

        reporter.Begin("Finding the neighbours");
        var graph = NeighbourGraph.Of(group.Best, options.Neighbours, options.MinCorr, job.Execution, reporter.Advance);
        reporter.Begin("Finding the modules");
        var clustering = new Clustering(graph, group, job, options);
        WarnIfFewPlaced(clustering);

        reporter.Begin("Describing the modules");
        var associations = new ModuleAssociations(
            AssociationTable.Test(clustering.Activity.Values, variables) ?? new AssociationTable([])
        );
        int[] moduleOf = [.. clustering.Features.Select(member => member.Module)];
        List<EnrichedSet>[] enriched = job.Execution.Map(collections, each => TestSets(each, moduleOf, group.Best));
        return new NetworkResult(
            group.Name,
            clustering,
            associations,
            new EnrichedSets(enriched.SelectMany(sets => sets))
        );
    }

    private Membership[] ChooseCollections()
    {
        IEnumerable<string> replaced = options.Collections.Select(collection => collection.Name);
        ReferenceCollection[] all =
        [
            .. job.Setup.Collections.ExceptBy(replaced, collection => collection.Name),
            .. options.Collections,
        ];
        if (job.Setup.Options.ShuffleFeatureNames)
            reporter.Note("NEGATIVE CONTROL: the feature names are shuffled.");
        Membership[] memberships = new PairPlan(features, all).Memberships;
        foreach (Membership membership in memberships)
            CoverageNotes.Check(membership, features, reporter);

        string[] circular = [.. all.Where(IsCircular).Select(collection => collection.Name)];
        if (job.Model.Correction is { FavoursKnownPairs: true })
        {
            reporter.Warn(
                WarningKind.Circular,
                $"This model learned from "
                    + $"{Wording.Few(circular.Length > 0 ? circular : job.Setup.CollectionNames)}, "
                    + $"so the modules' enrichment for those sets is circular, and for overlapping sets partly so. "
                    + $"For enrichment that is evidence, fit with {Option("Method", SearchMethod.Shrink)}."
            );
        }
        return memberships;
    }

    /// <summary>The same sets are as circular under another name.</summary>
    private bool IsCircular(ReferenceCollection collection) =>
        job.Model.Correction is { FavoursKnownPairs: true }
        && job.Setup.Collections.Any(fitted =>
            fitted.Name == collection.Name || fitted.Sets.HasSameMembers(collection.Sets)
        );

    private List<EnrichedSet> TestSets(Membership membership, int[] moduleOf, GroupData group)
    {
        var tester = new SetTester(membership, moduleOf, group.Undefined, IsCircular(membership.Collection));
        List<EnrichedSet> enriched = tester.Test();
        string name = Wording.Quote(membership.Collection.Name);
        if (tester.SetsTested == 0)
        {
            reporter.Warn(
                WarningKind.CheckSkipped,
                $"The collection {name} has no set with {SetTester.SmallestSet} to {SetTester.LargestSet} of "
                    + $"the data's names, so the modules were not tested for it. Add gene sets with {Option("Collections")}."
            );
        }
        else if (enriched.Count > 0 && membership.Collection.Sets.Labels.Length == 0)
        {
            reporter.Note(
                $"This model is older than the names of sets, so those of {name} are numbered. "
                    + $"Give its file with {Option("Collections")}."
            );
        }
        return enriched;
    }

    private static void CheckSampleSize(CleanedGroup group)
    {
        if (group.Best.SampleSize >= 3)
            return;
        throw new CorrAdjustException(
            $"The group {Wording.Quote(group.Name)} has {group.Best.Depth} samples, "
                + $"and confounders and covariates leave fewer than 3 of them, too few for a network. "
                + $"Use more samples, or remove fewer PCs."
        );
    }

    private void WarnIfFewPlaced(Clustering clustering)
    {
        int placed = clustering.Modules.Sum(module => module.Members.Count);
        if (4L * placed >= features.Count)
            return;
        reporter.Warn(
            WarningKind.FewInModules,
            $"Only {placed:N0} of {features.Count:N0} features are in a module. "
                + $"An edge needed a correlation of {clustering.Graph.LeastCorrelation:0.00}, "
                + $"and a module {options.MinSize} features. "
                + $"Lowering {Option("MinSize")}, {Option("Resolution")} or {Option("MinCorr")} places more, "
                + $"but with a low {Option("MinCorr")} even noise forms modules."
        );
    }
}
