namespace CorrAdjustNet;

/// <summary>
/// One group's Z·Zᵀ = U·diag(e)·Uᵀ, where Z is its data with centred columns of unit length. Only the directions with
/// variance are kept. Of a large group only the leading ones are: shrinking damps all the rest nearly alike.
/// </summary>
internal sealed class Spectrum
{
    /// <summary>Work goes so many features at a time, so that it needs no second copy of the data.</summary>
    public const int ChunkLength = 1536;

    /// <summary>So many directions are kept of a group with more than <see cref="MostInFull"/>.</summary>
    public const int Leading = 320;

    public const int MostInFull = 1024;

    private const double Rounding = 1e-12;
    private readonly Execution execution;

    public Spectrum(
        GroupData group,
        Execution execution,
        Action<double>? advance = null,
        int mostInFull = MostInFull,
        int leading = Leading
    )
    {
        Group = group;
        this.execution = execution;
        var progress = new Progression(10, advance);

        // With far more samples than features, the features' products are the smaller matrix.
        Columns? tall = IsTall(group.Depth, group.Data.Count)
            ? Standardized(0, new Columns(group.Depth, group.Data.Count))
            : null;
        double[][] gram = tall is null
            ? ProductsOfSamples(progress.Next(4))
            : GramMatrix.Lower(tall, ofRows: false, execution, progress.Next(4));
        var eigen = new SymmetricEigen(gram, execution, progress.Next(5));

        double[] all = [.. eigen.Values.TakeWhile(value => value > Rounding * eigen.Values[0])];
        Values = all.Length > mostInFull ? all[..leading] : all;
        double[] rest = all[Rank..];
        RestValue = rest.Length > 0 ? Vectors.SumOfSquares(rest) / rest.Sum() : 0;

        Columns vectors = eigen.LeadingVectors(Rank, execution);
        Directions = tall is null ? vectors : tall.Times(vectors, execution);

        // Rounding must not decide a direction's sign, or it would decide which way the noise of learning falls.
        Directions.ForEach(execution, k => Pca.Normalize(Directions[k]));
    }

    public GroupData Group { get; }

    /// <summary>e, descending.</summary>
    public double[] Values { get; }

    /// <summary>U: samples × Rank.</summary>
    public Columns Directions { get; }

    public int Rank => Values.Length;

    /// <summary>The mean eigenvalue of the directions that are not kept, weighted by their variance; 0 if there are none.</summary>
    public double RestValue { get; }

    public bool HasRest => RestValue > 0;

    /// <summary>The rows of <see cref="Coordinates"/>.</summary>
    public int Depth => Rank + (HasRest ? Group.Depth : 0);

    /// <summary>Of the work space, the directions, and the few matrices of that size which applying them takes.</summary>
    public static long BytesNeeded(int samples, int features, Execution execution)
    {
        long side = IsTall(samples, features) ? features : samples;
        long finding = SymmetricEigen.BytesNeeded(side) + (IsTall(samples, features) ? 8L * samples * features : 0);
        long applying = 8L * samples * 6 * Math.Min(side, MostInFull);
        return Math.Max(finding + 8L * samples * Leading, applying)
            + 8L * samples * (3 + execution.Threads) * Math.Min(features, ChunkLength);
    }

    /// <summary>What shrinking multiplies each direction by: √(eₖ / (e + eₖ)) at level k, and 1 at level 0.</summary>
    public double[] Gains(int level) => Array.ConvertAll(Values, value => Gain(level, value));

    /// <summary>That of all other directions.</summary>
    public double RestGain(int level) => Gain(level, RestValue);

    /// <summary>Uᵀ·Z, and below it what U leaves of Z, if it leaves anything: Depth × features.</summary>
    public Columns Coordinates()
    {
        var coordinates = new Columns(Depth, Group.Data.Count);
        foreach (var (first, chunk) in Chunks())
        {
            Columns along = MatrixProduct.OfTransposed(Directions, chunk, execution);
            if (HasRest)
            {
                Vectors.AddScaled(chunk.Values, -1, MatrixProduct.Of(Directions, along, execution).Values);
            }

            for (int j = 0; j < chunk.Count; j++)
            {
                along[j].CopyTo(coordinates[first + j]);
                chunk[j][..(Depth - Rank)].CopyTo(coordinates[first + j][Rank..]);
            }
        }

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

    /// <summary>Z, a piece at a time. Each chunk is valid until the next.</summary>
    public IEnumerable<(int First, Columns Chunk)> Chunks()
    {
        Columns? chunk = null;
        for (int first = 0; first < Group.Data.Count; first += ChunkLength)
        {
            int count = Math.Min(ChunkLength, Group.Data.Count - first);
            chunk = chunk?.Count == count ? chunk : new Columns(Group.Depth, count);
            yield return (first, Standardized(first, chunk));
        }
    }

    /// <summary>Fills the target with columns of Z, with zeros for an undefined feature.</summary>
    private Columns Standardized(int first, Columns target)
    {
        target.ForEach(execution, j =>
        {
            if (Group.Undefined[first + j])
            {
                target[j].Clear();
            }
            else
            {
                Group.Standardize(first + j, target[j]);
            }
        });
        return target;
    }

    private double[][] ProductsOfSamples(Action<double> advance)
    {
        double[][] gram = GramMatrix.Empty(Group.Depth);
        foreach (var (first, chunk) in Chunks())
        {
            GramMatrix.AddTo(gram, chunk, ofRows: true, execution);
            advance((double)(first + chunk.Count) / Group.Data.Count);
        }

        return gram;
    }

    private double Gain(int level, double value)
    {
        if (level == ShrinkLevels.None || Rank == 0)
        {
            return 1;
        }

        double ridge = Values[Math.Min(level, Rank - 1)];
        return Math.Sqrt(ridge / (value + ridge));
    }

    private static bool IsTall(int samples, int features) => samples > Math.Max(MostInFull, features);
}
