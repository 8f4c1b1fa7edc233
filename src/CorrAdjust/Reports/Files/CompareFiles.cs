namespace CorrAdjustNet;

/// <summary>The files of a comparison. Their names are no run's, so both can share a folder.</summary>
internal static class CompareFiles
{
    public const string Table = "compare.tsv";
    public const string Report = "compare.html";
    private const string Figure = "compare.png";

    public static void Reserve(string folder, IReadOnlyList<string> inputs) =>
        OutputFile.Reserve(folder, [Table, Figure, Report], inputs);

    public static PicturePlan FigureOf(ComparisonTable comparison, string? title) =>
        new(
            Figure,
            "Each method, among features whose memberships it never saw. "
                + "The paired change is the surer guide: the same features are lucky or unlucky under every method.",
            () =>
                EvidencePlotter.PlotComparison(
                    comparison,
                    EvidencePlotter.SizedFor(comparison.Overall.Count) with
                    {
                        Title = title,
                    }
                )
        );
}
