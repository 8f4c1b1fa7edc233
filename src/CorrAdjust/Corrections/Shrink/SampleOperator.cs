namespace CorrAdjustNet;

/// <summary>The symmetric matrix D·diag(gains)·Dᵀ, by which one group's centred samples are mixed.</summary>
/// <param name="Directions">D: samples × orthonormal directions that span the data.</param>
/// <param name="Gains">One for each, at most 1.</param>
/// <param name="RestGain">That of any direction in which the data happens not to vary.</param>
internal sealed record SampleOperator(Columns Directions, double[] Gains, double RestGain = 1)
{
    /// <summary>
    /// What p-values rest on afterwards: 1 + tr(W)² / tr(W²), with W the operator's square. For removed directions that
    /// is the usual count.
    /// </summary>
    public double SampleSizeOf(GroupData group)
    {
        // Centring and covariates have emptied some directions.
        double free = group.SampleSize - 1;
        double rest = Math.Max(0, free - Gains.Length);
        double trace = Gains.Sum(gain => gain * gain) + rest * Math.Pow(RestGain, 2);
        double traceOfSquare = Gains.Sum(gain => Math.Pow(gain, 4)) + rest * Math.Pow(RestGain, 4);
        if (traceOfSquare == 0)
            return 1;

        // Covariates fitted over several groups empty no direction of any one. They count as a share of all.
        double shareLeft = Math.Min(1, free / Gains.Length);
        return 1 + shareLeft * trace * trace / traceOfSquare;
    }

    /// <summary>
    /// Centres and mixes the group's rows in place. Adds each feature's sums of squares, before and after.
    /// </summary>
    public void ApplyTo(GroupData group, double[] before, double[] after, Execution execution)
    {
        Columns matrix = MatrixProduct.WithTransposed(Directions.ScaleColumns(Gains), Directions, execution);
        for (int first = 0; first < group.Data.Count; first += Spectrum.ChunkLength)
        {
            var chunk = new Columns(group.Depth, Math.Min(Spectrum.ChunkLength, group.Data.Count - first));
            chunk.ForEach(execution, j =>
            {
                // What is left of a constant after centring is only rounding.
                if (group.Data.IsConstant(first + j, group.Rows))
                    return;
                before[first + j] += group.Data.GatherCentred(first + j, group.Rows, chunk[j]);
            });
            Columns mixed = MatrixProduct.Of(matrix, chunk, execution);
            mixed.ForEach(execution, j =>
            {
                after[first + j] += Vectors.SumOfSquares(mixed[j]);
                group.Data.Scatter(mixed[j], first + j, group.Rows);
            });
        }
    }
}
