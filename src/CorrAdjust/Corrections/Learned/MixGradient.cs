using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>
/// The slope of a minibatch's objective in E, where the mix L becomes (I + E)·L. Unlike the slope in L, it is symmetric
/// and does not depend on how far L has already scaled a direction.
/// </summary>
internal sealed class MixGradient(int mostDepth, int mostDirections, Execution execution)
{
    private const int Side = MinibatchSource.Side;
    private const int FeaturesPerJob = 32;

    // By feature, the rows' first: all its coordinates once mixed, and the leading ones before and after.
    private readonly float[] units = new float[2 * Side * mostDepth];
    private readonly float[] leading = new float[2 * Side * mostDirections];
    private readonly float[] pulled = new float[2 * Side * mostDirections];

    // By pair.
    private readonly float[] corrs = new float[Side * Side];
    private readonly float[] slopes = new float[Side * Side];

    public static long BytesNeeded(int samples, int directions) =>
        4L * Side * (4 * Side + 4 * samples + 6 * directions);

    /// <summary>Each feature's term of the objective, without noise.</summary>
    public float[] Terms(Minibatch minibatch, MixedGroup group)
    {
        Correlate(minibatch, group.Shrunk, group.Mix, jitter: 0, seed: 0);
        return PartnerObjective.Terms(minibatch, corrs, slopes, execution);
    }

    /// <param name="minibatch">The pairs.</param>
    /// <param name="group">Their data.</param>
    /// <param name="mix">L.</param>
    /// <param name="jitter">The standard deviation of noise that is added to each leading coordinate.</param>
    /// <param name="seed">Of that noise.</param>
    public Columns Of(Minibatch minibatch, ShrunkGroup group, Columns mix, double jitter, int seed)
    {
        int rows = minibatch.Rows.Length;
        int columns = minibatch.Columns.Length;
        int depth = group.Depth;
        int directions = mix.Rows;
        Correlate(minibatch, group, mix, jitter, seed);
        float[] pulls = PartnerObjective.Differentiate(minibatch, corrs, slopes, execution);

        // With u the leading part of a unit vector, the slope is the sum over pairs of slope·(uᵢuⱼᵀ + uⱼuᵢᵀ), less the
        // sum over features of pull·uuᵀ, which keeps their lengths at 1. Half of that is Σ u·pulledᵀ.
        Array.Clear(pulled);
        var columnsLeading = new VectorSet<float>(units.AsMemory(rows * depth), columns, directions, depth);
        var slopesByRow = new VectorSet<float>(slopes, rows, columns, columns);
        MatrixProduct.Dots(columnsLeading.Transposed(), slopesByRow, pulled, directions, execution);
        SubtractOwnPulls(pulls, depth, directions);

        float[] half = new float[directions * directions];
        var allLeading = new VectorSet<float>(units, rows + columns, directions, depth);
        var allPulled = new VectorSet<float>(pulled, rows + columns, directions, directions);
        MatrixProduct.Dots(allLeading.Transposed(), allPulled.Transposed(), half, directions, execution);

        var gradient = new Columns(directions, directions, Array.ConvertAll(half, value => (double)value));
        Vectors.AddScaled(gradient.Values, 1, gradient.Transpose().Values);
        return gradient;
    }

    private void Correlate(Minibatch minibatch, ShrunkGroup group, Columns mix, double jitter, int seed)
    {
        Mix(minibatch.Features, group, mix, jitter, seed);
        int rows = minibatch.Rows.Length;
        int depth = group.Depth;
        var ofRows = new VectorSet<float>(units, rows, depth, depth);
        var ofColumns = new VectorSet<float>(units.AsMemory(rows * depth), minibatch.Columns.Length, depth, depth);
        MatrixProduct.Dots(ofColumns, ofRows, corrs, minibatch.Columns.Length, execution);
    }

    /// <summary>Leaves each feature's mixed unit vector in units.</summary>
    private void Mix(int[] features, ShrunkGroup group, Columns mix, double jitter, int seed)
    {
        int depth = group.Depth;
        int directions = mix.Rows;

        execution.ForBlocks(features.Length, FeaturesPerJob, (start, end) =>
        {
            var noise = SeededRandom.For(seed, RandomPurpose.Learning, start);
            double[] column = new double[depth];
            for (int n = start; n < end; n++)
            {
                group.Standardize(features[n], column);
                Load(column, units.AsSpan(n * depth, depth), leading.AsSpan(n * directions, directions), jitter, noise);
            }
        });

        float[] mixByColumn = Array.ConvertAll(mix.Values, value => (float)value);
        VectorSet<float> mixRows = new VectorSet<float>(mixByColumn, directions, directions, directions).Transposed();
        MatrixProduct.Dots(
            mixRows,
            new VectorSet<float>(leading, features.Length, directions, directions),
            units,
            depth,
            execution
        );
        execution.ForBlocks(features.Length, FeaturesPerJob, (start, end) =>
        {
            for (int n = start; n < end; n++)
                Normalize(units.AsSpan(n * depth, depth));
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Load(double[] column, Span<float> unit, Span<float> noisy, double jitter, SeededRandom noise)
    {
        // A uniform range of this width has the standard deviation asked for.
        double width = Math.Sqrt(12) * jitter;
        Vectors.Narrow(column, unit);
        for (int k = 0; k < noisy.Length; k++)
            noisy[k] = (float)(column[k] + width * (noise.NextDouble() - 0.5));
    }

    /// <summary>To unit length.</summary>
    private static void Normalize(Span<float> unit) =>
        Vectors.Scale(unit, 1 / MathF.Sqrt(Vectors.Dot<float>(unit, unit)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SubtractOwnPulls(float[] pulls, int depth, int directions)
    {
        for (int n = 0; n < pulls.Length; n++)
        {
            Span<float> own = pulled.AsSpan(n * directions, directions);
            ReadOnlySpan<float> unit = units.AsSpan(n * depth, directions);
            float half = pulls[n] / 2;
            for (int k = 0; k < own.Length; k++)
                own[k] -= half * unit[k];
        }
    }
}
