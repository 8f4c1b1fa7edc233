namespace CorrAdjustNet;

/// <summary>Files of our own in an output folder that describe an earlier model.</summary>
internal static class StaleFiles
{
    /// <summary>After a fit, which outdates whatever was computed from an earlier one.</summary>
    public static void WarnAfterFit(
        string folder,
        IReadOnlyCollection<string> written,
        IReadOnlyList<string> inputs,
        Reporter reporter
    )
    {
        HashSet<string> ours =
        [
            .. FitFiles.AllNames,
            .. RunFiles.AllNames,
            .. NetworkFiles.AllNames,
            .. DiffFiles.AllNames,
        ];
        Warn(
            folder,
            [.. written, FitLog.Name, .. inputs],
            name => ours.Contains(name) || IsNamedAfterUsersText(name),
            reporter
        );
    }

    /// <summary>After a job that may write files of these names.</summary>
    public static void Warn(string folder, IReadOnlyCollection<string> written, string[] names, Reporter reporter) =>
        Warn(folder, written, name => names.Contains(name), reporter);

    private static void Warn(string folder, IEnumerable<string> kept, Func<string, bool> isOurs, Reporter reporter)
    {
        HashSet<string> current = [.. kept.Select(name => Path.GetFullPath(Path.Combine(folder, name)))];
        string[] stale = [];
        OutputFile.Guard(folder, () =>
            stale = [.. Folders(folder).SelectMany(Directory.EnumerateFiles).Where(IsStale)]
        );
        Report(folder, stale, reporter);

        bool IsStale(string path) =>
            isOurs(Picture.UsualName(Path.GetFileName(path))) && !current.Contains(Path.GetFullPath(path));
    }

    private static void Report(string folder, string[] stale, Reporter reporter)
    {
        if (stale.Length == 0)
            return;
        IEnumerable<string> names = stale
            .Select(path => Path.GetRelativePath(folder, path))
            .OrderBy(name => name != RunFiles.ReportName)
            .ThenBy(name => name, StringComparer.Ordinal);
        reporter.Warn(
            WarningKind.StaleFiles,
            $"{folder} still holds {Wording.Count(stale.Length, "file")} of an earlier job, "
                + $"which may not belong with these results: "
                + $"{Wording.Few(names, 6)}. Delete them, or use a new folder for each job."
        );
    }

    private static IEnumerable<string> Folders(string folder)
    {
        string[] tops = [.. new[] { folder, Path.Combine(folder, RunFiles.TestFolder) }.Where(Directory.Exists)];
        return tops.Concat(tops.SelectMany(top => Directory.EnumerateDirectories(top, "group_*")));
    }

    private static bool IsNamedAfterUsersText(string name) =>
        (name.Split('.')[0], Path.GetExtension(name)) is ("fit", ".png") or ("scores", ".tsv");
}
