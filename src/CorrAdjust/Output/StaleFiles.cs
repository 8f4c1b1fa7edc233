namespace CorrAdjustNet;

/// <summary>Files of our own in an output folder that describe an earlier model.</summary>
internal static class StaleFiles
{
    public static void Warn(
        string folder,
        IReadOnlyCollection<string> written,
        IReadOnlyList<string> inputs,
        Reporter reporter
    )
    {
        HashSet<string> current =
        [
            .. written.Append(FitLog.Name).Select(name => Path.GetFullPath(Path.Combine(folder, name))),
            .. inputs,
        ];
        string[] stale = [];
        OutputFile.Guard(folder, () =>
            stale = [
                .. Folders(folder)
                    .SelectMany(Directory.EnumerateFiles)
                    .Where(path => IsOurs(path) && !current.Contains(Path.GetFullPath(path))),
            ]
        );
        if (stale.Length == 0)
            return;
        IEnumerable<string> names = stale
            .Select(path => Path.GetRelativePath(folder, path))
            .OrderBy(name => name != RunFiles.ReportName)
            .ThenBy(name => name, StringComparer.Ordinal);
        reporter.Warn(
            WarningKind.StaleFiles,
            $"{folder} still holds {Wording.Count(stale.Length, "file")} of an earlier job, "
                + $"which may not describe this model: "
                + $"{Wording.Few(names, 6)}. Delete them, or use a new folder for each fit."
        );
    }

    private static IEnumerable<string> Folders(string folder)
    {
        string[] tops = [.. new[] { folder, Path.Combine(folder, RunFiles.TestFolder) }.Where(Directory.Exists)];
        return tops.Concat(tops.SelectMany(top => Directory.EnumerateDirectories(top, "group_*")));
    }

    private static bool IsOurs(string path)
    {
        string name = Path.GetFileName(path);
        bool isNamedAfterUsersText =
            (name.Split('.')[0], Path.GetExtension(name)) is ("fit", ".png") or ("scores", ".tsv");
        return isNamedAfterUsersText || FitFiles.AllNames.Contains(name) || RunFiles.AllNames.Contains(name);
    }
}
