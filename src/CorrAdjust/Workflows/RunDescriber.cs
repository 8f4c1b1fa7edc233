namespace CorrAdjustNet;

/// <summary>Cleaned data, and the reference that it may be judged by.</summary>
internal sealed record Judged(CleanedData Data, PairIndex Index)
{
    /// <summary>Scores are shown as evidence, so those of a learned correction come from its inner validation.</summary>
    public static Judged Of(FitOutcome fit, CleanedData cleaned, Execution execution)
    {
        if (fit.Result.Finding.InnerFit is not { } innerFit)
            return new Judged(cleaned, fit.Index);

        var byInnerFit = new CleanedData(
            cleaned.Raw,
            innerFit.Correction,
            TransformMode.Regress,
            execution,
            cleaned.Spectra
        );
        return new Judged(byInnerFit, innerFit.Unseen);
    }
}

/// <summary>Writes a run's cleaned data, and each group's scores, figures and top pairs.</summary>
internal sealed class RunDescriber(ModelSetup setup, RunOptions options, FitOutcome fit, OutputSet files)
{
    /// <summary>What the run holds meanwhile.</summary>
    public required long BytesHeld { get; init; }

    public GroupOutcome[] Describe(CleanedData cleaned, Judged judged, int[] callerOrder, string into, Lane lane)
    {
        TransformResult transformed = cleaned.ToResult(fit.Model.Features, callerOrder, options.CleanData);
        foreach (var (name, write) in transformed.Files(lane.Execution.Cancellation))
            files.Add(Path.Combine(into, name), write);

        (string Name, string Folder)[] groups =
        [
            .. fit
                .Model.Groups.Zip(RunFiles.GroupFolders(into, fit.Model.Groups))
                .Where(group => cleaned.Groups.Contains(group.First)),
        ];
        return SideBySide.Map(groups, lane.Execution, lane.Reporter, OfGroup);

        GroupOutcome OfGroup((string Name, string Folder) group, Lane own)
        {
            // Pairs are listed as the network has them. The scores are the fit's, by Pearson's r.
            CorrelationKind kind = options.Network?.Correlation ?? CorrelationKind.Pearson;
            CleanedGroup exported = cleaned.Of(group.Name, own.Reporter, kind).ForTests(setup.Options, own.Execution);
            bool isScoredAlike = judged.Data == cleaned && kind == CorrelationKind.Pearson;
            CleanedGroup scored = isScoredAlike ? exported : judged.Data.Of(group.Name, own.Reporter);
            own.Reporter.Begin("Scoring the features");
            FeatureScores scores = scored.Score(judged.Index, PairSubset.All, own.Execution, own.Reporter.Advance);
            return DescribeGroup(exported, scores, group.Folder, own);
        }
    }

    private GroupOutcome DescribeGroup(CleanedGroup group, FeatureScores scores, string into, Lane lane)
    {
        var (execution, reporter) = lane;
        foreach (var (name, table) in scores.Files)
            files.Add(Path.Combine(into, name), table.Write);

        PicturePlan[] plans = options.Fit.Plots ? RunFiles.Figures(scores, setup.Options.Title) : [];
        long spareBytes = MemoryBudget.Spare(execution, "The run", BytesHeld);
        var painter = new Painter(files, execution, spareBytes) { ForReport = true, AsSvgToo = options.Fit.Svg };
        Picture[] pictures = painter.Draw(plans, into);

        bool isUnchanged = fit.Model.RequireCorrection().RemovesNothing;
        ChangedPairs changes = isUnchanged
            ? ChangedPairs.None(group.Name)
            : ChangedPairs.Of(fit.Index, group, execution);
        files.Add(Path.Combine(into, RunFiles.ChangedPairs), changes.Write);

        var top = ExportOptions.TopFor(setup.Collections, options.TopPairs);
        var export = new PairExport(fit.Index, group, top, spareBytes: 0, execution, reporter);
        files.Add(Path.Combine(into, RunFiles.TopPairs), path => PairFile.Write(export, path));
        return new GroupOutcome(
            scores,
            [.. export.FirstPairs.Select(pair => new CorrPair(export, pair))],
            changes,
            pictures,
            into
        );
    }
}
