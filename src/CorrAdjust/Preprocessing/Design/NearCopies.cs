using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>Technical replicates that nothing declares would count as independent evidence.</summary>
internal static class NearCopies
{
    // In twelve real studies, the least ratio was 0.33.
    private const double Ratio = 0.2;
    private const int Neighbour = 10;
    private const int FewestSamples = 8;
    private const int FewestFeatures = 200;
    private const int MostFeatures = 1000;
    private const int SamplesAtOnce = 512;

    /// <summary>Two samples are near copies if their squared distance is a small share of that to each one's tenth neighbour.</summary>
    public static void Refuse(Preprocessed raw, SampleDesign design, Execution execution)
    {
        FeatureMatrix data = raw.Data;
        if (
            design.AreIndependent
            || design.Repeats is not null
            || data.SampleCount < FewestSamples
            || data.FeatureCount < FewestFeatures
        )
        {
            return;
        }

        Columns profiles = Standardised(data.Values).Transpose();
        int[] samples = [.. Enumerable.Range(0, data.SampleCount)];
        double[] lengths = Array.ConvertAll(samples, i => Vectors.SumOfSquares(profiles[i]));
        var nearest = samples.Chunk(SamplesAtOnce).SelectMany(NearestTo).ToArray();

        // A covariate's level with one sample leaves nothing of it, and such samples are alike without being copies.
        double leastLength = 0.1 * lengths.Average();
        int[] copied = Array.FindAll(samples, i =>
            lengths[i] > leastLength
            && nearest[i].Distance < Ratio * Math.Min(nearest[i].Usual, nearest[nearest[i].Partner].Usual)
        );
        if (copied.Length == 0)
            return;
        IEnumerable<string> pairs = copied
            .Select(i => (Math.Min(i, nearest[i].Partner), Math.Max(i, nearest[i].Partner)))
            .Distinct()
            .Take(3)
            .Select(pair => $"{Wording.Quote(data.Samples[pair.Item1])} and {Wording.Quote(data.Samples[pair.Item2])}");
        throw new CorrAdjustException(
            $"{data.Origin} has {Wording.Count(copied.Length, "sample")} with a near copy, such as {string.Join("; ", pairs)}. Counted as independent, they would make false findings. "
                + $"Add a column \"subject\" to the sample annotation ({Option("Samples")}), or leave the copies out ({Option("ExcludeSamples")}). "
                + $"If they are independent, say so ({Option("WithSubjects", "none")})."
        );

        (int Partner, double Distance, double Usual)[] NearestTo(int[] block)
        {
            Columns products = MatrixProduct.OfTransposed(profiles, profiles.SelectColumns(block), execution);
            return execution.Map(block, i => Nearest(i, products[i - block[0]], lengths));
        }
    }

    /// <summary>The sample's products with all others are overwritten by its squared distances.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int Partner, double Distance, double Usual) Nearest(
        int sample,
        Span<double> distances,
        double[] lengths
    )
    {
        int partner = 0;
        for (int other = 0; other < distances.Length; other++)
        {
            distances[other] =
                other == sample ? double.PositiveInfinity : lengths[sample] + lengths[other] - 2 * distances[other];
            partner = distances[other] < distances[partner] ? other : partner;
        }

        double least = distances[partner];
        return (partner, least, OrderStatistics.Select(distances, Math.Min(Neighbour, distances.Length / 2)));
    }

    private static Columns Standardised(Columns centred)
    {
        Columns some = centred.SelectColumns(Spaced.Indices(centred.Count, MostFeatures));
        return some.ScaleColumns([
            .. Enumerable
                .Range(0, some.Count)
                .Select(j => Vectors.SumOfSquares(some[j]) is > 0 and double sum ? 1 / Math.Sqrt(sum) : 0),
        ]);
    }
}
