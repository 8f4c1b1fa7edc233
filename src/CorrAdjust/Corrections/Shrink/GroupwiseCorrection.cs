namespace CorrAdjustNet;

/// <summary>
/// A correction that mixes each group's samples, by an operator that it finds from that group's own spectrum.
/// </summary>
internal abstract class GroupwiseCorrection : Correction
{
    public sealed override Cleaning ApplyTo(
        Preprocessed raw,
        TransformMode mode,
        Execution execution,
        Spectra? known = null
    )
    {
        Check(raw, mode);
        double[] before = new double[raw.Data.FeatureCount];
        double[] after = new double[raw.Data.FeatureCount];
        double[] degreesSpent = new double[raw.Groups.Count];
        var inflation = new float[]?[raw.Groups.Count];
        for (int g = 0; g < raw.Groups.Count; g++)
        {
            var group = GroupData.Of(raw, g);
            Spectrum spectrum = known?.Of(g) ?? new Spectrum(group, execution);
            SampleOperator mixing = OperatorFor(raw.Groups.Names[g], spectrum, execution);
            inflation[g] = FavoursKnownPairs ? VarianceInflation.Of(mixing, spectrum, execution) : null;
            mixing.ApplyTo(group, before, after, execution);
            degreesSpent[g] = group.SampleSize - mixing.SampleSizeOf(group);
        }

        double[] rSquareds = [.. before.Zip(after, (whole, left) => whole > 0 ? Math.Max(0, 1 - left / whole) : 0)];
        return new Cleaning(rSquareds, degreesSpent, Scores: null) { Inflation = inflation };
    }

    public sealed override long BytesToApply(int samples, int features, Execution execution) =>
        Spectrum.BytesNeeded(samples, features, execution);

    protected abstract SampleOperator OperatorFor(string group, Spectrum spectrum, Execution execution);

    private void Check(Preprocessed raw, TransformMode mode)
    {
        if (mode == TransformMode.Project)
        {
            throw new CorrAdjustException(
                $"This model ({this}) cleans a batch of samples together, and cannot project single ones. "
                    + $"Leave out {Option("Mode", TransformMode.Project)}. "
                    + $"For single samples, fit with {Option("Method", SearchMethod.Greedy)}."
            );
        }

        foreach (var (name, rows) in raw.Groups.Names.Zip(raw.Groups.Rows))
        {
            if (rows.Length >= DataChecks.FewestSamples)
                continue;
            string place = name == SampleDesign.DefaultGroup ? "" : $" in the group {Wording.Quote(name)}";
            throw new CorrAdjustException(
                $"{raw.Data.Origin} has {Wording.Count(rows.Length, "sample")}{place}, "
                    + $"but this model ({this}) cleans a batch of at least {DataChecks.FewestSamples}. "
                    + $"Add samples, such as the training ones, or fit with {Option("Method", SearchMethod.Greedy)} "
                    + $"and pass {Option("Mode", TransformMode.Project)}."
            );
        }
    }
}
