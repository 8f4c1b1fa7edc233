using MathNet.Numerics.LinearAlgebra;

namespace CorrAdjustNet.Simulation;

/// <summary>Log values of a real or simulated study, cut to genes that have a set, to draw calibration studies from.</summary>
/// <param name="Name">For reports.</param>
/// <param name="Genes">Their names.</param>
/// <param name="Logs">Samples × genes.</param>
/// <param name="Sets">Known pairs for the methods that need them.</param>
public sealed record Cohort(string Name, string[] Genes, Matrix<double> Logs, ReferenceCollection Sets)
{
    public static Cohort Simulated(int samples, int genes)
    {
        var study = new Study(
            new Design(samples, genes)
            {
                Sets =
                [
                    new("Pathways", genes / 20, 25, 60, 1, genes / 60) { SizeSpread = 0.3, Strength = (0.4, 0.55) },
                ],
            }
        );
        Matrix<double> logs = new MedianOfRatios().Fit(study.Counts).Transform(study.Counts).Log2(1).ToMatrix();
        return new Cohort("simulated", [.. study.Features.Names], logs, study.Collections[0]);
    }

    /// <summary>A table of log values without gaps, whose features are named as in the GMT file.</summary>
    public static Cohort Read(string path, string gmt, int genes)
    {
        FeatureMatrix data = FeatureMatrix.Read(path, new ReadOptions { Orientation = TableOrientation.SamplesInRows });
        HashSet<string> covered = [.. File.ReadLines(gmt).SelectMany(line => line.Split('\t').Skip(2))];
        Matrix<double> all = data.ToMatrix();
        int[] usable =
        [
            .. Enumerable
                .Range(0, data.FeatureCount)
                .Where(j =>
                    covered.Contains(data.FeatureIds[j]) && 2 * all.Column(j).Distinct().Count() > all.RowCount
                ),
        ];
        new Random(1).Shuffle(usable);
        int[] chosen = [.. usable.Take(genes)];
        return new Cohort(
            Path.GetFileName(Path.GetDirectoryName(Path.GetFullPath(path)))!,
            Array.ConvertAll(chosen, j => data.FeatureIds[j]),
            Matrix<double>.Build.DenseOfColumnVectors(chosen.Select(all.Column)),
            new ReferenceCollection("Pathways", gmt)
        );
    }
}
