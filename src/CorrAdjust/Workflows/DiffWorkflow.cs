namespace CorrAdjustNet;

/// <summary>What Diff does, in order: compare the pairs, find and compare the modules, and write.</summary>
internal static class DiffWorkflow
{
    public static DiffResult Run(WorkflowJob job, Analysis analysis, DiffOptions options)
    {
        NamedModule[]? given = options.Modules?.Among(analysis.Model.Features, "The model", job.Reporter);
        job.Reserve(DiffFiles.AllNames);
        DiffResult result = new DiffSearch(analysis, options, given).Run();
        if (job.Folder is not { } folder)
            return result;

        job.Reporter.Begin("Writing the results");
        using var files = new OutputSet(folder);
        files.Add(DiffFiles.Pairs, result.Pairs.Write);
        files.Add(DiffFiles.Features, result.Features.Write);
        if (!options.NoModules)
            AddModules(analysis, options, result, files, MembersName(folder, job.Reporter, job.InputFiles));
        job.Publish(files, DiffFiles.AllNames.Contains);
        return result;
    }

    /// <summary>A network's own list must stay with its other tables.</summary>
    private static string MembersName(string folder, Reporter reporter, IReadOnlyList<string> inputs)
    {
        bool isTaken =
            File.Exists(Path.Combine(folder, NetworkFiles.Summary))
            || inputs.Contains(Path.GetFullPath(Path.Combine(folder, NetworkFiles.Modules)));
        if (isTaken)
        {
            reporter.Note(
                $"The folder's {NetworkFiles.Modules} stays. The modules that were compared are in {DiffFiles.Members}."
            );
        }

        return isTaken ? DiffFiles.Members : NetworkFiles.Modules;
    }

    private static void AddModules(
        Analysis job,
        DiffOptions options,
        DiffResult result,
        OutputSet files,
        string membersName
    )
    {
        files.Add(membersName, result.ToMemberTable(job.Model.Features).Write);
        files.Add(DiffFiles.Modules, result.Modules.Write);
        DifferentModule[] surest =
        [
            .. result
                .Modules.Where(module => module.PValue >= 0)
                .OrderBy(module => module.PValue)
                .Take(DiffPlotter.MostModules),
        ];
        if (!options.Plots || surest.Length == 0)
            return;
        var plan = new PicturePlan(DiffFiles.Figure, "", () =>
            DiffPlotter.Plot(surest, result.Groups, job.Setup.Options.Title)
        );
        new Painter(files, job.Execution, job.SpareBytes) { AsSvgToo = options.Svg }.Draw([plan]);
    }
}
