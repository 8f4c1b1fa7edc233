namespace CorrAdjustNet;

/// <summary>Files of our own that a job has outdated but not replaced. They move to a subfolder, and none is lost.</summary>
internal static class EarlierFiles
{
    /// <summary>Whether a name is that of a file which was computed from an earlier fit.</summary>
    public static Func<string, bool> OutdatedByFit(bool hasCompared)
    {
        HashSet<string> ours =
        [
            .. FitFiles.AllNames,
            .. RunFiles.AllNames,
            .. DiffFiles.AllNames,
            .. CandidateFiles.AllNames,
        ];
        if (hasCompared)
            ours.Add(CompareFiles.Report);
        return name => ours.Contains(name) || NetworkFiles.IsOurs(name) || IsNamedAfterUsersText(name);
    }

    /// <summary>Returns the name of the subfolder, or null if nothing was moved.</summary>
    public static string? SetAside(
        string folder,
        IEnumerable<string> kept,
        Func<string, bool> isOurs,
        Reporter reporter
    )
    {
        string? subfolder = null;
        OutputFile.Guard(folder, () =>
        {
            HashSet<string> current = [.. kept.Select(name => Path.GetFullPath(Path.Combine(folder, name)))];
            string[] outdated =
            [
                .. Folders(folder)
                    .SelectMany(Directory.EnumerateFiles)
                    .Where(path =>
                        isOurs(Picture.UsualName(Path.GetFileName(path))) && !current.Contains(Path.GetFullPath(path))
                    ),
            ];
            if (outdated.Length == 0)
                return;
            subfolder = Enumerable
                .Range(1, int.MaxValue)
                .Select(n => Invariant($"earlier_{n}"))
                .First(name => !Path.Exists(Path.Combine(folder, name)));
            string target = Path.Combine(folder, subfolder);
            foreach (string path in outdated)
                OutputFile.MoveIntoPlace(path, Path.Combine(target, Path.GetRelativePath(folder, path)));
            reporter.Note($"Moved {Wording.Count(outdated.Length, "file")} of an earlier job to {target}.");
        });
        return subfolder;
    }

    /// <summary>Keeps a run's report and its explorer linked, once the explorer has moved. The report numbers the modules as that does.</summary>
    public static void Relink(string folder, string subfolder)
    {
        string[] moved = [NetworkFiles.Report, MethodsText.FileName];
        Redirect(Path.Combine(folder, OutputFolder.ReportName), moved, subfolder);
        Redirect(Path.Combine(folder, subfolder, NetworkFiles.Report), [OutputFolder.ReportName, "group_"], "..");

        // Users' text has no bare quotation mark in a page, so only an attribute starts so.
        static void Redirect(string page, string[] targets, string into) => OutputFile.Guard(page, () =>
            {
                if (!File.Exists(page))
                    return;
                string text = File.ReadAllText(page);
                foreach (string target in targets)
                    text = text.Replace($"=\"{target}", $"=\"{into}/{target}", StringComparison.Ordinal);
                OutputFile.WriteText(page, text);
            });
    }

    /// <summary>The files of a run's groups, which a job in the folder itself does not outdate.</summary>
    public static string[] InSubfolders(string folder) =>
        [.. Folders(folder).Skip(1).SelectMany(Directory.EnumerateFiles).Select(Path.GetFullPath)];

    private static IEnumerable<string> Folders(string folder)
    {
        string[] tops = [.. new[] { folder, Path.Combine(folder, RunFiles.TestFolder) }.Where(Directory.Exists)];
        return tops.Concat(tops.SelectMany(top => Directory.EnumerateDirectories(top, "group_*")));
    }

    private static bool IsNamedAfterUsersText(string name) =>
        (name.Split('.')[0], Path.GetExtension(name)) is ("fit", ".png") or ("scores", ".tsv");
}
