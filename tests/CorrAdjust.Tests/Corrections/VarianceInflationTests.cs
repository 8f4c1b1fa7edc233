namespace CorrAdjustNet.Tests;

/// <summary>Four programmes and nothing else to learn, so learning amplifies a few directions strongly.</summary>
public sealed class VarianceInflationTests
{
    private static readonly MixedStudy Study = new(samples: 120, independent: 300, programmes: 4);
    private static readonly HashSet<string> Independent = [.. Study.Data.FeatureIds.Skip(MixedStudy.Linked)];
    private static readonly Lazy<CorrAdjust> Model = new(() =>
    {
        CorrAdjust model = Study.Model();
        model.Fit(Study.Data, null, new FitOptions { Method = SearchMethod.Learned, Plots = false });
        return model;
    });

    [Fact]
    public void NoiseIsNotSignificantBesideAnAmplifiedFeature()
    {
        double[] pValues =
        [
            .. Model
                .Value.EnumerateCorrs(Study.Data)
                .Where(pair => Independent.Contains(pair.FeatureId1) != Independent.Contains(pair.FeatureId2))
                .Select(pair => pair.PValueClean),
        ];
        double share = pValues.Count(p => p < 0.01) / (double)pValues.Length;
        Assert.InRange(share, 0.002, 0.015);
        Assert.DoesNotContain(pValues, p => p < 0.05 / pValues.Length);
    }

    [Fact]
    public void AThresholdKeepsThePairsWhoseOwnPValuesPass()
    {
        double[] sorted = [.. Model.Value.EnumerateCorrs(Study.Data).Select(pair => pair.PValueClean).Order()];
        int passing = Enumerable.Range(1, sorted.Length).Last(rank => sorted[rank - 1] <= 0.05 * rank / sorted.Length);

        IEnumerable<CorrPair> kept = Model.Value.EnumerateCorrs(
            Study.Data,
            options: new() { MaxAdjustedPValue = 0.05 }
        );

        Assert.Equal(passing, kept.Count());
    }

    [Fact]
    public void TheProgrammesStaySignificant()
    {
        double[] pValues =
        [
            .. Model
                .Value.EnumerateCorrs(Study.Data)
                .Where(pair =>
                    ProgrammeOf(pair.FeatureId1) is { } programme && programme == ProgrammeOf(pair.FeatureId2)
                )
                .Select(pair => pair.PValueClean),
        ];
        Assert.InRange(pValues.Count(p => p < 0.01) / (double)pValues.Length, 0.5, 1);

        static int? ProgrammeOf(string id) =>
            Independent.Contains(id) ? null : int.Parse(id[1..], System.Globalization.CultureInfo.InvariantCulture) % 4;
    }
}
