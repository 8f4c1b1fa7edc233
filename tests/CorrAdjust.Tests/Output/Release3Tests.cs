namespace CorrAdjustNet.Tests;

/// <summary>A model file as release 3.0.0 wrote it. It has every section that the release added or changed.</summary>
public class Release3Tests : Sandbox
{
    private readonly CorrAdjust model = CorrAdjust.Load(Part("model.corradjust"));

    [Fact]
    public void ItCleansAsItDid()
    {
        model.Verbose = false;
        FeatureMatrix expected = FeatureMatrix.Read(Part("model.clean.tsv"));

        FeatureMatrix clean = model
            .Transform(FeatureMatrix.Read(Part("data.tsv")), SampleAnnotation.Read(Part("samples.tsv")))
            .Clean;

        Assert.Equal(expected.SampleIds, clean.SampleIds);
        Oracle.Close(expected.ToMatrix(), clean.SelectFeatures(expected.FeatureIds).ToMatrix(), 1e-6);
    }

    [Fact]
    public void ItOpensWhole()
    {
        FitResult fit = model.FitResult!;
        TraitTest survival = fit.Associations!.First(row => row.Test == TestKind.Cox);

        Assert.Equal((DataScale.LoggedCounts, 220), (model.Scale, model.Options.MostVariable));
        Assert.Equal(DataScale.Log, model.Options.ScaleByType["protein"]);
        Assert.Contains("7.5.1", Assert.Single(model.Collections).BuiltInVersion);
        Assert.Equal(["age"], fit.Options.Adjust);
        Assert.Equal(["months", "died"], fit.Options.Survival);
        Assert.Equal(23, survival.Events);
        Assert.Equal(-0.56803699698, survival.Low, 1e-9);
    }

    private static string Part(string name) => Fixture("release-3.0", name);
}
