using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>
/// Clamps each feature to two of its training values: those of rank q from each end, with q = floor(alpha·(n − 1)).
/// </summary>
public sealed class Winsorizer
{
    // In a smaller group, the ties that clamping makes would give many unrelated features the same few values.
    internal const int FewestToTie = 10;

    // The median distance of a normal value from its mean, over that of the usual limits.
    private const double OrdinarySpread = 0.45;
    private const int FeaturesToJudgeBy = 500;
    private const int FewestToJudgeBy = 50;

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
        Fit(
            data?.RequireOrientation().RequireFinite() ?? throw new ArgumentNullException(nameof(data)),
            [.. Enumerable.Range(0, data.SampleCount)],
            asPublished: true,
            new Execution()
        );

    /// <summary>A clamped copy of data that has the fitted features, in any order.</summary>
    public FeatureMatrix Transform(FeatureMatrix data)
    {
        int[] fitted = FittedFeatures.Match(Features, data);
        Columns values = data.Values.Copy();
        int[] rows = [.. Enumerable.Range(0, values.Rows)];
        for (int j = 0; j < values.Count; j++)
            Clamp(values[j], fitted[j], rows);
        return data.With(values);
    }

    /// <summary>A new one, with each feature's widest limits.</summary>
    internal static Winsorizer Widest(Winsorizer[] all)
    {
        IEnumerable<int> features = Enumerable.Range(0, all[0].Features.Count);
        double[] lowest = [.. features.Select(j => all.Min(each => each.lower[j]))];
        double[] highest = [.. features.Select(j => all.Max(each => each.upper[j]))];
        return new Winsorizer(all[0].Alpha, all[0].Features, lowest, highest);
    }

    internal Winsorizer Fit(FeatureMatrix data, int[] rows, bool asPublished, Execution execution)
    {
        double[] low = new double[data.FeatureCount];
        double[] high = new double[data.FeatureCount];
        Array.Fill(low, double.NegativeInfinity);
        Array.Fill(high, double.PositiveInfinity);
        execution.ForBlocks(Alpha > 0 ? data.FeatureCount : 0, Columns.Block, (start, end) =>
        {
            double[] scratch = new double[rows.Length];
            for (int j = start; j < end; j++)
            {
                data.Values.Gather(j, rows, scratch);
                if (Gaps.Measured(scratch, scratch) is { IsEmpty: false } measured)
                    (low[j], high[j]) = LimitsOf(measured, asPublished);
            }
        });

        features = data.Features;
        lower = low;
        upper = high;
        return this;
    }

    /// <summary>
    /// A sample beyond the limits in most features would end at a limit in all of them, and still weigh more than any
    /// other. So it is drawn towards the means, in place, until it is as spread as an ordinary sample.
    /// </summary>
    internal void DrawInOutliers(Columns values, int[] rows, double[] means)
    {
        int[] limited = Array.FindAll(Spaced.Indices(values.Count, FeaturesToJudgeBy), j =>
            double.IsFinite(upper[j] - lower[j]) && upper[j] > lower[j]
        );
        double[] scratch = new double[limited.Length];
        foreach (int row in limited.Length < FewestToJudgeBy ? [] : rows)
        {
            // 1 at either limit.
            for (int n = 0; n < limited.Length; n++)
            {
                int j = limited[n];
                scratch[n] = Math.Abs(2 * values[j][row] - upper[j] - lower[j]) / (upper[j] - lower[j]);
            }
            double spread = Gaps.Measured(scratch, scratch) is { IsEmpty: false } measured
                ? OrderStatistics.Median(measured)
                : 0;
            for (int j = 0; spread > 1 && j < values.Count; j++)
                values[j][row] = means[j] + (values[j][row] - means[j]) * OrdinarySpread / spread;
        }
    }

    /// <summary>Returns how many values it changed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal int Clamp(Span<double> column, int feature, int[] rows)
    {
        double low = lower[feature];
        double high = upper[feature];
        int changed = 0;
        foreach (int row in rows)
        {
            ref double value = ref column[row];

            changed += value < low | value > high ? 1 : 0;
            value = double.MinNative(double.MaxNative(value, low), high);
        }

        return changed;
    }

    /// <summary>Unless it is as published, the most extreme value at each end never sets its own limit.</summary>
    private (double Low, double High) LimitsOf(Span<double> values, bool asPublished)
    {
        // The small term keeps a product such as 0.29 · 100 from falling just short of its whole number.
        int asked = (int)(Alpha * (values.Length - 1) + 1e-9);
        int rank = asPublished || values.Length < DataChecks.FewestSamples ? asked : Math.Max(1, asked);
        double low = OrderStatistics.Select(values, rank);
        double high = OrderStatistics.Select(values[rank..], values.Length - 1 - 2 * rank);
        double leeway = rank > asked && values.Length < FewestToTie ? high - low : 0;
        return (low - leeway, high + leeway);
    }
}
