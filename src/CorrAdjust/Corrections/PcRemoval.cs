namespace CorrAdjustNet;

/// <summary>Removes some PCs, each wholly or in part, from all groups together.</summary>
internal sealed class PcRemoval(Confounders confounders, PcaModel pca) : Correction
{
    public override bool RemovesNothing => confounders.Count == 0;

    public override Confounders Confounders => confounders;

    /// <summary>With fewer, a regression on the confounders leaves nothing to correlate.</summary>
    private int FewestToRegress => confounders.Count + 3;

    public override TransformMode ModeFor(int samples) =>
        samples >= FewestToRegress ? TransformMode.Regress : TransformMode.Project;

    public override Cleaning ApplyTo(Preprocessed raw, TransformMode mode, Execution execution, Spectra? known = null)
    {
        FeatureMatrix data = raw.Data;
        var (pcs, weights) = confounders;
        if (mode == TransformMode.Regress && data.SampleCount < FewestToRegress)
        {
            throw new CorrAdjustException(
                $"{data.Origin} has {Wording.Count(data.SampleCount, "sample")}, "
                    + $"too few to regress on {Wording.Count(pcs.Length, "confounder")}: "
                    + $"at least {FewestToRegress} are needed. "
                    + $"Pass {Option("Mode", TransformMode.Project)}, which works for any number."
            );
        }

        FeatureMatrix scores = pca.Project(data, pcs, execution);

        // The features that the batch has stand in for those that it lacks.
        int[] absent = Array.FindAll(raw.Gaps?.EmptyFeatures(data.SampleCount) ?? [], j =>
            !data.Values[j].ContainsAnyExcept(0)
        );
        foreach (var (n, pc) in pcs.Index().Where(_ => absent.Length > 0))
        {
            Vectors.Scale(
                scores.Values[n],
                1 / Math.Max(0.1, 1 - absent.Sum(j => Math.Pow(pca.Pca.Loadings[pc][j], 2)))
            );
        }

        double[] rSquareds =
            mode == TransformMode.Regress
                ? Regression.RemoveFitted(data.Values, scores.Values, weights, execution)
                : Regression.RemoveProjected(
                    data.Values,
                    scores.Values,
                    pca.Pca.Loadings.SelectColumns(pcs),
                    weights,
                    execution
                );

        // Even a PC that is removed in part counts as a whole degree of freedom.
        return new Cleaning(rSquareds, raw.DegreesOf(scores.Values), scores);
    }

    public override string ToString() =>
        confounders.Count switch
        {
            0 => "no PC removed",
            1 => $"PC {confounders} removed",
            _ => $"PCs {confounders} removed",
        };
}
