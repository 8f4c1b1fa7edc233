namespace CorrAdjustNet;

/// <summary>The files of a replication, and the models that it or a consensus had to fit.</summary>
internal static class StudiesFiles
{
    public const string Report = "replicate.html";

    private const string FigureName = "preservation.png";

    private static readonly (string Name, Action<ReplicationResult, string> Write)[] Tables =
    [
        ("preservation.tsv", (result, path) => result.Preservation.Write(path)),
        ("recurrence.tsv", (result, path) => result.Recurrence.Write(path)),
        ("replicate_modules.tsv", (result, path) => result.Modules.Write(path)),
        (ModuleSet.UsualName, (result, path) => result.ModuleSet.Save(path)),
        ("replicate_activity.tsv", (result, path) => result.Activity.Write(path)),
        ("replicate_associations.tsv", (result, path) => result.Associations.Write(path)),
        ("replicate_confounded_traits.tsv", (result, path) => result.ConfoundedTraits.Write(path)),
    ];

    public static string[] OfReplication => [Report, FigureName, .. Tables.Select(table => table.Name)];

    public static string[] ModelNames(string[] studies) =>
        Array.ConvertAll(FileNames.For(studies), name => $"model_{name}.corradjust");

    public static void AddTables(OutputSet files, ReplicationResult result)
    {
        foreach (var (name, write) in Tables)
            files.Add(name, path => write(result, path));
    }

    public static IEnumerable<PicturePlan> Figures(ReplicationResult result, string? title)
    {
        if (result.Preservation.Any(row => double.IsFinite(row.Z)))
        {
            yield return new(
                FigureName,
                "Each module's z in each other study. It grows with the module's size. Above the line, preservation is called strong.",
                () =>
                    PreservationPlotter.Plot(
                        result.Preservation,
                        new FigureOptions { Title = title, PanelHeight = 4.2 }
                    )
            );
        }
    }
}
