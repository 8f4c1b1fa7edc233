namespace CorrAdjustNet;

/// <summary>A page of a run, as the navigation of every page lists it.</summary>
/// <param name="Title">In the navigation.</param>
/// <param name="Address">Relative to the page that lists it.</param>
/// <param name="IsCurrent">Whether it is that page.</param>
internal sealed record SitePage(string Title, string Address, bool IsCurrent)
{
    /// <summary>The report and the networks, as seen from one page.</summary>
    /// <param name="networks">Each one's title, and its folder within the run's.</param>
    /// <param name="from">The folder of a network, or null for the report.</param>
    public static SitePage[] OfRun(IEnumerable<(string Title, string Folder)> networks, string? from)
    {
        string up = string.IsNullOrEmpty(from) ? "" : "../";
        return
        [
            new("Report", up + OutputFolder.ReportName, from is null),
            .. networks.Select(each => new SitePage(each.Title, up + ExplorerIn(each.Folder), each.Folder == from)),
        ];
    }

    public static string ExplorerIn(string folder) =>
        (folder.Length == 0 ? "" : Uri.EscapeDataString(folder) + "/") + NetworkFiles.Report;

    public static string TitleOf(string group) =>
        group switch
        {
            SampleDesign.DefaultGroup => "Modules",
            StudyGroup.AllGroups => "Shared modules",
            NetworkFinder.Consensus => "Consensus modules",
            _ => $"Modules of {group}",
        };
}
