namespace CorrAdjustNet.Tests;

/// <summary>A small study on the log scale, whose files a test spells in some way of its own.</summary>
public abstract class Importing : Sandbox
{
    protected static readonly string[] Ids = [.. Enumerable.Range(1, 12).Select(n => $"S{n}")];
    protected static readonly string[] Genes = [.. Enumerable.Range(1, 200).Select(n => $"G{n}")];
    protected static readonly string[] Ages = [.. Enumerable.Range(0, 12).Select(n => $"{41 + 3 * n}")];
    protected static readonly string[] Classes = [.. Ids.Select((_, n) => n % 2 == 0 ? "case" : "control")];

    /// <summary>By sample, then by gene.</summary>
    protected static readonly double[][] Values = Simulate();

    protected List<string> Notes { get; } = [];

    protected static string[] Column(string heading, IEnumerable<object> cells) =>
        [heading, .. cells.Select(cell => FormattableString.Invariant($"{cell}"))];

    protected static string[] Column(string heading, IEnumerable<double> cells) =>
        Column(heading, cells.Select(cell => (object)Math.Round(cell, 4)));

    protected static string Rows(params IEnumerable<string[]> rows) =>
        string.Concat(rows.Select(row => string.Join('\t', row) + "\n"));

    protected static string Columns(params string[][] columns) =>
        Rows(columns[0].Select((_, row) => Array.ConvertAll(columns, column => column[row])));

    protected static string[][] GenesBySamples(params string[][] further) =>
        [Column("gene", Genes), .. further, .. Ids.Select((id, n) => Column(id, Values[n]))];

    private protected Dataset Import(
        string? data = null,
        SampleAnnotation? samples = null,
        FitOptions? fit = null,
        ReadOptions? read = null,
        string? sets = null
    )
    {
        var collection = new ReferenceCollection("sets", Save(sets ?? Rows(["set", "", .. Genes]), "sets.txt"));
        var matrix = FeatureMatrix.Read(
            Save(data ?? Columns(GenesBySamples())),
            (read ?? new ReadOptions()) with
            {
                AllowMissing = true,
            }
        );
        return TrainingImport.Of(
            new ModelSetup(null, [collection], Quiet),
            matrix,
            samples,
            fit ?? new FitOptions(),
            new Reporter(report => Notes.Add(report.Note ?? ""))
        );
    }

    protected SampleAnnotation Sheet(string text, string? groupColumn = null) =>
        SampleAnnotation.Read(Save(text, "samples.tsv"), groupColumn);

    protected void AssertSaid(string words) =>
        Assert.Contains(Notes, note => note.Contains(words, StringComparison.Ordinal));

    private protected static void AssertAges(Dataset dataset) =>
        Assert.Equal(Ages.Select(double.Parse), dataset.Design.Traits.Single(trait => trait.Name == "age").Numbers!);

    private protected static void AssertWhole(Dataset dataset)
    {
        Assert.Equal(Ids, dataset.Matrix.SampleIds);
        Assert.Equal(Genes, dataset.Matrix.FeatureIds);
        Assert.Equal(Values[3][7], dataset.Matrix["S4", "G8"], 1e-4);
    }

    private static double[][] Simulate()
    {
        var random = new Random(1);
        double[] means = Array.ConvertAll(Genes, _ => 3 + 9 * random.NextDouble());
        return Array.ConvertAll(Ids, _ => Array.ConvertAll(means, mean => mean + random.NextDouble()));
    }
}
