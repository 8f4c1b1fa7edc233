namespace CorrAdjustNet.Tests;

/// <summary>A call that is cancelled leaves the model, its warnings and its files as they were.</summary>
public class CancellationTests : Sandbox
{
    [Theory]
    [InlineData("Fit", "Indexing")]
    [InlineData("Fit", "Searching")]
    [InlineData("Fit", "Checking on held-out")]
    [InlineData("FitPca", "Finding")]
    [InlineData("Run", "Searching")]
    [InlineData("Run", "Writing the results")]
    [InlineData("Run", "Cleaning")]
    [InlineData("Run", "Scoring")]
    [InlineData("Run", "Exporting")]
    [InlineData("Run", "Writing the report")]
    public void AtEveryStage(string call, string stage)
    {
        CorrAdjust model = Model(Small, Folder);
        FitResult first = model
            .Run(Small.Counts.SelectSamples(Small.Samples.Ids.Take(40)), null, new RunOptions { Fit = Quick })
            .Fit;
        IReadOnlyList<CorrAdjustWarning> warnings = model.Warnings;
        string[] files = Snapshot();
        Assert.NotEmpty(warnings);

        using var stop = new CancellationTokenSource();
        var progress = new Listener(report =>
            (report.Stage.StartsWith(stage, StringComparison.Ordinal) ? stop : null)?.Cancel()
        );
        FeatureMatrix other = Small.Counts.SelectSamples(Small.Samples.Ids.Skip(35));
        Assert.ThrowsAny<OperationCanceledException>(() =>
            call switch
            {
                "Fit" => model.Fit(other, null, Quick with { Splits = 1 }, progress, stop.Token),
                "FitPca" => model.FitPca(other, null, null, progress, stop.Token),
                _ => (object)model.Run(other, null, new RunOptions { Fit = Quick }, progress, stop.Token),
            }
        );

        Assert.Same(first, model.FitResult);
        Assert.Equal(warnings, model.Warnings);
        Assert.Equal(files, Snapshot());
    }

    /// <summary>All but the log, which is written as a search runs.</summary>
    private string[] Snapshot()
    {
        IEnumerable<string> entries = Directory.GetFileSystemEntries(Folder).Except([In("fit.log")]).Order();
        return [.. entries.Select(path => path + Convert.ToBase64String(File.ReadAllBytes(path)))];
    }
}
