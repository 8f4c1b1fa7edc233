namespace CorrAdjustNet;

/// <summary>Tests every feature as a module's activity is tested, a few features at a time.</summary>
internal sealed class FeatureTester(StudyLinks[] studies, SharedTerm[] terms, Execution execution)
{
    private const int FeaturesAtOnce = 512;

    private bool Pools => studies.Length > 1;

    public TraitCorrelations[] Test(int features)
    {
        TraitCorrelations[] results = Array.ConvertAll(terms, term => new TraitCorrelations(term, features));
        foreach (int[] some in terms.Length == 0 ? [] : Enumerable.Range(0, features).Chunk(FeaturesAtOnce))
        {
            Outcomes?[] byStudy = Array.ConvertAll(studies, study => Gather(study, some));
            execution.For(some.Length, n =>
            {
                foreach (var (term, result) in terms.Zip(results))
                {
                    TraitTest? test = Pools
                        ? term.Pool(part => TestOne(part, byStudy, n))
                        : TestOne(term.Parts[0], byStudy, n);
                    if (test is not null)
                        result.Keep(some[n], test);
                }
            });
        }

        return results;
    }

    /// <summary>Platforms differ in their units, so for pooling each feature gets variance 1.</summary>
    private Outcomes? Gather(StudyLinks study, int[] features)
    {
        if (study.Specific is null)
            return null;

        AlignedGroup raw = study.Study.ForTraits.Among(features);
        var values = new Columns(raw.Depth, features.Length);
        values.ForEach(execution, n =>
        {
            if (!raw.Has(n))
                return;
            raw.Group.Data.GatherCentred(raw.Own[n], raw.Group.Rows, values[n]);
            if (Pools)
                Vectors.Scale(values[n], 1 / Vectors.StandardDeviation(values[n]));
        });
        return new Outcomes(raw, values, study.Specific.Of(values));
    }

    /// <summary>Imputed values are no evidence, so their samples are left out.</summary>
    private TraitTest? TestOne(StudyTerm part, Outcomes?[] byStudy, int n)
    {
        var (raw, values, specific) = byStudy[part.Study]!;
        if (!raw.Has(n))
            return null;

        var (group, own) = (raw.Group, raw.Own[n]);
        TraitModel model =
            group.Gaps is { } gaps && gaps.Rows[own].Length > 0
                ? part.Model.Leaving(row => gaps.Has(own, group.Rows[row]))
                : part.Model;
        TraitTest? test = model.Test(values[n], specific[n], comparesLevels: Pools);
        if (Pools || test is null || model is not LineModel)
            return test;

        // Winsorizing keeps a few wild values from deciding a p-value, but the estimate is read as a fold change.
        double[] asMeasured = studies[part.Study].Study.Clipped!.PutBack(own, values[n]);
        return test with
        {
            Effect = model.Test(asMeasured, specific: [], comparesLevels: false)?.Effect ?? test.Effect,
        };
    }

    private sealed record Outcomes(AlignedGroup Raw, Columns Values, Columns Specific);
}
