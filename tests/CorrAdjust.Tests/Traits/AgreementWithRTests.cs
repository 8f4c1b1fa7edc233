using System.Globalization;

namespace CorrAdjustNet.Tests;

/// <summary>Against lm, coxph and survfit, on a study with gaps and tied times.</summary>
public class AgreementWithRTests
{
    private static readonly SampleAnnotation Sheet = SampleAnnotation.Read(Sandbox.Fixture("traits", "study.tsv"));
    private static readonly double[] Outcome = [.. Sheet.ExtraColumns["y"].Select(Number)];

    [Theory]
    [InlineData("score", "score", TestKind.Correlation)]
    [InlineData("score, adjusted", "score", TestKind.Correlation)]
    [InlineData("treated, adjusted", "treated", TestKind.Correlation)]
    [InlineData("treated, paired", "treated", TestKind.Correlation)]
    [InlineData("trend, adjusted", "stage", TestKind.Trend)]
    [InlineData("stage", "stage", TestKind.Anova)]
    [InlineData("stage, adjusted", "stage", TestKind.Anova)]
    [InlineData("stage, paired", "stage", TestKind.Anova)]
    [InlineData("cox", "months", TestKind.Cox)]
    [InlineData("cox, adjusted", "months", TestKind.Cox)]
    public void ATestHasTheNumbersOfR(string name, string trait, TestKind kind)
    {
        TraitTest test = ModelOf(name, trait, kind).Test(Outcome, [], comparesLevels: false)!;

        AssertAsRecorded(name, [test.SampleCount, test.Estimate, test.Low, test.High, test.PValue]);
    }

    [Fact]
    public void TwoLevelsDifferAsInLm()
    {
        TraitTest test = ModelOf("adjusted", "stage", TestKind.Anova).Test(Outcome, [], comparesLevels: true)!;
        Effect found = test.Contrasts!.Single(pair => pair is { First: "Stage IV", Second: "Stage I" }).Difference;

        AssertAsRecorded(
            "IV less I, adjusted",
            [
                test.SampleCount,
                found.Estimate,
                found.Estimate - found.Margin,
                found.Estimate + found.Margin,
                found.PValue,
            ]
        );
    }

    [Fact]
    public void ACurveIsThatOfSurvfit()
    {
        SurvivalCurve high = ((CoxModel)ModelOf("cox", "months", TestKind.Cox)).Curves(Outcome).High;
        string[][] recorded = Sandbox.ReadTable(Sandbox.Fixture("traits", "curve.tsv"))[1..];

        Assert.Equal(recorded.Select(row => Number(row[0])), high.Times);
        Assert.All(recorded, (row, n) => Assert.Equal(Number(row[1]), high.Shares[n], 1e-12));
    }

    /// <summary>The numbers are those of metafor's rma(method = "DL").</summary>
    [Fact]
    public void LargeStudiesArePooledAsByMetafor()
    {
        const double Many = double.PositiveInfinity;
        PooledEffect pooled = PooledEffect.Of([new(0.8, 0.2, Many), new(0.1, 0.15, Many), new(0.45, 0.3, Many)]);

        Assert.Equal(0.435797989548, pooled.Mean.Estimate, 1e-10);
        Assert.Equal(0.240459056596, pooled.Mean.Error, 1e-10);
        Assert.Equal(0.069930837248, pooled.Mean.PValue, 1e-10);
        Assert.Equal(74.7856539065, 100 * pooled.Heterogeneity, 1e-8);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static void AssertAsRecorded(string name, double[] found)
    {
        string[] recorded = Sandbox.ReadTable(Sandbox.Fixture("traits", "expected.tsv")).Single(row => row[0] == name);
        foreach (var (expected, actual) in recorded[1..].Select(Number).Zip(found))
            Assert.Equal(expected, actual, double.IsNaN(expected) ? 0 : 1e-5 * Math.Abs(expected));
    }

    private static TraitModel ModelOf(string name, string trait, TestKind kind)
    {
        bool isPaired = name.EndsWith("paired", StringComparison.Ordinal);
        var options = new FitOptions
        {
            Adjust = isPaired || name.EndsWith("adjusted", StringComparison.Ordinal) ? ["age", "site"] : [],
            Survival = ["months", "died"],
        };
        SampleDesign design = TraitStudy.Design(isPaired ? Sheet.WithSubjects("patient_pair") : Sheet, options);
        return new TraitModels(design).Models.Single(model =>
            model.Term.Trait.Name == trait && model.Term.Kind == kind
        );
    }
}
