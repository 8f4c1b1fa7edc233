using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>
/// How alike the samples of a table are, whatever its scale. Values are ranked within each sample, freed of the groups and
/// covariates, and standardised. They are not winsorized, which would make the samples of a small cluster equal.
/// </summary>
internal sealed class SampleProfiles
{
    private const int FewestSamples = 8;
    private const int FewestFeatures = 200;
    private const int MostFeatures = 1000;
    private const int SamplesAtOnce = 512;

    // Features × samples.
    private readonly Columns profiles;
    private readonly Execution execution;

    private SampleProfiles(Columns byFeature, Execution execution)
    {
        this.execution = execution;
        profiles = byFeature.Transpose();
        Lengths = [.. Enumerable.Range(0, profiles.Count).Select(sample => Vectors.SumOfSquares(profiles[sample]))];
    }

    /// <summary>Each sample's sum of squares.</summary>
    public double[] Lengths { get; }

    /// <summary>Null if the table is too small to tell.</summary>
    public static SampleProfiles? Of(Columns values, SampleDesign design, Execution execution)
    {
        int[] all = [.. Enumerable.Range(0, values.Rows)];
        int[] informative = Array.FindAll(Spaced.Indices(values.Count, 5 * MostFeatures), j =>
            2 * values.LargestTie(j, all) < values.Rows
        );
        if (values.Rows < FewestSamples || informative.Length < FewestFeatures)
            return null;

        Columns bySample = values
            .SelectColumns(Array.ConvertAll(Spaced.Indices(informative.Length, MostFeatures), n => informative[n]))
            .Transpose();
        bySample.ForEach(execution, sample => Ranks.ReplaceByShares(bySample[sample]));
        Columns ranks = bySample.Transpose();
        var known = new LeastSquares(design.Groups.Rows, design.CovariateTerms());
        ranks.ForEach(execution, j => Standardise(ranks[j], known));
        return new SampleProfiles(ranks, execution);
    }

    /// <summary>Without the strongest directions, which a tissue or a batch would be.</summary>
    public SampleProfiles Without(int directions)
    {
        Columns byFeature = profiles.Transpose();
        LeadingSpan.Remove(byFeature, directions, execution);
        return new SampleProfiles(byFeature, execution);
    }

    /// <summary>Gives each of these samples its squared distances to all, with infinity to itself, and collects the answers.</summary>
    public T[] Measure<T>(int[] samples, Func<double[], T> ofDistances)
    {
        return [.. samples.Chunk(SamplesAtOnce).SelectMany(OfBlock)];

        T[] OfBlock(int[] block)
        {
            Columns products = MatrixProduct.OfTransposed(profiles, profiles.SelectColumns(block), execution);
            return execution.Map([.. block.Index()], each => ofDistances(Distances(each.Item, products[each.Index])));
        }
    }

    /// <summary>Of two samples at this squared distance; 0 if nothing is left of either.</summary>
    public double Correlation(int first, int second, double distance)
    {
        double product = Lengths[first] * Lengths[second];
        return product > 0 ? (Lengths[first] + Lengths[second] - distance) / (2 * Math.Sqrt(product)) : 0;
    }

    /// <summary>A gap gets the feature's mean.</summary>
    private static void Standardise(Span<double> values, LeastSquares known)
    {
        Span<double> measured = Gaps.Measured(values, new double[values.Length]);
        values.Replace(double.NaN, measured.IsEmpty ? 0 : Vectors.Centre(measured));
        double[] before = [.. values];
        known.RemoveFit(values);
        Vectors.Scale(
            values,
            LeastSquares.IsOnlyRounding(values, before) ? 0 : 1 / Math.Sqrt(Vectors.SumOfSquares(values))
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Distances(int sample, ReadOnlySpan<double> products)
    {
        double[] distances = new double[products.Length];
        for (int other = 0; other < distances.Length; other++)
            distances[other] = Lengths[sample] + Lengths[other] - 2 * products[other];
        distances[sample] = double.PositiveInfinity;
        return distances;
    }
}
