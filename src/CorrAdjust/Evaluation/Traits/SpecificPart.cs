namespace CorrAdjustNet;

/// <summary>
/// Damps in an outcome the strong directions that many features share, as a hidden batch is one. With Z the standardised
/// data less the covariates and Z·Zᵀ = U·diag(e)·Uᵀ, it multiplies by U·diag(eₖ / (e + eₖ))·Uᵀ. The idea is that of a mixed
/// model with the samples' covariance as its kernel (Listgarten et al. 2010).
/// </summary>
internal sealed class SpecificPart
{
    private const int UsualLevel = 8;
    private const int LowestLevel = 2;

    // In a small study the eighth direction is already noise, and damping down to it would leave no power.
    private const int SamplesPerLevel = 10;

    private readonly int[] rows;
    private readonly LeastSquares covariates;
    private readonly Func<Columns, Columns> damp;
    private readonly Execution execution;

    public SpecificPart(GroupData raw, Adjustment adjustment, Execution execution)
    {
        this.execution = execution;
        rows = adjustment.Complete;
        covariates = new LeastSquares(LeastSquares.OneBlock(rows.Length), adjustment.Covariates.SelectRows(rows));
        Level = Math.Clamp((rows.Length - covariates.RankOfTerms) / SamplesPerLevel, LowestLevel, UsualLevel);

        var spectrum = new Spectrum(LessCovariates(raw), execution);
        double[] gains = Array.ConvertAll(spectrum.Gains(Level), gain => gain * gain);
        damp = new SampleOperator(spectrum.Directions, gains, Math.Pow(spectrum.RestGain(Level), 2)).Mixer(execution);
    }

    /// <summary>The k of the formula.</summary>
    public int Level { get; }

    /// <summary>
    /// Of each column, with variance 1, so that studies can be pooled. A sample that lacks a covariate gets 0, and a column
    /// of NaN stays one.
    /// </summary>
    public Columns Of(Columns outcomes)
    {
        Columns complete = outcomes.SelectRows(rows);
        complete.ForEach(execution, j => covariates.RemoveFit(complete[j]));
        Columns damped = damp(complete);

        var specific = new Columns(outcomes.Rows, outcomes.Count);
        specific.ForEach(execution, j =>
        {
            Vectors.Scale(damped[j], 1 / Vectors.StandardDeviation(damped[j]));
            specific.Scatter(damped[j], j, rows);
        });
        return specific;
    }

    private GroupData LessCovariates(GroupData raw)
    {
        int[] samples = Array.ConvertAll(rows, row => raw.Rows[row]);
        if (covariates.RankOfTerms == 0 && samples.Length == raw.Depth)
            return raw;

        Columns residuals = raw.Data.SelectRows(samples);
        int[] all = [.. Enumerable.Range(0, samples.Length)];
        residuals.ForEach(execution, j => covariates.RemoveFit(residuals[j]));
        bool[] undefined = residuals.Flattened(all, raw.Data.Spread(raw.Rows, execution), raw.Undefined, execution);
        return new GroupData(residuals, all, undefined, samples.Length - covariates.RankOfTerms);
    }
}
