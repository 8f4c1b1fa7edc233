namespace CorrAdjustNet;

/// <summary>How confounders are taken out of data.</summary>
public enum TransformMode
{
    /// <summary>
    /// Regress each feature on the confounders within the samples given. Needs more samples than confounders + 2.
    /// </summary>
    Regress,

    /// <summary>
    /// Subtract the confounders with the training loadings. Works for one sample, whose result does not depend on the
    /// others.
    /// </summary>
    Project,
}

/// <summary>What a correction did to some data.</summary>
/// <param name="RSquareds">The share of each feature's variance that was removed.</param>
/// <param name="DegreesSpent">By group: how much smaller the sample size of its p-values now is.</param>
/// <param name="Scores">Each sample's scores on the PCs removed; null if the correction is not one of PCs.</param>
internal sealed record Cleaning(double[] RSquareds, double[] DegreesSpent, FeatureMatrix? Scores)
{
    /// <summary>By group, its <see cref="GroupData.Inflation"/>; null for a correction of PCs.</summary>
    public float[]?[]? Inflation { get; init; }

    /// <summary>Adds the effect of the protected variables to cleaned values; null if there are none.</summary>
    public Action<Columns>? PutBackProtected { get; init; }
}

/// <summary>What turns Raw data into Clean data. It is immutable, so any thread may apply it.</summary>
internal abstract class Correction
{
    public abstract bool RemovesNothing { get; }

    /// <summary>The PCs removed; null if the correction is not one of PCs.</summary>
    public virtual Confounders? Confounders => null;

    /// <summary>If it learned from the known pairs, itself without the learning, on which all evidence rests. Otherwise null.</summary>
    public virtual Correction? Unlearned => null;

    /// <summary>Whether it was fitted so closely to the reference that the known pairs' enrichment is no evidence.</summary>
    public bool FavoursKnownPairs => Unlearned is not null;

    /// <summary>Beyond the data itself.</summary>
    public virtual long BytesToApply(int samples, int features, Execution execution) => 0;

    /// <summary>The default mode, unless there are too few samples for it and another works.</summary>
    public virtual TransformMode ModeFor(int samples) => TransformMode.Regress;

    /// <summary>Cleans the data in place. Its spectra may be known from another copy of it.</summary>
    public abstract Cleaning ApplyTo(Preprocessed raw, TransformMode mode, Execution execution, Spectra? known = null);

    /// <summary>Cleans in place. The effect of the protected variables is set aside first, and is still out afterwards.</summary>
    public Cleaning Clean(Preprocessed data, TransformMode mode, Execution execution, Spectra? known = null)
    {
        if (data.Protection is not { } protection)
            return ApplyTo(data, mode, execution, known);
        Action<Columns> putBack = protection.SetAside(data.Data, data.Groups.Count, execution);
        Cleaning cleaning = ApplyTo(data.LessProtected(), mode, execution, known);
        return cleaning with
        {
            DegreesSpent =
            [
                .. cleaning.DegreesSpent.Zip(data.DegreesOf(protection.Terms), (own, protectedOnes) =>
                    own + protectedOnes
                ),
            ],
            PutBackProtected = putBack,
        };
    }

    /// <summary>In a few words, to follow "Correction:".</summary>
    public abstract override string ToString();
}
