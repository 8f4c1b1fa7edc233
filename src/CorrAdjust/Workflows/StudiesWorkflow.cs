namespace CorrAdjustNet;

/// <summary>What Consensus and Replicate do, in order: check the studies, fit and clean each, compare them, and write.</summary>
internal static class StudiesWorkflow
{
    public static NetworkResult Consensus(WorkflowJob job, StudyRequest[] requests, StudiesOptions given)
    {
        var studies = new StudySet(job, requests, given);
        MatchedFeatures matched = studies.Features.OfMostStudies();
        FeatureAnnotation features = matched.Features;
        int rare = studies.Features.Features.Count - features.Count;
        if (rare > 0)
        {
            job.Reporter.Note(
                $"Left out {Wording.Count(rare, "feature")} that only one study has, or fewer than half of them, by id, name or single ortholog."
            );
        }

        NetworkOptions options = given.Network.Settled(features.Count, job.Setup.Options);
        var translation = new SetTranslation(features, studies.FirstSetup.Options.Species);
        ReferenceCollection[] collections = ReferenceCollection.Merged(
            studies.FirstSetup.Collections,
            [.. job.Setup.Collections.Select(each => translation.Of(each, Reporter.Silent))]
        );
        var plan = new PairPlan(features, collections);
        bool draws = job.Folder is not null && options.Plots;
        long spareBytes = studies.CheckBudget("The consensus", features.Count, needs =>
            plan.IndexBytes
            + needs.Network(options.Neighbours, options.Resamples, draws)
            + needs.Pooling(requests.Length, options.Neighbours, options.Resamples)
        );
        Reserve(job, studies, NetworkFiles.AllNames);

        var finder = new NetworkFinder(
            new PairIndex(plan, job.Setup.Options, job.Execution),
            options,
            studies.InLanes,
            job.Reporter
        )
        {
            Enrichment = new ModuleEnrichment(
                features,
                studies.FirstSetup with
                {
                    Collections = collections,
                },
                options.Collections,
                job.Execution,
                job.Reporter
            ),
        };
        var (record, result) = job.Execution.Both(
            () => Record(job, studies, given with { Network = options }),
            () => finder.OfStudies(studies.Clean(matched))
        );
        if (record is null)
            return result;

        using var files = new OutputSet(job.Folder!);
        studies.AddNewModels(files);
        var report = new NetworkReport(job.Setup, options, result, studies.Models, finder.Enrichment.Memberships);
        NetworkFiles.Add(files, "", report, record, job.Execution, spareBytes, job.Reporter);
        job.Publish(files, NetworkFiles.IsOurs);
        return result;
    }

    public static ReplicationResult Replicate(WorkflowJob job, StudyRequest[] requests, ReplicateOptions given)
    {
        var studies = new StudySet(job, requests, given);
        MatchedFeatures matched = studies.Features.OfFirstStudy();
        FeatureAnnotation features = matched.Features;
        NamedModule[]? modules = given.Modules?.Among(
            features,
            $"The first study, {Wording.Quote(requests[0].Name)},",
            job.Reporter
        );

        ReplicateOptions options = given with { Network = given.Network.Settled(features.Count, job.Setup.Options) };
        NetworkOptions network = options.Network;
        long testing = PreservationTest.Bytes(
            features.Count,
            studies.MostSamples,
            options.Permutations,
            job.Execution.Threads
        );
        int mostFeatures = studies.Features.Own.Max(own => own.Count(feature => feature >= 0));
        long spareBytes = studies.CheckBudget("The replication", mostFeatures, needs =>
            Math.Max(
                testing,
                needs.Network(network.Neighbours, network.Resamples, job.Folder is not null && network.Plots)
            )
        );
        Reserve(job, studies, StudiesFiles.OfReplication);
        var (record, groups) = job.Execution.Both(() => Record(job, studies, options), () => studies.Clean(matched));
        record?.AddFiles("modules", options.Modules?.Origin);

        ReplicationResult result = new Replicator(features, groups[0], options, studies.InLanes, job.Reporter).Run(
            modules,
            groups[1..]
        );
        if (record is null)
            return result;

        job.Reporter.Begin("Writing the results");
        using var files = new OutputSet(job.Folder!);
        studies.AddNewModels(files);
        StudiesFiles.AddTables(files, result);
        var painter = new Painter(files, job.Execution, spareBytes) { ForReport = true, AsSvgToo = network.Svg };
        Picture[] pictures = painter.Draw(
            network.Plots ? [.. StudiesFiles.Figures(result, job.Setup.Options.Title)] : []
        );
        var report = new ReplicationReport(job.Setup, options, result, groups, studies.Models);
        files.Add(StudiesFiles.Report, path => report.Write(path, pictures, job.Reporter.Warnings, record));
        job.Publish(files, StudiesFiles.OfReplication.Contains);
        return result;
    }

    /// <summary>Makes sure that any files can be written.</summary>
    private static void Reserve(WorkflowJob job, StudySet studies, string[] names)
    {
        if (job.Folder is null)
            return;

        OutputFolder.RequireNoModel(job.Folder);
        string[] models = StudiesFiles.ModelNames([.. studies.Requests.Select(study => study.Name)]);
        job.Reserve([.. names, .. models.Where((_, n) => studies.Requests[n].Model is null)]);
    }

    /// <summary>Null if no files are wanted.</summary>
    private static RunRecord? Record(WorkflowJob job, StudySet studies, StudiesOptions options)
    {
        if (job.Folder is null)
            return null;

        var record = new RunRecord(job.Setup, options.Network.CommandLine);
        record.AddOptions(options);
        record.AddNetwork(options.Network);
        if (studies.Requests.Any(study => study.Model is null))
            record.AddFit(options.Fit);
        else
            record.AddCollections(nameof(job.Setup.Collections), job.Setup.Collections);
        foreach (var (study, method) in studies.Requests.Zip(studies.MethodsAskedFor))
        {
            record.AddSetting($"method of {study.Name}", method);
            record.AddSetting($"group of {study.Name}", study.Group);
            record.AddMatrix($"data of {study.Name}", study.Data);
            record.AddFiles($"model of {study.Name}", study.Model?.Setup.Source);
            record.AddFiles($"samples of {study.Name}", study.Samples?.Origin);
        }

        return record;
    }
}
