namespace CorrAdjustNet;

/// <summary>One row of the correlation export. A missing number is NaN.</summary>
public sealed class CorrPair
{
    private readonly PairIndex index;
    private readonly int first;
    private readonly int second;

    internal CorrPair(PairExport export, RankedPair pair)
    {
        index = export.Index;
        first = pair.First;
        second = pair.Second;
        CorrClean = export.CleanPValues is null ? float.NaN : pair.Value;
        CorrRaw = pair.Other;
        PValueClean = export.CleanPValues?.Of(CorrClean, first, second) ?? double.NaN;
        PValueRaw = export.RawPValues.Of(CorrRaw, first, second);
        AdjustedPValueClean = export.CleanPValues?.Adjusted(PValueClean) ?? double.NaN;
        AdjustedPValueRaw = export.RawPValues.Adjusted(PValueRaw);
    }

    /// <summary>The id of the feature that comes first in the annotation.</summary>
    public string FeatureId1 => index.Features.Ids[first];

    /// <summary>The other feature's id.</summary>
    public string FeatureId2 => index.Features.Ids[second];

    /// <summary>The first feature's name.</summary>
    public string FeatureName1 => index.Features.Names[first];

    /// <summary>The other feature's name.</summary>
    public string FeatureName2 => index.Features.Names[second];

    /// <summary>The first feature's type.</summary>
    public string FeatureType1 => index.Features.Types[first];

    /// <summary>The other feature's type.</summary>
    public string FeatureType2 => index.Features.Types[second];

    /// <summary>The correlation with the confounders removed.</summary>
    public float CorrClean { get; }

    /// <summary>Two-sided, with one degree of freedom lost per confounder and covariate term.</summary>
    public double PValueClean { get; }

    /// <summary>The correlation with no PC removed.</summary>
    public float CorrRaw { get; }

    /// <summary>Two-sided, with one degree of freedom lost per covariate term.</summary>
    public double PValueRaw { get; }

    /// <summary>NaN unless <see cref="ExportOptions.AdjustedPValues"/> is set.</summary>
    public double AdjustedPValueClean { get; }

    /// <inheritdoc cref="AdjustedPValueClean"/>
    public double AdjustedPValueRaw { get; }

    /// <summary>
    /// 1 if this is one of the collection's reference pairs, 0 if it is another eligible pair, −1 otherwise.
    /// </summary>
    public int GetFlag(string collection) => index.MasksOf(collection).Flag(first, second);

    /// <summary>
    /// 0 if this is one of the collection's training pairs, 1 if a validation pair, −1 if it is not eligible.
    /// </summary>
    public int GetTrainVal(string collection) => index.MasksOf(collection).TrainVal(first, second, GetFlag(collection));

    /// <summary>The names and both correlations.</summary>
    public override string ToString() =>
        Invariant($"{FeatureName1} - {FeatureName2}: Clean {CorrClean:0.000}, Raw {CorrRaw:0.000}");
}
