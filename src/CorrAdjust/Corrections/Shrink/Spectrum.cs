namespace CorrAdjustNet;

/// <summary>
/// One group's Z·Zᵀ = U·diag(e)·Uᵀ, where Z is its data with centred columns of unit length. Only the directions with
/// variance are kept.
/// </summary>
internal sealed class Spectrum
{
    /// <summary>Work goes so many features at a time, so that it needs no second copy of the data.</summary>
    public const int ChunkLength = 1536;
    private const double Rounding = 1e-12;
    private readonly Execution execution;

    public Spectrum(GroupData group, Execution execution)
    {
        Group = group;
        this.execution = execution;
        double[][] gram = [.. Enumerable.Range(1, group.Depth).Select(length => new double[length])];
        foreach (var (_, chunk) in Chunks())
        {
            double[][] part = GramMatrix.Lower(chunk, ofRows: true, execution);
            for (int row = 0; row < gram.Length; row++)
                Vectors.AddScaled(gram[row], 1, part[row]);
        }

        var eigen = new SymmetricEigen(gram, execution);
        Values = [.. eigen.Values.TakeWhile(value => value > Rounding * eigen.Values[0])];
        Directions = eigen.LeadingVectors(Rank, execution);
    }

    public GroupData Group { get; }

    /// <summary>e, descending.</summary>
    public double[] Values { get; }

    /// <summary>U: samples × Rank.</summary>
    public Columns Directions { get; }

    public int Rank => Values.Length;

    /// <summary>Of the work space, and of a few matrices of samples × samples.</summary>
    public static long BytesNeeded(int samples, Execution execution) =>
        8L * samples * (6L * samples + (3 + execution.Threads) * ChunkLength);

    /// <summary>What shrinking multiplies each direction by: √(eₖ / (e + eₖ)) at level k, and 1 at level 0.</summary>
    public double[] Gains(int level)
    {
        if (level == ShrinkLevels.None || Rank == 0)
            return Array.ConvertAll(Values, _ => 1.0);
        double ridge = Values[Math.Min(level, Rank - 1)];
        return Array.ConvertAll(Values, value => Math.Sqrt(ridge / (value + ridge)));
    }

    /// <summary>Uᵀ·Z: Rank × features.</summary>
    public Columns Coordinates()
    {
        var coordinates = new Columns(Rank, Group.Data.Count);
        foreach (var (first, chunk) in Chunks())
            MatrixProduct.OfTransposed(Directions, chunk, execution).Values.CopyTo(coordinates.Values, first * Rank);
        return coordinates;
    }

    /// <summary>Uᵀ·Z·loadingsᵀ, for loadings that have a column for each feature.</summary>
    public Columns Project(Columns loadings)
    {
        var sum = new Columns(Group.Depth, loadings.Rows);
        foreach (var (first, chunk) in Chunks())
        {
            Columns part = loadings.SelectColumns([.. Enumerable.Range(first, chunk.Count)]);
            Vectors.AddScaled(sum.Values, 1, MatrixProduct.WithTransposed(chunk, part, execution).Values);
        }

        return MatrixProduct.OfTransposed(Directions, sum, execution);
    }

    /// <summary>Z, with zeros for an undefined feature. Each chunk is valid until the next.</summary>
    private IEnumerable<(int First, Columns Chunk)> Chunks()
    {
        Columns? chunk = null;
        for (int first = 0; first < Group.Data.Count; first += ChunkLength)
        {
            int count = Math.Min(ChunkLength, Group.Data.Count - first);
            if (chunk?.Count != count)
                chunk = new Columns(Group.Depth, count);
            chunk.ForEach(execution, j =>
            {
                if (Group.Undefined[first + j])
                    chunk[j].Clear();
                else
                    Group.Standardize(first + j, chunk[j]);
            });
            yield return (first, chunk);
        }
    }
}
