namespace CorrAdjustNet;

/// <summary>The symmetric matrix by which one group's centred samples are mixed: each direction is multiplied by its gain.</summary>
/// <param name="Directions">Samples × orthonormal directions.</param>
/// <param name="Gains">One for each, at most 1.</param>
/// <param name="RestGain">That of every other direction.</param>
internal sealed record SampleOperator(Columns Directions, double[] Gains, double RestGain = 1)
{
    /// <summary>
    /// What p-values rest on afterwards: 1 + tr(W)² / tr(W²), with W the operator's square. For removed directions that
    /// is the usual count.
    /// </summary>
    public double SampleSizeOf(GroupData group)
    {
        double trace = Trace(2, group);
        double traceOfSquare = Trace(4, group);
        if (traceOfSquare == 0)
            return 1;

        // Covariates fitted over several groups empty no direction of any one. They count as a share of all.
        double shareLeft = Math.Min(1, (group.SampleSize - 1) / Gains.Length);
        return 1 + shareLeft * trace * trace / traceOfSquare;
    }

    /// <summary>That of a power of the operator, without the directions that centring and covariates have emptied.</summary>
    public double Trace(int power, GroupData group)
    {
        double rest = Math.Max(0, group.SampleSize - 1 - Gains.Length);
        return Gains.Sum(gain => Math.Pow(gain, power)) + rest * Math.Pow(RestGain, power);
    }

    /// <summary>
    /// Centres and mixes the group's rows in place. Adds each feature's sums of squares, before and after.
    /// </summary>
    public void ApplyTo(GroupData group, double[] before, double[] after, Execution execution)
    {
        Func<Columns, Columns> mix = Mixer(execution);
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
            Columns mixed = mix(chunk);
            mixed.ForEach(execution, j =>
            {
                after[first + j] += Vectors.SumOfSquares(mixed[j]);
                group.Data.Scatter(mixed[j], first + j, group.Rows);
            });
        }
    }

    /// <summary>What multiplies columns of centred samples by this operator.</summary>
    public Func<Columns, Columns> Mixer(Execution execution) =>
        2 * Directions.Count < Directions.Rows ? ByDirections(execution) : ByMatrix(execution);

    private Func<Columns, Columns> ByMatrix(Execution execution)
    {
        Columns matrix = MatrixProduct.WithTransposed(BeyondTheRest(), Directions, execution).PlusIdentity(RestGain);
        return chunk => MatrixProduct.Of(matrix, chunk, execution);
    }

    private Func<Columns, Columns> ByDirections(Execution execution)
    {
        Columns scaled = BeyondTheRest();
        return chunk =>
        {
            Columns mixed = MatrixProduct.Of(
                scaled,
                MatrixProduct.OfTransposed(Directions, chunk, execution),
                execution
            );
            Vectors.AddScaled(mixed.Values, RestGain, chunk.Values);
            return mixed;
        };
    }

    private Columns BeyondTheRest() => Directions.ScaleColumns(Array.ConvertAll(Gains, gain => gain - RestGain));
}
