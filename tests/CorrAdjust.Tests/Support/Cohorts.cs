using MathNet.Numerics.LinearAlgebra;

namespace CorrAdjustNet.Tests;

/// <summary>Independent studies of 400 features. The first 120 can form three modules of 40, and "dose" drives the first.</summary>
internal static class Cohorts
{
    public static CorrAdjust Plain(string? outDir = null, int? threads = null) =>
        new(
            null,
            [],
            outDir,
            new()
            {
                Verbose = false,
                Winsorize = 0,
                Scale = DataScale.Log,
                Threads = threads,
            }
        );

    public static Matrix<double> Values(int seed, int samples = 60, int modules = 3, double common = 0)
    {
        Matrix<double> factors = Oracle.Noise(samples, 4, seed + 50);
        return Oracle
            .Noise(samples, 400, seed)
            .MapIndexed(
                (i, j, noise) =>
                    j % 7
                    + noise
                    + common * factors[i, 3]
                    + (j / 40 < modules ? (0.8 + j % 5 * 0.3) * factors[i, j / 40] : 0)
            );
    }

    public static StudyData Study(string name, int seed, int samples = 60, int modules = 3, double doseEffect = 1)
    {
        FeatureMatrix data = NoiseStudy.Matrix(Values(seed, samples, modules));
        Matrix<double> factors = Oracle.Noise(samples, 4, seed + 50);
        return Of(name, data) with
        {
            Samples = NoiseStudy.Sheet(data, ("dose", i => doseEffect * factors[i, 0] + 2 * factors[i, 3])),
        };
    }

    public static StudyData Of(string name, FeatureMatrix data, FeatureAnnotation? features = null)
    {
        var model = new CorrAdjust(features ?? new FeatureAnnotation(data.FeatureIds), [], null, Plain().Options);
        model.Fit(data, options: new() { RemovePCs = [] });
        return new StudyData(name, data) { Model = model };
    }
}
