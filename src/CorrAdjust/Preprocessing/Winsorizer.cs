using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>
/// Clamps each feature to two of its training values: those of rank q from each end, with q = floor(alpha·(n − 1)).
/// </summary>
public sealed class Winsorizer
{
    private Ids? features;
    private double[] lower = [];
    private double[] upper = [];

    /// <summary>Creates an unfitted winsorizer.</summary>
    /// <param name="alpha">At least 0 and below 0.5. With 0 nothing is clamped, in new data either.</param>
    public Winsorizer(double alpha = 0.05) =>
        Alpha = alpha is >= 0 and < 0.5
            ? alpha
            : throw new ArgumentOutOfRangeException(nameof(alpha), alpha, "Alpha must be at least 0 and below 0.5.");

    internal Winsorizer(double alpha, Ids features, double[] lower, double[] upper)
        : this(alpha)
    {
        this.features = features;
        this.lower = lower;
        this.upper = upper;
    }

    /// <summary>The share clamped at each end.</summary>
    public double Alpha { get; }

    /// <summary>The ids of the fitted features.</summary>
    public IReadOnlyList<string> AllFeatures => Features;

    /// <summary>One for each of <see cref="AllFeatures"/>.</summary>
    public IReadOnlyList<double> LowerThresholds => lower.AsReadOnly();

    /// <summary>One for each of <see cref="AllFeatures"/>.</summary>
    public IReadOnlyList<double> UpperThresholds => upper.AsReadOnly();

    private Ids Features => features ?? throw FittedFeatures.NotFitted(nameof(Winsorizer));

    /// <summary>Learns the thresholds, and returns this winsorizer.</summary>
    public Winsorizer Fit(FeatureMatrix data) =>
        Fit(data?.RequireFinite() ?? throw new ArgumentNullException(nameof(data)), new Execution());

    /// <summary>A clamped copy of data that has the fitted features, in any order.</summary>
    public FeatureMatrix Transform(FeatureMatrix data)
    {
        int[] fitted = FittedFeatures.Match(Features, data);
        Columns values = data.Values.Copy();
        for (int j = 0; j < values.Count; j++)
            Clamp(values[j], fitted[j]);
        return data.With(values);
    }

    internal Winsorizer Copy() => new(Alpha, Features, lower, upper);

    internal Winsorizer Fit(FeatureMatrix data, Execution execution)
    {
        double[] low = new double[data.FeatureCount];
        double[] high = new double[data.FeatureCount];
        Array.Fill(low, double.NegativeInfinity);
        Array.Fill(high, double.PositiveInfinity);
        execution.ForBlocks(Alpha > 0 ? data.FeatureCount : 0, Columns.Block, (start, end) =>
        {
            double[] scratch = new double[data.SampleCount];
            for (int j = start; j < end; j++)
            {
                Span<double> column = Gaps.Measured(data.Values[j], scratch);
                if (column.IsEmpty)
                    continue;

                // The small term keeps a product such as 0.29 · 100 from falling just short of its whole number.
                int q = (int)(Alpha * (column.Length - 1) + 1e-9);
                low[j] = OrderStatistics.Select(column, q);
                high[j] = OrderStatistics.Select(column[q..], column.Length - 1 - 2 * q);
            }
        });

        features = data.Features;
        lower = low;
        upper = high;
        return this;
    }

    /// <summary>Returns how many values it changed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal int Clamp(Span<double> column, int feature)
    {
        double low = lower[feature];
        double high = upper[feature];
        int changed = 0;
        foreach (ref double value in column)
        {
            changed += value < low | value > high ? 1 : 0;
            value = double.MinNative(double.MaxNative(value, low), high);
        }

        return changed;
    }
}
