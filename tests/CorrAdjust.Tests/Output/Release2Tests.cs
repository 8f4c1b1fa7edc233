namespace CorrAdjustNet.Tests;

/// <summary>Model files as release 2.0.0 wrote them. Between them they have every section that it added or changed.</summary>
public class Release2Tests : Sandbox
{
    [Theory]
    [InlineData("design")]
    [InlineData("within")]
    public void EachCleansAsItDid(string name)
    {
        FeatureMatrix expected = FeatureMatrix.Read(Part(name + ".clean.tsv"));

        FeatureMatrix clean = Open(name)
            .Transform(FeatureMatrix.Read(Part("data.tsv")), SampleAnnotation.Read(Part("samples.tsv")))
            .Clean;

        Assert.Equal(expected.SampleIds, clean.SampleIds);
        Oracle.Close(expected.ToMatrix(), clean.SelectFeatures(expected.FeatureIds).ToMatrix(), 1e-6);
    }

    [Fact]
    public void TheyOpenWhole()
    {
        CorrAdjust design = Open("design");
        FitResult fit = design.FitResult!;
        Assert.Equal((DataScale.Linear, false, 47), (design.Scale, design.Options.AsPublished, fit.SampleCount));
        Assert.Equal(["stage"], fit.Options.Protect);
        Assert.Equal(["dose"], fit.Options.Numeric);
        Assert.NotEqual(design.GetWinsorizer("a").UpperThresholds, design.GetWinsorizer("b").UpperThresholds);
        Assert.NotEmpty(fit.TestEvidence!);
        Assert.NotEmpty(fit.Associations!);
        Assert.Equal(Variation.Within, Open("within").FitResult!.Options.Variation);
    }

    private static string Part(string name) => Fixture("release-2.0", name);

    private static CorrAdjust Open(string name)
    {
        CorrAdjust model = CorrAdjust.Load(Part(name + ".corradjust"));
        model.Verbose = false;
        return model;
    }
}
