namespace CorrAdjustNet;

/// <summary>A folder describes one model, and the folder of a run describes one data set too.</summary>
internal static class OutputFolder
{
    public const string ReportName = "report.html";

    /// <summary>For cleaned data and scores, of which a run has written its own.</summary>
    public static void RequireNoRun(string folder)
    {
        // A run's groups and test samples have folders of their own.
        var run = new DirectoryInfo(folder);
        while (
            run.Parent is not null
            && !IsRun(run)
            && (run.Name == "test" || run.Name.StartsWith("group_", StringComparison.Ordinal))
        )
        {
            run = run.Parent;
        }

        if (IsRun(run))
        {
            throw new CorrAdjustException(
                $"{folder} holds the results of a run, whose report describes the cleaned data and the scores there. "
                    + $"Choose another output folder."
            );
        }
    }

    public static void RequireNoOtherModel(string folder, string modelFile)
    {
        string there = Path.Combine(folder, ModelFile.UsualName);
        if (
            !File.Exists(there)
            || !File.Exists(modelFile)
            || OutputFile.Resolve(there) == OutputFile.Resolve(modelFile)
        )
        {
            return;
        }

        if (InputFile.Read(there, Checksum.OfStream).SequenceEqual(InputFile.Read(modelFile, Checksum.OfStream)))
            return;
        throw new CorrAdjustException($"{folder} holds the results of another model. Choose another output folder.");
    }

    /// <summary>For what is about several studies, and would be taken for the results of that model.</summary>
    public static void RequireNoModel(string folder)
    {
        if (File.Exists(Path.Combine(folder, ModelFile.UsualName)))
        {
            throw new CorrAdjustException(
                $"{folder} holds the results of one study's model. Choose another output folder."
            );
        }
    }

    public static bool HoldsRun(string folder) => IsRun(new DirectoryInfo(folder));

    private static bool IsRun(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, ReportName))
        && File.Exists(Path.Combine(folder.FullName, ModelFile.UsualName));
}
