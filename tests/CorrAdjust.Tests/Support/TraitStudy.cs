namespace CorrAdjustNet.Tests;

/// <summary>From a sample sheet to its traits, without a fit.</summary>
internal static class TraitStudy
{
    public static SampleDesign Design(SampleAnnotation sheet, FitOptions? options = null)
    {
        FeatureMatrix data = NoiseStudy.Matrix(NoiseStudy.Values(sheet.Count, features: 30));
        var setup = new ModelSetup(new FeatureAnnotation(data.FeatureIds), [], new CorrAdjustOptions());
        return TrainingImport.Of(setup, data, sheet, options ?? new FitOptions(), Reporter.Silent).Design;
    }

    public static SampleAnnotation Sheet(int samples, params (string Name, Func<int, object> Value)[] columns) =>
        NoiseStudy.Sheet(NoiseStudy.Matrix(Oracle.Noise(samples, 1, 1)), columns);

    public static TraitModels Models(int samples, params (string Name, Func<int, object> Value)[] columns) =>
        new(Design(Sheet(samples, columns)));

    public static double[] Normal(int samples, int seed) => [.. Oracle.Noise(samples, 1, seed).Column(0)];
}
