namespace CorrAdjustNet.Tests;

/// <summary>Model files as release 1.1.0 wrote them. Between them they have every section.</summary>
public class Format2Tests : Sandbox
{
    private static readonly MixedStudy Study = new(samples: 60, hasDominant: true);

    [Theory]
    [InlineData("pcs", SearchMethod.Weighted, 0.08665274878267974)]
    [InlineData("shrink", SearchMethod.Shrink, 0.2006700343376156)]
    [InlineData("learned", SearchMethod.Learned, 0.7898743068233457)]
    [InlineData("compared", SearchMethod.Learned, 0.29042290112948255)]
    public void EachKindOfCorrectionCleansAsItDid(string name, SearchMethod method, double score)
    {
        CorrAdjust model = Open(name);
        Assert.Equal((method, score), (model.FitResult!.Options.Method, model.FitResult.CleanScores.All));
        Assert.False(model.FitResult.Finding.Correction.RemovesNothing);

        FeatureMatrix expected = FeatureMatrix.Read(Fixture("format-2", name + ".clean.tsv"));
        FeatureMatrix clean = model.Transform(Study.Data, Study.Samples).Clean;
        Oracle.Close(expected.ToMatrix(), clean.SelectFeatures(expected.FeatureIds).ToMatrix(), 1e-6);
    }

    [Fact]
    public void TheyOpenWhole()
    {
        CorrAdjust pcs = Open("pcs");
        FitResult fit = pcs.FitResult!;
        Assert.Equal([(0, 1), (3, 0.25), (4, 0.5)], pcs.ConfounderPCs.Zip(pcs.ConfounderWeights));
        Assert.Equal(("Format 2", 2, 2), (pcs.Title, fit.Splits!.Count, fit.Permutations!.Count));
        Assert.Equal(["lot"], fit.Options.Covariates);
        Assert.NotEmpty(fit.Evidence!);
        Assert.NotEmpty(fit.Associations!);
        Assert.Equal("set 60", pcs.Collections[0].Sets.Labels[^1]);

        Assert.Equal(["levels", "removed_pcs", "removed_variables"], Open("shrink").FitResult!.Tables.Keys);
        Assert.Equal(MissingValues.Impute, Open("shrink").Options.Missing);
        Assert.True(Open("learned").FitResult!.ScoredOnUnseenFeatures);
        Assert.Equal("learned", Open("compared").FitResult!.Comparison!.Recommended);
    }

    private static CorrAdjust Open(string name)
    {
        CorrAdjust model = CorrAdjust.Load(Fixture("format-2", name + ".corradjust"));
        model.Verbose = false;
        return model;
    }
}
